//! What `diff` cannot judge, it compares as text: unusable rows and messages, and irregular tables of values.

use std::fs;
use std::io::Cursor;

use monp_spec::{Options, Tables, Verdict, coverage, diff};

use super::docx::{bits_table, document, heading, message_table, paragraph, styled, table};
use crate::cli::monp;

const TYPE_ROW: &str = "|Message type|Message type\n8.1|M|V|1";
/// As in TS 24.301, where the type octet is not the first.
const HEADER_ROW: &str = "|Protocol|Protocol|M|V|1";

/// PING has these rows, PONG is sound, and `values` is the body of the clause on Mode.
fn standard(ping: &[&str], values: &str) -> Vec<String> {
    vec![
        heading("7.1", "PING"),
        message_table("PING", ping),
        heading("7.2", "PONG"),
        message_table("PONG", &[TYPE_ROW]),
        heading("8.1", "Message type"),
        bits_table("Message types", &[("00000001", "PING"), ("00000010", "PONG")]),
        heading("8.2", "Mode"),
        values.into(),
    ]
}

fn read(blocks: &[String]) -> Tables {
    Tables::from_document(Cursor::new(document(blocks)), &Options::default()).unwrap()
}

/// Each change, which must have the worst verdict. Neither version differs from itself.
#[track_caller]
fn changes(old: &[String], new: &[String]) -> Vec<String> {
    assert_eq!(diff(&read(old), &read(old)), []);
    assert_eq!(diff(&read(new), &read(new)), []);
    let changes = diff(&read(old), &read(new));
    for change in &changes {
        assert_eq!([change.old_reads_new, change.new_reads_old], [Verdict::Misreads; 2]);
    }
    changes.into_iter().map(|change| change.change).collect()
}

#[track_caller]
fn row_changes(old: &[&str], new: &[&str]) -> Vec<String> {
    changes(&standard(old, ""), &standard(new, ""))
}

#[test]
fn each_cell_of_an_unusable_row_is_compared() {
    let old = [TYPE_ROW, "7A|Key|Key\n8.9|O|TLV|TBD"];
    for (new, what) in [
        ("7B|Key|Key\n8.9|O|TLV|TBD", "IEI `7A` becomes `7B`"),
        ("7A|Key|Nonce\n8.9|O|TLV|TBD", "type `Key 8.9` becomes `Nonce 8.9`"),
        ("7A|Key|Key\n8.10|O|TLV|TBD", "type `Key 8.9` becomes `Key 8.10`"),
        ("7A|Key|Key\n8.9|M|TLV|TBD", "presence `O` becomes `M`"),
        ("7A|Key|Key\n8.9|O|TLV-E|TBD", "format `TLV` becomes `TLV-E`"),
        ("7A|Key|Key\n8.9|O|TLV|3 or 5", "length `TBD` becomes `3 or 5`"),
    ] {
        let expected = format!("{what}, in a row that cannot be used");
        assert_eq!(row_changes(&old, &[TYPE_ROW, new]), [expected]);
    }
    assert_eq!(row_changes(&old, &[TYPE_ROW, "7a|KEY|key 8.9|o|T L V|tbd"]), [""; 0]);
}

#[test]
fn an_unusable_row_moves_only_if_it_passes_another() {
    let [key, nonce, count] = ["|Key|Key|M|V|TBD", "|Nonce|Nonce|M|V|TBD", "|Count|Count|M|V|1"];
    let moves = ["it moves, in a row that cannot be used"];
    assert_eq!(row_changes(&[TYPE_ROW, key, nonce], &[TYPE_ROW, nonce, key]), moves);
    assert_eq!(row_changes(&[TYPE_ROW, key, count], &[TYPE_ROW, count, key]), moves);

    let old = read(&standard(&[TYPE_ROW, key], ""));
    let [added] = &diff(&old, &read(&standard(&[TYPE_ROW, count, key], "")))[..] else { panic!() };
    assert_eq!(added.ie.as_deref(), Some("count"));
}

#[test]
fn only_an_optional_row_with_an_iei_moves_freely() {
    let age = "22|Age|Age|O|TV|2";
    let moved = |key| row_changes(&[TYPE_ROW, key, age], &[TYPE_ROW, age, key]);
    assert_eq!(moved("7A|Key|Key|O|TLV|TBD"), [""; 0]);
    for key in ["7A|Key|Key|M|TLV|TBD", "|Key|Key|O|LV|TBD"] {
        assert_eq!(moved(key), ["it moves, in a row that cannot be used"], "{key}");
    }
}

