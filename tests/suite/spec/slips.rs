//! A slip in a new version of a document never passes for no change, or for a harmless one.

use std::io::Cursor;

use monp_spec::{Options, Tables, Verdict, diff};

use super::docx::{bits_table, document, heading, message_table, paragraph, table};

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
        heading("8.3", "Level"),
    ]
}

fn read(blocks: &[String]) -> Tables {
    Tables::from_document(Cursor::new(document(blocks)), &Options::default()).unwrap()
}

fn read_unguessed(blocks: &[String]) -> Tables {
    let mut options = Options::default();
    options.no_guess = true;
    Tables::from_document(Cursor::new(document(blocks)), &options).unwrap()
}

/// Each change from the good version, which must be breaking.
fn breaking_changes(new: &[String]) -> Vec<String> {
    let changes = diff(&read(&blocks("00000010", &ADVICE, "2")), &read(new));
    assert!(changes.iter().all(|change| change.is_breaking()), "{changes:?}");
    assert_eq!(diff(&read(new), &read(new)), []);
    changes.into_iter().map(|change| change.change).collect()
}

fn assert_only_headings_change(new: &[String]) {
    for change in diff(&read(&blocks("00000010", &ADVICE, "2")), &read(new)) {
        assert!(
            change.change.starts_with("in its headings, ") && !change.is_breaking(),
            "{change}"
        );
    }
}

#[test]
fn a_table_of_values_that_is_no_longer_plain_is_a_change() {
    for extra in [("1xxxxxxx", "Ours"), ("0000001O", "Run"), ("00000001", "Run"), ("00000011", "")]
    {
        let new = blocks("00000010", &[ADVICE[0], ADVICE[1], extra], "2");
        let [change] = &breaking_changes(&new)[..] else { panic!("{extra:?}") };
        assert!(change.starts_with("in clause 8.2, the line `") && change.ends_with("is added"));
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
    assert_only_headings_change(&new);
    assert!(read(&new).remarks()[0].text.contains("headed `Presense`"));
}

#[test]
fn a_table_in_two_parts_or_without_headings_loses_no_row() {
    let headings = "IEI|Information Element|Type/Reference|Presence|Format|Length";
    let type_row = "|Message type|Message type\n8.1|M|V|1";
    let advice = "|Advice|Advice\n8.2|M|V|1";
    let level = "21|Level|Level\n8.3|O|TV|2";
    let start = message_table("PING", &[type_row, advice]);
    for (ping, guess) in [
        (start.clone() + &paragraph("") + &table(&[level]), "followed by more rows"),
        (start.clone() + &paragraph("") + &table(&[headings, level]), "followed by more rows"),
        (start.clone() + &table(&[&format!("{level}|")]), "followed by more rows"),
        (table(&[headings]) + &table(&[type_row, advice, level]), "followed by more rows"),
        (start + &message_table("PING (continued)", &[level]), "followed by more rows"),
        (table(&[type_row, advice, level]), "lacks the usual headings"),
        (table(&["IEI|IE|Kind|P|F|L", type_row, advice, level]), "lacks the usual headings"),
    ] {
        let mut new = blocks("00000010", &ADVICE, "2");
        new[1] = ping;
        assert_only_headings_change(&new);
        let tables = read(&new);
        let [remark] = tables.remarks() else { panic!("{:?}", tables.remarks()) };
        assert!(remark.is_guess && remark.text.contains(guess), "{remark}");
        assert!(read_unguessed(&new).remarks()[0].text.ends_with("so the message is left out"));
    }
}

#[test]
fn a_second_part_that_cannot_be_used_is_named() {
    for rest in ["|Battery|Battery|M|TBD|2", "|Battery|Battery|TBD|V|2", "Battery|Battery|M|V|2"] {
        let mut new = blocks("00000010", &ADVICE, "2");
        new[3] += &table(&[rest]);
        assert_eq!(breaking_changes(&new).len(), 1, "{rest}");
        assert!(read(&new).remarks()[1].text.ends_with("so the message is left out"));
    }
}

#[test]
fn another_table_of_six_columns_is_no_message() {
    let mut new = blocks("00000010", &ADVICE, "2");
    new.push(heading("9.1", "Supply"));
    new.push(table(&["No|Quantity|Clause|Status|Unit|Value", "1|Supply|4.2|M|V|12"]));
    assert_eq!(read(&new).remarks(), []);
}

#[test]
fn a_type_without_a_message_table_is_named() {
    let mut new = blocks("00000010", &ADVICE, "2");
    let types = [("00000001", "PING"), ("00000010", "PONG"), ("00000011", "PANG")];
    new[5] = bits_table("Message types", &types);
    assert_eq!(
        read(&new).remarks()[0].to_string(),
        "clause 8.1: guess: PANG: its type 03 has no message table, and is taken not to be in use"
    );
    let changes = diff(&read(&blocks("00000010", &ADVICE, "2")), &read_unguessed(&new));
    assert_eq!(changes[0].change, "the new table cannot be used");
}
