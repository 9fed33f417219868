//! Breaks each row of our client's machines, and writes down in `radio-tests/coverage.md` which test notices.

use std::collections::{BTreeMap, BTreeSet};
use std::{env, fs};

use monp_lab::Team;
use serde_json::json;

use super::radio::{Fault, Radio, Seen};
use super::{faults_of, finds, in_repository, tests};
use crate::calls::rows::rows_in_the_machines;

/// What stands above this in the file is prose.
const HEADER: &str = "| row | left out | message dropped | guard dropped | why not |\n| --- | --- | --- | --- | --- |\n";

const NOT_FOUND: &str = "**none**";

const NO_REASON: &str = "No test yet.";

/// A guard is dropped by making the radio misread, or forget, what the guard looks at.
fn guards_of(row: &str) -> Vec<(&'static str, Fault)> {
    use Fault::{Has, Misreads};
    let announcement = |field, value| Misreads("group_call_announcement", field, value);
    let any_call = |message| ("call ID", Misreads(message, "call_id", json!(100)));
    let fire = json!("sip:fire@example.org");
    let alice = json!("sip:alice@example.org");
    let radio = json!("sip:radio@example.org");
    match row.strip_prefix("mcptt ").unwrap_or_default() {
        "10.2.2.4.2.3" => vec![("group", Misreads("group_call_probe", "group_id", fire))],
        "10.2.2.4.3.3 b" => {
            vec![("confirm mode", announcement("confirm_mode_indication", json!(true)))]
        }
        "10.2.2.4.6.1" => vec![
            ("start time", announcement("call_start_time", json!(1_799_999_900))),
            ("call type", announcement("call_type", json!("emergency_group_call"))),
        ],
        "10.2.3.4.8.2" => vec![("counter", Has("cfg11 = 255"))],
        "10.2.3.4.8.3" => vec![any_call("group_call_emergency_end")],
        "10.2.3.4.8.5" => vec![("counter", Has("cfg12 = 255"))],
        "10.2.3.4.8.6" => vec![any_call("group_call_imminent_peril_end")],
        "11.2.2.4.2.2" | "11.2.3.4.5.2" => vec![("counter", Has("cfp1 = 255"))],
        "11.2.2.4.3.2" => vec![
            ("callee", Misreads("private_call_setup_request", "callee", radio)),
            ("ended call's ID", Has("tfp7 = \"1ms\"")),
        ],
        "11.2.2.4.4.1" => vec![(
            "mode",
            Misreads("private_call_setup_request", "commencement_mode", json!("automatic")),
        )],
        "11.2.2.4.3.3" | "11.2.2.4.4.4" => vec![("counter", Has("cfp4 = 255"))],
        "11.2.2.4.5.2" => vec![("counter", Has("cfp3 = 255"))],
        "11.2.3.4.6.2" => vec![("counter", Has("cfp6 = 255"))],
        "11.2.3.4.6.5" => vec![any_call("private_call_emergency_cancel")],
        "12.2.3.3" => vec![("not listed", Has("tfe1 = \"1ms\""))],
        "12.2.3.6" => {
            vec![("listed", Misreads("group_emergency_alert_cancel", "originating_user_id", alice))]
        }
        "7.2.3.6.9" => vec![("counter", Has("c201 = 255"))],
        "7.2.3.7.3" => vec![("counter", Has("c205 = 255"))],
        _ => Vec::new(),
    }
}

struct Test {
    name: String,
    text: String,
    team: Team,
    /// Those that a good radio takes in it.
    rows: BTreeMap<String, Seen>,
}

impl Test {
    fn new((name, text): (String, String)) -> Self {
        let team: Team = text.parse().unwrap();
        let mut radio = Radio::new(&team, 0);
        radio.take(&team);
        let rows = radio.rows;
        Self { name, text, team, rows }
    }

    fn finds(&self, fault: &Fault) -> bool {
        finds(&self.text, &self.team, fault)
    }

    /// Whether it fails with one of its rows broken.
    fn finds_a_broken_row(&self) -> bool {
        self.rows.keys().any(|row| self.finds(&Fault::LeavesOut(row.clone())))
    }
}

