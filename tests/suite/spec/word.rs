//! The reader of Word files. However a document is written down, it must give the same module.

use std::io::{Cursor, Write};

use monp_spec::{Module, Options, ReadError};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::docx::{
    NAMESPACE, bits_table, cell, document, heading, main_part, message_table, package, paragraph,
    relationship, row, run, styled, table, zip,
};

const NOTE: &str = "21|Short note|Note\n8.3|O|TLV|3-12";
const MIB: usize = 1 << 20;

fn blocks() -> Vec<String> {
    vec![
        heading("7.1", "PING message"),
        message_table("PING", &["|Ping message identity|Message type\n8.2|M|V|1", NOTE]),
        heading("8.2", "Message type"),
        bits_table("Message types", &[("00000001", "PING"), ("00000010", "PONG")]),
        heading("8.3", "Note"),
    ]
}

fn import(file: &[u8]) -> Result<Module, ReadError> {
    monp_spec::import(Cursor::new(file), &Options::default(), None)
}

fn plain() -> Module {
    import(&document(&blocks())).unwrap()
}

/// The plain document with one piece of its XML written another way.
#[track_caller]
fn with(old: &str, new: &str) -> Vec<u8> {
    let xml = main_part(&blocks());
    assert_eq!(xml.matches(old).count(), 1, "{old}");
    package(&xml.replace(old, new))
}

#[track_caller]
fn assert_same(old: &str, new: &str) {
    assert_eq!(import(&with(old, new)), Ok(plain()), "{new}");
}

#[track_caller]
fn assert_refused(file: &[u8], words: &str) {
    let error = import(file).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
    assert!(error.contains("; "), "it does not say what to do: {error}");
    assert!(!error.contains(char::is_control), "{error:?}");
}

fn before_the_end(xml: &str) -> Vec<u8> {
    with("</w:body>", &format!("{xml}</w:body>"))
}

/// Changes a field of the last entry in a zip's list of entries.
fn patched(mut file: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    let entry = file.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
    file[entry + offset..][..value.len()].copy_from_slice(value);
    file
}

const FLAGS: usize = 8;
const METHOD: usize = 10;
const CHECKSUM: usize = 16;
const SIZE: usize = 24;

#[test]
fn the_plain_document_gives_its_table() {
    let module = plain();
    let [remark] = &module.remarks[..] else { panic!("{:?}", module.remarks) };
    assert!(remark.text.starts_with("PONG: its type 02 has no message table"));
    for wanted in ["pub struct Ping", "short_note", "0x21", "\"3-12\""] {
        assert!(module.source.contains(wanted), "{wanted} in {}", module.source);
    }
}

#[test]
fn text_is_the_same_however_it_is_written() {
    let start = run("3");
    let end = run("12");
    for hyphen in [
        run("-"),
        run("\u{2011}"),
        run("\u{AD}-"),
        "<w:r><w:softHyphen/><w:noBreakHyphen/></w:r>".into(),
        "<w:r><w:t>&#x2D;</w:t></w:r>".into(),
        "<w:r><w:t><![CDATA[-]]><!-- 9 --></w:t></w:r>".into(),
        r#"<w:r><w:sym w:font="Symbol" w:char="F02D"/></w:r>"#.into(),
        format!("<w:hyperlink><w:smartTag>{}</w:smartTag></w:hyperlink>", run("-")),
    ] {
        assert_same(&run("3-12"), &format!("{start}\n  {hyphen}{end}"));
    }
    for space in ["<w:tab/>", "<w:br/>", "<w:cr/>"] {
        let name = format!("<w:r><w:t>Short</w:t>{space}<w:t>note</w:t></w:r>");
        assert_same(&run("Short note"), &name);
    }
    assert_same(&run("Short note"), &run("Short\u{A0}no\u{AD}te"));
}

#[test]
fn an_unknown_symbol_does_not_join_two_numbers() {
    let symbol =
        r#"<w:r><w:t>3-1</w:t><w:sym w:font="Wingdings" w:char="F0E0"/><w:t>2</w:t></w:r>"#;
    assert_ne!(import(&with(&run("3-12"), symbol)).unwrap().remarks, []);
}

