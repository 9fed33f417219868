//! The standard itself as a check on our 60 tables. The project holds no 3GPP document, so this runs only
//! with `--ignored`, and with their folder in `MONP_STANDARDS`.

use std::fs::File;
use std::path::PathBuf;

use monp_spec::{Options, Tables, diff};

use super::edits::{Subject, assert_edits_show};
use crate::sets::{Mcdata, Mcptt, Mcvideo};

fn path(document: &str) -> PathBuf {
    let folder = std::env::var_os("MONP_STANDARDS").expect("MONP_STANDARDS names the folder");
    PathBuf::from(folder).join(document)
}

/// The type and IE of each difference between our tables and a document's.
fn differences(ours: &Tables, document: &str) -> Vec<(String, Option<String>)> {
    let file = File::open(path(document)).unwrap();
    let theirs = Tables::from_document(file, &Options::default()).unwrap();
    assert!(theirs.remarks().iter().all(|remark| remark.is_guess), "{:?}", theirs.remarks());
    diff(ours, &theirs).into_iter().map(|change| (change.type_name, change.ie)).collect()
}

#[test]
#[ignore = "needs the standards"]
fn mcptt_and_mcvideo_are_the_standards() {
    assert_eq!(differences(&Tables::of::<Mcptt>(), "24379-i50.docx"), []);
    assert_eq!(differences(&Tables::of::<Mcvideo>(), "24281-i40.docx"), []);
}

#[test]
#[ignore = "needs the standards"]
fn mcdata_departs_only_as_the_wire_rules_say() {
    let found = differences(&Tables::of::<Mcdata>(), "24282-i50.docx");
    let found: Vec<_> = found.iter().map(|(name, ie)| (name.as_str(), ie.as_deref())).collect();
    let (coded_text, others): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|(_, ie)| ie.is_some_and(|ie| ie.starts_with("payload")));
    assert_eq!(
        others,
        [("sds_off_network_message", Some("protected_payloads")), ("secured", None)]
    );
    // Content type 0A and our short name for 07, in each message that has a Payload.
    assert_eq!(coded_text.len(), 10);
}

#[test]
#[ignore = "needs the standards"]
fn any_edit_to_a_cell_of_the_message_chapters_shows() {
    for (document, next_chapter) in
        [("24379-i50.docx", "Regroup using"), ("24281-i40.docx", "Location procedures")]
    {
        let subject =
            Subject::new(&path(document), "Off-network message formats", Some(next_chapter));
        println!("{document}: {} edits", assert_edits_show(&subject, 400));
    }
}
