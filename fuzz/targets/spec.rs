//! Word files, through `monp_spec::import`: each input as a whole file, and as a document's XML.

#![no_main]

use std::io::{Cursor, Write};

use monp_spec::Options;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    import(input);
    // A mutated zip fails its checksum, so only this gets far into the tables.
    import(&as_main_part(input));
});

fn import(file: &[u8]) {
    match monp_spec::import(Cursor::new(file), &Options::default(), None) {
        Ok(module) => {
            module.source.split('\n').for_each(assert_is_text);
            module.remarks.iter().for_each(|remark| assert_is_text(&remark.to_string()));
        }
        Err(error) => assert_is_text(&error.to_string()),
    }
}

fn assert_is_text(line: &str) {
    assert!(!line.contains(char::is_control), "{line:?}");
}

fn as_main_part(xml: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    zip.start_file("word/document.xml", stored).expect("a zip in memory");
    zip.write_all(xml).expect("a zip in memory");
    zip.finish().expect("a zip in memory").into_inner()
}
