//! Table snapshots: the mark of their format, and that no line of one is passed over.

use std::collections::HashSet;
use std::fs;

use monp_spec::{Tables, diff};
use monp_tests::repository;

use crate::sets::Mcdata;

const MARK: &str = "(snapshot format 2)\n";

/// The text after insta's header.
fn body(path: &str) -> String {
    let text = fs::read_to_string(repository(path)).unwrap().replace('\r', "");
    text.split_once("\n---\n").unwrap().1.into()
}

fn changes(old: &str, new: &Tables) -> Vec<String> {
    diff(&Tables::from_snapshot(old).unwrap(), new).iter().map(ToString::to_string).collect()
}

fn error(text: &str) -> String {
    Tables::from_snapshot(text).unwrap_err().to_string()
}

#[test]
fn a_rule_is_missing_only_from_a_file_that_shows_its_rules() {
    let set = Tables::of::<Mcdata>();
    let whole = body("tests/snapshots/mcdata.snap");
    let is_kept = |line: &&str| !line.starts_with("  + ") && *line != "NumberOfPayloads";
    let marked: String = whole.lines().filter(is_kept).flat_map(|line| [line, "\n"]).collect();
    let found = changes(&marked, &set).join("\n");
    for check in ["count_is_exact", "secures_a_known_type", "is_not_zero", "is_long_enough"] {
        assert!(found.contains(&format!("the check {check} is added")), "{found}");
    }

    let unmarked = marked.strip_prefix(MARK).unwrap();
    assert_eq!(changes(unmarked, &set), [""; 0]);
    assert_ne!(changes(&unmarked.replace("  0A  coded_text\n", ""), &set), [""; 0]);

    let with_one_rule = format!("{unmarked}\nNumberOfPayloads\n  + check is_not_zero\n");
    assert!(changes(&with_one_rule, &set).join("\n").contains("the check count_is_exact is added"));
}

#[test]
fn another_mark_is_an_error() {
    assert!(error("(snapshot format 3)\n\nanything at all\n").contains("a later monp"));
    assert!(error("(snapshot format two)\n\nA, type 01\n").contains("line 1"));
    assert!(error(&format!("A, type 01\n\n{MARK}")).contains("line 3"));
    assert!(error(MARK).contains("empty"));
}

#[test]
fn a_rule_that_says_nothing_where_it_stands_is_an_error() {
    for rule in [
        "check",
        "with b path",
        "with a",
        "longer a perhaps",
        "value a some",
        "value a 2\n  + value a 3",
        "type a u16 #1",
        "carrier 16",
        "holds text",
        "count 1",
        "long_unknown_ies 70-77",
        "layout 01  low",
        "unheard_of",
    ] {
        let text = format!("A, type 01\n  a  M  LV  2-x  u8: a\n  + {rule}\n");
        assert!(error(&text).starts_with("line "), "{rule}");
    }
    assert!(error("A, type 01\n\n(set)\n  01  low\n").contains("line 4"));
}

#[test]
fn a_block_that_no_row_uses_is_reported() {
    let tables = Tables::from_snapshot("A, type 01\n\nMode\n  01  low\n").unwrap();
    let remarks: Vec<_> = tables.remarks().iter().map(ToString::to_string).collect();
    assert_eq!(remarks, ["no row has the type `Mode`, so its block is not compared"]);
}

/// The line with one thing changed that matters on the wire.
fn edited(line: &str) -> String {
    let swaps = [
        (", type 0", ", type 3"),
        (", type 1", ", type 3"),
        (", type ", ", type 0"),
        (" M  ", " C  "),
        (" O  ", " C  "),
        (" O* ", " O  "),
        (" C  ", " O  "),
        ("+ value value ", "+ value value 1"),
        ("+ layout ", "+ layout 9"),
        ("  0", "  3"),
        ("  1", "  3"),
    ];
    match swaps.into_iter().find(|(old, _)| line.contains(old)) {
        Some((old, new)) => line.replacen(old, new, 1),
        None => format!("{line}1"),
    }
}

/// The lines that can be deleted or edited without a change, a remark or an error.
fn unnoticed(text: &str) -> Vec<String> {
    let whole = Tables::from_snapshot(text).unwrap();
    assert_eq!(whole.remarks(), []);
    let lines: Vec<_> = text.lines().collect();
    let mut unnoticed = Vec::new();
    let mut rows = HashSet::new();
    for (index, line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !line.is_empty()) {
        // Many tables have the same rows, and trying each once keeps the test quick.
        if line.contains(": ") && !rows.insert(line) {
            continue;
        }
        for replacement in [String::new(), edited(line)] {
            let mut lines = lines.clone();
            lines[index] = &replacement;
            let Ok(tables) = Tables::from_snapshot(&lines.join("\n")) else { continue };
            if tables.remarks().is_empty() && diff(&whole, &tables).is_empty() {
                unnoticed.push(format!("`{line}` to `{replacement}`"));
            }
        }
    }
    unnoticed
}

#[test]
fn each_line_of_the_real_snapshots_counts() {
    for path in [
        "tests/snapshots/mcptt.snap",
        "tests/snapshots/mcvideo.snap",
        "tests/snapshots/mcdata.snap",
    ] {
        assert_eq!(unnoticed(&body(path)), [""; 0], "{path}");
    }
}

#[test]
fn each_line_of_lists_and_nested_messages_counts() {
    // The table after it says the same.
    let said_twice = ["`  01  GROUP CALL PROBE` to ``"];
    assert_eq!(unnoticed(&body("tests/suite/derive/snapshots/containers.snap")), said_twice);
}

#[test]
fn each_kind_of_rule_counts() {
    let editions = body("tests/suite/derive/snapshots/editions.snap");
    let texts = editions.split("== ").skip(1).map(|part| part.split_once('\n').unwrap().1);
    // A row's `+ value` and its type's `+ inner` give the same length, and a type's name is not on the wire.
    let harmless = [
        "`  + value value 1-20` to ``",
        "`  + inner 1-20 Rest` to ``",
        "`  + inner 1-20 Rest` to `  + inner 1-20 Rest1`",
        "`  + value value 1-21` to ``",
        "`  + inner 1-21 Rest` to ``",
        "`  + inner 1-21 Rest` to `  + inner 1-21 Rest1`",
    ];
    assert_eq!(texts.flat_map(unnoticed).collect::<Vec<_>>(), harmless);
}