#[test]
fn what_is_not_running_text_is_left_out() {
    let mark = |kind| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    let field = |code: &str, result: &str| {
        [mark("begin"), code.into(), mark("separate"), result.into(), mark("end")].concat()
    };
    let code = "<w:r><w:instrText>REF 9</w:instrText></w:r>";
    let right = run("3-12");
    let wrong = run("9");
    for written in [
        field(code, &right),
        field(&(field(code, &wrong) + &wrong), &right),
        format!(r#"<w:fldSimple w:instr="REF 9">{right}</w:fldSimple>"#),
        format!(
            "<mc:AlternateContent><mc:Choice>{right}</mc:Choice><mc:Choice>{wrong}</mc:Choice>\
             <mc:Fallback>{wrong}</mc:Fallback></mc:AlternateContent>"
        ),
    ] {
        assert_same(&right, &written);
    }
}

#[test]
fn a_cell_that_is_not_plain_text_is_unusable() {
    let marked = |properties| format!("<w:r><w:rPr>{properties}</w:rPr><w:t>2</w:t></w:r>");
    let text_box = format!("<w:txbxContent>{}</w:txbxContent>", paragraph("9"));
    for (end, what) in [
        (marked("<w:strike/>"), "struck text"),
        (marked(r#"<w:dstrike/><w:strike w:val="0"/>"#), "struck text"),
        (marked("<w:vanish/>"), "hidden text"),
        (marked(r#"<w:vertAlign w:val="superscript"/>"#), "raised text"),
        (marked(r#"<w:position w:val="6"/>"#), "raised text"),
        (marked(r#"<w:vertAlign w:val="subscript"/>"#), "lowered text"),
        (r#"<w:r><w:footnoteReference w:id="2"/></w:r>"#.into(), "raised text"),
        ("<m:oMath><m:r><m:t>2</m:t></m:r></m:oMath>".into(), "an equation"),
        (format!("<w:r><w:pict>{text_box}</w:pict></w:r>"), "a drawing"),
        ("<w:r><w:object/></w:r>".into(), "a drawing"),
    ] {
        let remark = import(&with(&run("3-12"), &(run("3-1") + &end))).unwrap().remarks.remove(0);
        assert!(
            !remark.is_guess && remark.text.contains(&format!("a cell has {what}")),
            "{remark}"
        );
    }
    assert_same(&run("3-12"), &(run("3-1") + &marked(r#"<w:strike w:val="false"/>"#)));
}

#[test]
fn a_style_can_hide_text() {
    let styles = format!(
        r#"<w:styles xmlns:w="{NAMESPACE}"><w:style w:styleId="Gone"><w:rPr><w:vanish/></w:rPr></w:style><w:style w:styleId="Draft"><w:basedOn w:val="Gone"/></w:style></w:styles>"#
    );
    let styled_run =
        r#"<w:p><w:r><w:rPr><w:rStyle w:val="Draft"/></w:rPr><w:t>3-12</w:t></w:r></w:p>"#;
    for hidden in [styled("Draft", "3-12"), styled_run.into()] {
        let file = zip(&[
            ("[Content_Types].xml", b"<Types/>"),
            ("_rels/.rels", relationship("officeDocument", "word/document.xml").as_bytes()),
            ("word/_rels/document.xml.rels", relationship("styles", "styles.xml").as_bytes()),
            ("word/styles.xml", styles.as_bytes()),
            (
                "word/document.xml",
                main_part(&blocks()).replace(&paragraph("3-12"), &hidden).as_bytes(),
            ),
        ]);
        assert!(import(&file).unwrap().remarks[0].text.contains("a cell has hidden text"));
    }
}

#[test]
fn content_controls_are_seen_through() {
    for piece in [run("3-12"), paragraph("3-12"), cell("3-12"), row(NOTE), blocks().remove(1)] {
        assert_same(
            &piece,
            &format!("<w:sdt><w:sdtPr/><w:sdtContent>{piece}</w:sdtContent></w:sdt>"),
        );
    }
}

#[test]
fn tracked_changes_are_accepted() {
    let right = run("3-12");
    let wrong = run("9");
    let deleted = "<w:del><w:r><w:delText>9</w:delText><w:noBreakHyphen/></w:r></w:del>";
    assert_same(&right, &format!("{deleted}<w:ins>{right}{deleted}</w:ins>"));
    assert_same(&right, &format!("<w:moveFrom>{wrong}</w:moveFrom><w:moveTo>{right}</w:moveTo>"));

    let marked =
        |cells, mark| row(cells).replace("<w:tr>", &format!("<w:tr><w:trPr>{mark}</w:trPr>"));
    let old_row = marked("22|Old note|Note\n8.3|O|TLV|3", "<w:del/>");
    assert_same(&row(NOTE), &(old_row + &marked(NOTE, "<w:ins/>")));
    let old_cell = format!("<w:tc><w:tcPr><w:cellDel/></w:tcPr>{}</w:tc>", paragraph("TV"));
    assert_same(&cell("TLV"), &(old_cell + &cell("TLV")));

    let run_on = |text| format!("<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}</w:p>", run(text));
    assert_same(&paragraph("3-12"), &(run_on("3-1") + &paragraph("2")));
    assert_same(&heading("7.1", "PING message"), &(run_on("7.") + &heading("1", "PING message")));
}

#[test]
fn properties_from_before_a_change_do_not_count() {
    let old_cell =
        r#"<w:tcPrChange><w:tcPr><w:gridSpan w:val="3"/><w:vMerge/></w:tcPr></w:tcPrChange>"#;
    assert_same(
        &cell("21"),
        &format!("<w:tc><w:tcPr>{old_cell}</w:tcPr>{}</w:tc>", paragraph("21")),
    );
    let old_row = "<w:tr><w:trPr><w:trPrChange><w:trPr><w:del/></w:trPr></w:trPrChange></w:trPr>";
    assert_same(&row(NOTE), &row(NOTE).replace("<w:tr>", old_row));
    let old_style = r#"<w:pPrChange><w:pPr><w:pStyle w:val="TOC1"/></w:pPr></w:pPrChange>"#;
    let title = run("7.1 PING message");
    assert_same(
        &heading("7.1", "PING message"),
        &format!(r#"<w:p><w:pPr><w:pStyle w:val="Heading2"/>{old_style}</w:pPr>{title}</w:p>"#),
    );
}

#[test]
fn cells_keep_their_columns() {
    let identity = row("|Ping message identity|Message type\n8.2|M|V|1");
    let no_iei = r#"<w:trPr><w:gridBefore w:val="1"/></w:trPr>"#;
    assert_same(&identity, &identity.replace(&cell(""), no_iei));

    // The first column is two of the grid's, which the rows cover in different ways.
    let wide =
        |text| cell(text).replace("<w:tc>", r#"<w:tc><w:tcPr><w:gridSpan w:val="2"/></w:tcPr>"#);
    let merged = cell("21") + "<w:tc><w:tcPr><w:hMerge/></w:tcPr><w:p/></w:tc>";
    let xml = main_part(&blocks())
        .replace(&cell("IEI"), &wide("IEI"))
        .replace(&identity, &identity.replace(&cell(""), &no_iei.replace('1', "2")))
        .replace(&cell("21"), &merged);
    assert_eq!(import(&package(&xml)), Ok(plain()));
}

#[test]
fn a_table_in_a_cell_is_its_text() {
    assert_same(&cell("Short note"), &format!("<w:tc>{}<w:p/></w:tc>", table(&["Short|note"])));
}

#[test]
fn any_prefix_and_strict_ooxml_will_do() {
    let xml = main_part(&blocks());
    for other in [
        xml.replace("w:", "ns0:").replace("xmlns:w", "xmlns:ns0"),
        xml.replace("<w:", "<").replace("</w:", "</").replace("xmlns:w", "xmlns"),
        xml.replace(NAMESPACE, "http://purl.oclc.org/ooxml/wordprocessingml/main"),
        format!("\u{FEFF}{xml}\r\n"),
    ] {
        assert_eq!(import(&package(&other)), Ok(plain()));
    }
}

#[test]
fn parts_are_found_by_their_relationships_and_styles_by_their_names() {
    // Without its tab, only the style shows that this is a heading.
    let mut blocks = blocks();
    blocks[0] = styled("berschrift2", "7.1 PING message");
    let styles = r#"<w:styles><w:style w:styleId="berschrift2"><w:name w:val="heading 2"/></w:style></w:styles>"#;
    let file = zip(&[
        ("_rels/.rels", relationship("officeDocument", "/text/main2.xml").as_bytes()),
        ("word/document.xml", main_part(&[]).as_bytes()),
        ("Text/Main2.xml", main_part(&blocks).as_bytes()),
        ("text/_rels/main2.xml.rels", relationship("styles", "../looks.xml").as_bytes()),
        ("looks.xml", styles.as_bytes()),
    ]);
    assert_eq!(import(&file), Ok(plain()));
    assert_ne!(import(&document(&blocks)), Ok(plain()));
}

#[test]
fn a_zip_must_hold_one_document() {
    let docx = document(&blocks());
    let published = zip(&[("a/1.DOCX", &docx), ("__MACOSX/a/._1.DOCX", b""), ("api.yaml", b"")]);
    assert_eq!(import(&published), Ok(plain()));
    assert_refused(
        &zip(&[("1.docx", &docx), ("2\x1B.docx", &docx)]),
        "2 Word documents (1.docx, 2",
    );
    assert_refused(&zip(&[("api.yaml", b"")]), "holds no Word document");
    assert_refused(&zip(&[]), "holds no Word document");
    assert_refused(&zip(&[("1.docx", &published)]), "1.docx in the zip");
}

#[test]
fn other_formats_are_named() {
    let compound_file = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1".as_slice();
    let stream: Vec<_> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let theme = zip(&[("_rels/.rels", b"")]);
    let files: [(&str, &[u8], &str); 7] = [
        ("1.doc", &[compound_file, &theme].concat(), "an old .doc file"),
        ("1.docx", &[compound_file, &stream].concat(), "with its password"),
        ("1.pdf", b"%PDF-1.7\n", "a PDF"),
        ("1.doc", b"{\\rtf1", "an RTF file"),
        ("1.docx", b"\n<!DOCTYPE html>", "a web page"),
        ("1.docx", b"", "is empty"),
        ("1.docx", b"Hello", "not a Word file"),
    ];
    for (name, file, words) in files {
        assert_refused(file, words);
        assert_refused(&zip(&[(name, file)]), words);
    }
    assert_refused(&zip(&[("content.xml", b"")]), "OpenDocument");
    assert_refused(&package("<workbook/>"), "not a Word document");
    assert_refused(&before_the_end("<w:altChunk/>"), "embedded file");
    assert_refused(&document(&[paragraph("Hello")]), "no message tables");
}

#[test]
fn damage_is_never_read_past() {
    let docx = document(&blocks());
    for file in [docx.clone(), zip(&[("1.docx", &docx)])] {
        assert_refused(&patched(file.clone(), FLAGS, &[1]), "encrypted");
        assert_refused(&patched(file.clone(), METHOD, &[12]), "other than deflate");
        assert_refused(&patched(file.clone(), CHECKSUM, &[0; 4]), "damaged");
        assert_refused(&patched(file.clone(), SIZE, &[9, 0, 0, 0]), "damaged");
        for length in (2..file.len() - 2).step_by(13) {
            assert_refused(&file[..length], "damaged");
        }
    }
    let right = plain();
    for position in (0..docx.len()).step_by(3) {
        let mut file = docx.clone();
        file[position] ^= 0x10;
        assert!(import(&file).ok().is_none_or(|module| module == right), "at {position}");
    }
    assert_refused(&with("</w:body></w:document>", ""), "damaged");
    assert_refused(&with("</w:body>", "</w:p>"), "damaged");
    assert_refused(&with("</w:document>", "</w:document><w:p/>"), "damaged");
    assert_refused(&with("3-12", "&x;"), "damaged");
    assert_refused(&with("<w:document ", "<!DOCTYPE d [<!ENTITY x 'y'>]><w:document "), "DTD");
}

#[test]
fn a_size_over_its_limit_is_refused_before_it_is_unpacked() {
    let docx = document(&blocks());
    let huge = (600 * MIB as u32).to_le_bytes();
    assert_refused(&patched(zip(&[("1.docx", &docx)]), SIZE, &huge), "limit of 48 MiB");
    assert_refused(&patched(docx.clone(), SIZE, &huge), "limit of 512 MiB");

    let mut crowded = docx;
    let count = crowded.len() - 12;
    crowded[count..][..2].copy_from_slice(&10_001_u16.to_le_bytes());
    assert_refused(&crowded, "limit of 10000 entries");
}

#[test]
fn nesting_and_blocks_have_limits() {
    let nested = |levels| {
        before_the_end(
            &("<w:tbl><w:tr><w:tc>".repeat(levels) + &"</w:tc></w:tr></w:tbl>".repeat(levels)),
        )
    };
    assert_eq!(import(&nested(84)), Ok(plain()));
    assert_refused(&nested(85), "limit of 256 levels");

    let spanning = r#"<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="10001"/>"#;
    assert_refused(&before_the_end(spanning), "limit of 10000 columns");
    let rows = format!("<w:tbl>{}</w:tbl>", "<tr/>".repeat(250_001));
    assert_refused(&before_the_end(&rows), "limit of 250000 rows and cells");
    let long_run = format!("<w:t>{}</w:t>", "a".repeat(3 * MIB));
    assert_refused(
        &before_the_end(&format!("<w:p>{}</w:p>", long_run.repeat(3))),
        "limit of 8 MiB",
    );
    assert_refused(&before_the_end(&" ".repeat(5 * MIB)), "limit of 4 MiB");
}

#[test]
fn what_is_kept_has_limits() {
    const TYPE_ROW: &str = "|Message type|Message type\n8.2|M|V|1";

    // Each row has its own copy of these values.
    let meaning = "a".repeat(190);
    let patterns: Vec<_> = (0..=u8::MAX).map(|number| format!("{number:08b}")).collect();
    let values: Vec<_> = patterns.iter().map(|bits| (bits.as_str(), meaning.as_str())).collect();
    let pong = |colours| {
        let rows = [vec![TYPE_ROW], vec!["|Colour|Colour\n8.4|M|V|1"; colours]].concat();
        let pong = [heading("7.2", "PONG"), message_table("PONG", &rows)];
        let colour = [heading("8.4", "Colour"), bits_table("Colour", &values)];
        before_the_end(&(pong.concat() + &colour.concat()))
    };
    assert!(import(&pong(100)).is_ok());
    assert_refused(&pong(150), "limit of 8 MiB of headings and tables");

    let family = |number| {
        let name = format!("PING {number}");
        let types = bits_table("Message types", &[("00000001", &name)]);
        message_table(&name, &[TYPE_ROW]) + &types
    };
    let families: String = (0..100).map(family).collect();
    assert_refused(&before_the_end(&families), "limit of 100 tables of message types");

    let rows = [vec![TYPE_ROW], vec!["|Level|Level|M|V|1"; 300]].concat();
    let module = import(&before_the_end(&message_table("PONG", &rows))).unwrap();
    assert!(module.remarks[0].text.contains("more than 256 IEs"), "{:?}", module.remarks);
}

#[test]
fn a_zip64_file_opens() {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("word/document.xml", SimpleFileOptions::default().large_file(true)).unwrap();
    writer.write_all(main_part(&blocks()).as_bytes()).unwrap();
    let mut file = writer.finish().unwrap().into_inner();

    // The usual last record gives way to the three of zip64, in which only the first has the numbers.
    let end = file.split_off(file.len() - 22);
    let field = |offset| u64::from(u32::from_le_bytes(*end[offset..].first_chunk().unwrap()));
    let record_start = file.len() as u64;
    let entries = 1_u64;
    file.extend(b"PK\x06\x06");
    file.extend(44_u64.to_le_bytes());
    file.extend([45, 0, 45, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    file.extend([entries, entries, field(12), field(16)].into_iter().flat_map(u64::to_le_bytes));
    file.extend(b"PK\x06\x07\0\0\0\0");
    file.extend(record_start.to_le_bytes());
    file.extend(1_u32.to_le_bytes());
    file.extend(b"PK\x05\x06\0\0\0\0");
    file.extend([0xff; 12]);
    file.extend([0, 0]);
    assert_eq!(import(&file), Ok(plain()));
    assert_eq!(import(&zip(&[("1.docx", &file)])), Ok(plain()));
}
