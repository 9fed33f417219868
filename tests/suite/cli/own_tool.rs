//! A user's `monp`, as `examples/own_tool.rs` makes it.

#[path = "../../../examples/own_tool.rs"]
#[expect(dead_code, reason = "its `main` would read this process's arguments")]
pub mod example;

use monp_cli::Tool;
use monp_core::testing::Specimens;
use monp_core::{Message, MessageSet};
use serde_json::json;

use super::{Run, monp, run_tool};

pub fn fleet(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    run_tool(&example::tool(), args, stdin)
}

/// An alert with a low battery, one with a full one, and a roster.
pub fn capture() -> Vec<u8> {
    let mut alert = fleet(&["example", "mcptt", "group_emergency_alert"], "").json().remove(0);
    let lines = [15, 100].map(|level| {
        alert["battery_level"] = json!(level);
        alert.to_string()
    });
    let run = fleet(
        &["encode", "--pcap", "-"],
        lines.concat() + &fleet(&["example", "mcptt", "roster"], "").good(),
    );
    assert_eq!(run.err, "");
    run.out
}

#[test]
fn it_makes_reads_and_draws_a_capture() {
    let decoded = fleet(&["decode", "--json"], capture()).json();
    assert_eq!(
        (&decoded[0]["type"], &decoded[0]["battery_level"]),
        (&json!("group_emergency_alert"), &json!(15))
    );
    assert_eq!(decoded[2]["members"].as_array().unwrap().len(), 2);
    assert!(fleet(&["decode"], capture()).good().contains("battery_level        15"));
    assert!(fleet(&["flow"], capture()).good().contains("MCPTT ROSTER, "));
    assert!(
        fleet(&["describe", "mcptt", "roster"], "").good().contains("members[] has seat, user_id.")
    );
    assert!(
        fleet(&["describe", "--markdown"], "")
            .good()
            .contains("| 30 | battery_level | O | TLV | 3 |")
    );
    Specimens::<example::FleetMessage>::new().assert_properties();
}

#[test]
fn only_the_stock_check_calls_its_message_malformed() {
    assert!(monp(&["check"], capture()).text().contains("error[malformed]: frame 3"));
    assert!(!fleet(&["check"], capture()).text().contains("malformed"));
}

#[test]
fn the_stock_command_skips_the_ie_and_its_json_still_opens() {
    let stock = monp(&["decode", "--json"], capture()).json();
    assert_eq!(stock[0]["skipped"][0]["hex"], "30010f");
    assert_eq!(stock[2]["error"]["kind"], "unknown_message_type");
    let run = fleet(&["encode"], stock[0].to_string());
    run.assert_complaint(0, "becomes `battery_level`");
    assert!(run.text().ends_with("30010f\n"));
}

#[test]
fn a_wrong_value_is_blamed_on_its_key() {
    let roster = r#"{"service":"mcptt","type":"roster","group_id":"g","members":[{"seat":256}]}"#;
    fleet(&["encode"], roster)
        .assert_complaint(1, "ROSTER: `members`: invalid value: integer `256`");
}

#[derive(Message)]
#[message(type = 0x01, serde)]
struct Ping;

#[derive(MessageSet)]
#[message_set(carrier = 0x7e)]
enum Carried {
    Ping(Ping),
}

#[derive(MessageSet)]
enum Bare {
    #[message_set(guest)]
    Ping(Ping),
}

#[test]
fn a_set_named_floor_takes_the_place_of_floor_control() {
    let tool = Tool::new().with::<Carried>("floor");
    let json = run_tool(&tool, &["decode", "--json", "7e01"], "").good();
    assert_eq!(json, "{\"service\":\"floor\",\"type\":\"ping\"}\n");
    assert_eq!(run_tool(&tool, &["encode"], json).good(), "7e01\n");
    assert_eq!(run_tool(&tool, &["describe", "floor"], "").good().lines().count(), 1);
    assert_eq!(run_tool(&tool, &["diff", "floor", "floor"], "").good(), "no changes\n");
    run_tool(&tool, &["decode", "--floor"], "").assert_complaint(2, "of its own");
}

#[test]
fn a_new_service_needs_octets_of_its_own() {
    let run = run_tool(&Tool::new().with::<Carried>("fleet"), &["decode", "--json", "7e01"], "");
    assert_eq!(run.good(), "{\"service\":\"fleet\",\"type\":\"ping\"}\n");
    run_tool(&Tool::new().with::<Bare>("fleet"), &["describe"], "")
        .assert_complaint(2, "start with 01");
    run_tool(&Tool::new().with::<Bare>("mcptt"), &["describe"], "").assert_complaint(2, "include");
}
