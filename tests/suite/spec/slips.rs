//! A slip in a new version of a document never passes for no change, or for a harmless one.

use std::io::Cursor;

use monp_spec::{Options, Tables, Verdict, diff};

use super::docx::{bits_table, document, heading, message_table};

const ADVICE: [(&str, &str); 2] = [("00000001", "Come back"), ("00000010", "Stay")];

fn blocks(pong_type: &str, advice: &[(&str, &str)], level_length: &str) -> Vec<String> {
    let type_row = "|Message type|Message type\n8.1|M|V|1";
    let level = format!("21|Level|Level\n8.3|O|TV|{level_length}");
    vec![
        heading("7.1", "PING"),
        message_table("PING", &[type_row, "|Advice|Advice\n8.2|M|V|1", &level]),
        heading("7.2", "PONG"),
        message_table("PONG", &[type_row]),
        heading("8.1", "Message type"),
        bits_table("Message types", &[("00000001", "PING"), (pong_type, "PONG")]),
        heading("8.2", "Advice"),
        bits_table("Advice", advice),
    ]
}

fn read(blocks: &[String]) -> Tables {
    Tables::from_document(Cursor::new(document(blocks)), &Options::default()).unwrap()
}

/// Each change from the good version, which must be breaking.
fn breaking_changes(new: &[String]) -> Vec<String> {
    let changes = diff(&read(&blocks("00000010", &ADVICE, "2")), &read(new));
    assert!(changes.iter().all(|change| change.is_breaking()), "{changes:?}");
    assert_eq!(diff(&read(new), &read(new)), []);
    changes.into_iter().map(|change| change.change).collect()
}

#[test]
fn a_table_of_values_that_is_no_longer_plain_is_a_change() {
    for extra in [("1xxxxxxx", "Ours"), ("0000001O", "Run"), ("00000001", "Run")] {
        let new = blocks("00000010", &[ADVICE[0], ADVICE[1], extra], "2");
        assert_eq!(
            breaking_changes(&new),
            ["its values change, and are not one plain list that can be judged"]
        );
        assert!(read(&new).remarks()[0].text.contains("the values of Advice"));
    }
}

#[test]
fn a_message_without_a_usable_type_is_not_called_removed() {
    for pong_type in ["00000001", "TBD"] {
        let changes = breaking_changes(&blocks(pong_type, &ADVICE, "2"));
        assert_eq!(changes, ["the new table cannot be used"]);
    }
}

#[test]
fn an_unusable_row_is_not_called_removed() {
    let changes = breaking_changes(&blocks("00000010", &ADVICE, "TBD"));
    assert_eq!(changes, ["the new row Level cannot be used: the length is `TBD`"]);
}

#[test]
fn a_value_that_becomes_spare_fails_only_the_reader_that_reserves_it() {
    let closed = read(&blocks("00000010", &ADVICE, "2"));
    let open = read(&blocks("00000010", &[ADVICE[0], ADVICE[1], ("00000011", "Spare")], "2"));
    let [change] = &diff(&closed, &open)[..] else { panic!() };
    assert_eq!((change.old_reads_new, change.new_reads_old), (Verdict::Fails, Verdict::Reads));
}

#[test]
fn an_unusable_row_that_the_other_side_sends_may_be_misread_both_ways() {
    let good = read(&blocks("00000010", &ADVICE, "2"));
    let [change] = &diff(&good, &read(&blocks("00000010", &ADVICE, "TBD")))[..] else { panic!() };
    assert_eq!(
        (change.old_reads_new, change.new_reads_old),
        (Verdict::Misreads, Verdict::Misreads)
    );
}

#[test]
fn a_misspelt_heading_loses_no_message() {
    let mut new = blocks("00000010", &ADVICE, "2");
    new[1] = new[1].replace("Presence", "Presense");
    assert!(breaking_changes(&new).is_empty());
    assert!(read(&new).remarks()[0].text.contains("headed `Presense`"));
}