#[test]
fn unusable_rows_of_one_name_are_told_apart_by_their_cells() {
    let [first, second] = ["7A|Key|Key|O|TLV|TBD", "7B|Key|Key|O|TLV|TBD"];
    assert_eq!(row_changes(&[TYPE_ROW, first, second], &[TYPE_ROW, second, first]), [""; 0]);
}

#[test]
fn unusable_tables_of_one_name_are_told_apart_by_their_rows() {
    let version = |first, second| {
        let mut blocks = standard(&[HEADER_ROW, TYPE_ROW, first], "");
        let namesake = message_table("PING", &[HEADER_ROW, TYPE_ROW, second]);
        blocks.insert(2, heading("7.1A", "PING") + &namesake);
        blocks
    };
    let [timer, count] = ["|Timer|Timer|M|V|1", "|Count|Count|M|V|2"];
    assert_eq!(changes(&version(timer, count), &version(count, timer)), [""; 0]);
}

#[test]
fn the_rows_and_the_type_of_an_unusable_table_are_compared() {
    let [timer, name] = ["|Timer|Timer|M|V|1", "21|Name|Name|O|TLV|3-n"];
    let old = [HEADER_ROW, TYPE_ROW, timer, name];
    let in_the_table = |what| [format!("{what}, in a table that cannot be used")];
    for (new, what) in [
        (&[HEADER_ROW, TYPE_ROW, "|Timer|Timer|M|V|2", name][..], "length `1` becomes `2`"),
        (&[HEADER_ROW, TYPE_ROW, timer], "the row is removed"),
        (&[HEADER_ROW, TYPE_ROW, timer, name, "22|Age|Age|O|TV|2"], "the row is added"),
        (&[HEADER_ROW, timer, TYPE_ROW, name], "the row moves"),
    ] {
        assert_eq!(row_changes(&old, new), in_the_table(what));
    }
    assert_eq!(
        row_changes(&old, &[HEADER_ROW, TYPE_ROW, timer, "21|NAME|Name|O|TLV|3 \u{2013} N"]),
        [""; 0]
    );

    let old = standard(&old, "");
    let mut new = old.clone();
    new[5] = bits_table("Message types", &[("00000011", "PING"), ("00000010", "PONG")]);
    assert_eq!(changes(&old, &new)[..1], in_the_table("the type octet changes"));
    let with_another = [("00000001", "PING"), ("00000010", "PONG"), ("00000011", "PANG")];
    new[5] = bits_table("Message types", &with_another);
    assert_eq!(
        changes(&old, &new),
        ["in the table of types, the line `0 0 0 0 0 0 1 1 PANG` is added"]
    );
}

#[test]
fn the_values_of_an_unusable_row_are_compared() {
    let rows = [TYPE_ROW, "TBD|Mode|Mode\n8.2|O|TV|2"];
    let version = |bits| standard(&rows, &bits_table("Mode", &[(bits, "Fast")]));
    assert_eq!(
        changes(&version("00000001"), &version("00000010")),
        [
            "in its values, the line `0 0 0 0 0 0 0 1 Fast` becomes `0 0 0 0 0 0 1 0 Fast`, in a row that cannot be used"
        ]
    );
}

#[test]
fn a_message_counts_once_however_many_faults_and_versions_it_has() {
    for (rows, unusable) in [
        (&[HEADER_ROW, TYPE_ROW][..], 1),
        (&[TYPE_ROW, "|A|A|M|V|TBD", "|B|B|M|V|TBD", "TBD|C|C|O|TV|2"], 1),
        (&[TYPE_ROW, "TBD|A|A|O|TV|2", "TBD|B|B|O|TV|2"], 2),
    ] {
        let tables = read(&standard(rows, ""));
        let coverage = coverage(&tables, &tables);
        assert_eq!((coverage.unusable, coverage.is_empty), (unusable, false));
    }
}

#[test]
fn one_side_without_a_usable_message_leaves_nothing_to_compare() {
    let sound = read(&standard(&[TYPE_ROW], ""));
    let mut blocks = standard(&[HEADER_ROW, TYPE_ROW], "");
    blocks[3] = message_table("PONG", &[HEADER_ROW, TYPE_ROW]);
    let unusable = read(&blocks);
    assert!(coverage(&sound, &unusable).is_empty);
    assert!(coverage(&unusable, &sound).is_empty);
}