/// The first of the tests that fails with the fault.
fn finder(tests: &[&Test], fault: &Fault) -> String {
    let test = tests.iter().find(|test| test.finds(fault));
    test.map_or(NOT_FOUND.into(), |test| format!("`{}`", test.name))
}

/// The row's cells for being left out, for its messages, and for its guards.
fn findings(row: &str, tests: &[Test]) -> [String; 3] {
    // A test of a guard may not reach the row, but is named for its clause. Those come first.
    let clause = format!("-{}-", row.split(' ').nth(1).unwrap());
    let is_named = |test: &Test| test.name.contains(&clause);
    let is_related = |test: &&Test| is_named(test) || test.rows.contains_key(row);
    let mut related: Vec<_> = tests.iter().filter(is_related).collect();
    related.sort_by_key(|test| !is_named(test));
    let reaching: Vec<_> =
        related.iter().copied().filter(|test| test.rows.contains_key(row)).collect();

    let mut left_out = finder(&reaching, &Fault::LeavesOut(row.into()));
    if left_out != NOT_FOUND && !reaching.iter().any(|test| test.rows[row].leads) {
        left_out += " (shared)";
    }
    let sent: BTreeSet<_> = reaching.iter().flat_map(|test| &test.rows[row].sent).collect();
    let messages = sent
        .into_iter()
        .map(|&name| format!("{name}: {}", finder(&reaching, &Fault::Withholds(row.into(), name))));
    let guards = guards_of(row).into_iter();
    let guards = guards.map(|(name, fault)| format!("{name}: {}", finder(&related, &fault)));
    [left_out, messages.collect::<Vec<_>>().join("<br>"), guards.collect::<Vec<_>>().join("<br>")]
}

/// In the standard's order, in which 10.2 comes after 7.2.
fn sorted_rows() -> Vec<String> {
    let mut rows: Vec<_> = rows_in_the_machines().into_iter().collect();
    rows.sort_by_key(|row| {
        let (service, clause) = row.split_once(' ').unwrap();
        let numbers = clause.split(|letter: char| !letter.is_ascii_digit());
        let numbers: Vec<u8> = numbers.filter_map(|number| number.parse().ok()).collect();
        (service != "mcptt", service.to_owned(), clause.starts_with(char::is_alphabetic), numbers)
    });
    rows
}

/// The last column is written by hand, so it is carried over.
fn reason_in<'t>(table: &'t str, row: &str) -> &'t str {
    let line = table.lines().find(|line| line.starts_with(&format!("| {row} |")));
    let reason = line.and_then(|line| line.rsplit('|').nth(1)).map(str::trim);
    reason.filter(|reason| !reason.is_empty()).unwrap_or(NO_REASON)
}

#[test]
fn the_table_says_which_test_finds_each_broken_row() {
    let path = in_repository("radio-tests/coverage.md");
    let stored = fs::read_to_string(&path).unwrap();
    let (prose, stored_table) = stored.split_once(HEADER).unwrap();

    let tests: Vec<_> = tests().into_iter().map(Test::new).collect();
    let rows = sorted_rows();
    let mut table = String::new();
    let mut covered = 0;
    for row in &rows {
        let cells = findings(row, &tests).join(" | ");
        let has_a_gap = cells.contains(NOT_FOUND);
        let reason = if has_a_gap { reason_in(stored_table, row) } else { "" };
        table += &format!("| {row} | {cells} | {reason} |\n");
        covered += usize::from(!has_a_gap);
    }
    table += &format!(
        "\nThe tests find every one of these breaks in {covered} of the {} rows.\n",
        rows.len()
    );

    if env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(&path, format!("{prose}{HEADER}{table}")).unwrap();
    } else {
        for (stored, found) in stored_table.lines().zip(table.lines()) {
            assert_eq!(stored, found, "INSTA_UPDATE=always writes the table again");
        }
        assert_eq!(stored_table.lines().count(), table.lines().count());
    }

    let finds_nothing =
        |test: &&Test| faults_of(&test.name).is_empty() && !test.finds_a_broken_row();
    let idle: Vec<_> = tests.iter().filter(finds_nothing).map(|test| &test.name).collect();
    assert!(idle.is_empty(), "name a fault that each of these finds: {idle:?}");
}