#[test]
fn the_status_is_2_if_no_message_could_be_compared() {
    let folder = tempfile::tempdir().unwrap();
    let old = folder.path().join("old.docx");
    let version = |timer| document(&standard(&[HEADER_ROW, TYPE_ROW, timer], ""));
    fs::write(&old, version("|Timer|Timer|M|V|1")).unwrap();
    let old = old.to_str().unwrap();
    let new = version("|Timer|Timer|M|V|2");

    let same = monp(&["diff", old, old], "");
    assert_eq!(same.status, 0);
    assert_eq!(same.text(), "no changes; 1 unusable row or message was compared only as text\n");
    assert_eq!(monp(&["diff", old, "-", "--breaking"], &new).status, 1);

    let nothing = monp(&["diff", old, old, "--clause", "7.1"], "");
    nothing.assert_complaint(2, "no message could be compared");
    assert_eq!(nothing.text(), "");
    let only_text = monp(&["diff", old, "-", "--clause", "7.1", "--json"], &new);
    only_text.assert_complaint(2, "no message could be compared");
    assert_eq!(only_text.json()[0]["ie"], "timer");
    monp(&["diff", "mcptt", old, "--clause", "7.1"], "").assert_complaint(2, "no message");
}

/// Tables of values in each form that is not one plain list. Their last value is `bits`.
fn irregular_tables(bits: &str, name: &str) -> Vec<String> {
    let first = "00000001|Slow";
    let inner = table(&["8|7|6|5|4|3|2|1|", first, &format!("{bits}|{name}")]);
    let plain = bits_table("Mode", &[("00000001", "Slow")]);
    vec![
        format!("<w:tbl><w:tr><w:tc>{}{inner}</w:tc></w:tr></w:tbl>", paragraph("Mode")),
        table(&[&format!("Bits\n8 7 6 5 4 3 2 1\n00000001 Slow\n{bits} {name}")]),
        table(&[first, &format!("Others\n{bits} {name}")]),
        table(&[first, &format!("00000010 to {bits}|{name}")]),
        table(&[first, "00000010|", &format!("to|{name}"), &format!("{bits}|")]),
        table(&[first, &format!("00000010-{bits}|Spare")]),
        table(&[&format!("Codes:\n- A001H Slow\n- {}H {name}", &bits[4..])]),
        table(&["0001|Slow", &format!("{}|{name}", &bits[4..])]),
        table(&["01|Slow"]) + &table(&[&format!("{bits}|{name}")]),
        plain + &heading("8.2.1", "More") + &table(&[&format!("{bits}|{name}")]),
    ]
}

#[test]
fn a_change_to_any_form_of_a_table_of_values_is_found() {
    let old_tables = irregular_tables("00000111", "Very fast");
    let new_tables = irregular_tables("00001111", "Very fast");
    let respelt_tables = irregular_tables("00000111", "VERY  Fast");
    for row in ["|Mode|Mode\n8.2|M|V|1", "21|Mode|Mode\n8.2|O|TLV|3-n"] {
        let version = |values: &str| standard(&[TYPE_ROW, row], values);
        for (form, old) in old_tables.iter().enumerate() {
            let old = version(old);
            for new in [&new_tables[form], ""] {
                let [change] = &changes(&old, &version(new))[..] else { panic!("{form}") };
                assert!(change.starts_with("in clause 8.2, the line `"), "{form}: {change}");
            }
            assert_eq!(changes(&old, &version(&respelt_tables[form])), [""; 0], "{form}");
        }
    }
}

#[test]
fn the_change_history_is_no_part_of_the_last_ie() {
    let version = |history: &[&str]| {
        let values = bits_table("Mode", &[("00000001", "Slow")]);
        let annex = styled("Heading8", "Annex A (informative): Change history") + &table(history);
        standard(&[TYPE_ROW, "|Mode|Mode\n8.2|M|V|1"], &(values + &annex))
    };
    let first = "2025-03|First version";
    assert_eq!(changes(&version(&[first]), &version(&[first, "2025-06|Editorial"])), [""; 0]);
}

#[test]
fn an_octet_whose_values_are_not_read_is_a_named_guess() {
    for values in &irregular_tables("00000111", "Fast")[..5] {
        let tables = read(&standard(&[TYPE_ROW, "|Mode|Mode\n8.2|M|V|1"], values));
        let [remark] = tables.remarks() else { panic!("{values}") };
        assert!(remark.is_guess && remark.text.contains("the values of Mode"));
    }
}

#[test]
fn a_value_that_shortens_a_range_has_only_its_own_verdict() {
    for (others, verdict) in [("Reserved", Verdict::Fails), ("Spare", Verdict::Reads)] {
        let version =
            |rows: &[&str]| read(&standard(&[TYPE_ROW, "|Mode|Mode\n8.2|M|V|1"], &table(rows)));
        let old = version(&["00000001|Slow", &format!("00000010 to 11111111|{others}")]);
        let new =
            version(&["00000001|Slow", "00000010|Fast", &format!("00000011 to 11111111|{others}")]);
        let [change] = &diff(&old, &new)[..] else { panic!("{others}") };
        assert_eq!((&*change.change, change.old_reads_new), ("value 02 (Fast) is added", verdict));
    }
}
