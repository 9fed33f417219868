use serde_json::{Value, json};

use super::monp;

fn probe(group: &str) -> Value {
    json!({"service": "mcptt", "type": "group_call_probe", "group_id": group})
}

fn edited(service: &str, message: &str, edits: Value) -> String {
    let mut example = monp(&["example", service, message], "").json().remove(0);
    example.as_object_mut().unwrap().extend(edits.as_object().unwrap().clone());
    example.to_string()
}

#[test]
fn objects_arrays_and_lines_may_be_compact_or_indented() {
    let a = probe("{");
    let b = probe("\"");
    let unindented = format!("{a:#}\n{b:#}").replace("  ", "");
    let array = json!([a, b]);
    for input in [
        format!("{a}\n{b}\n"),
        format!("{a}{b}"),
        format!("{a:#}\r\n\r\n# b\r{b:#}"),
        format!("{array}"),
        format!("{array:#}"),
        unindented,
    ] {
        assert_eq!(monp(&["encode"], &input).good(), "0100017b\n01000122\n", "{input}");
    }
    assert_eq!(monp(&["encode", "--raw"], a.to_string()).out, b"\x01\x00\x01{");
    monp(&["encode"], "[]").assert_complaint(0, "no messages");
}

#[test]
fn broken_json_loses_no_other_message() {
    let a = probe("a");
    let b = probe("b");
    for broken in [
        "{\"service\":",
        "{\"service\":\"mc",
        "{\"a\":1",
        "{\"a\":[1,",
        "{\"a\":1,}",
        "{'a':1}",
        "01000161",
        "{\"a\":1,\"a\":2}",
        "{",
    ] {
        let run = monp(&["encode"], format!("{a}\n{broken}\n{b}\n{a}\n"));
        assert_eq!(run.text(), "01000161\n01000162\n01000161\n", "{broken}");
        run.assert_complaint(2, "standard input, line 2: ");
        assert_eq!(run.err.lines().count(), 1, "{}", run.err);
    }
    let run = monp(&["encode"], format!("{:#}", json!([a, b, a])).replace("\"b\"", "\"b"));
    assert_eq!(run.text(), "01000161\n01000161\n");
    run.assert_complaint(2, "line 10: this is not valid JSON");
}

#[test]
fn a_broken_array_is_reported() {
    let a = probe("a");
    monp(&["encode"], format!("[{a},")).assert_complaint(2, "the array is not closed");
    monp(&["encode"], format!("[{a} {a}]")).assert_complaint(2, "a comma is missing");
    monp(&["encode"], "[1]").assert_complaint(2, "expected a JSON object");
}

#[test]
fn a_bad_message_names_its_key_and_stops_no_other() {
    for (edits, words) in [
        (
            json!({"calee": "b"}),
            "unknown key `calee`; private_call_reject allows call_id, reason, caller, callee, service",
        ),
        (json!({"call_id": 65536}), "`call_id`: invalid value: integer `65536`"),
        (
            json!({"reason": "sleepy"}),
            "`reason`: unknown variant `sleepy`, expected one of `reject`",
        ),
        (json!({"caller": {"hex": "6"}}), "`caller`: `hex` must be pairs"),
        (json!({"caller": ""}), "caller: the value is 0 octets long"),
        (json!({"service": 1}), "`service` must be there"),
        (json!({"bare": true}), "MCPTT has no carrier"),
        (json!({"skipped": [{"hex": "x"}]}), "`skipped`"),
        (json!({"src": "192.0.2.1"}), "`src` must be like"),
    ] {
        let run = monp(
            &["encode"],
            format!("{}\n{}", edited("mcptt", "private_call_reject", edits), probe("a")),
        );
        run.assert_complaint(1, words);
        assert_eq!(run.text(), "01000161\n");
    }
    monp(&["encode"], r#"{"service":"mcptt","type":"group_call_probe"}"#)
        .assert_complaint(1, "missing field `group_id`");
    monp(&["encode"], monp(&["decode", "--json", "00"], "").out)
        .assert_complaint(1, "did not decode");
}

#[test]
fn a_time_may_be_rfc_3339() {
    let encode = |time| {
        monp(
            &["encode"],
            edited("mcptt", "group_call_announcement", json!({"call_start_time": time})),
        )
    };
    assert_eq!(
        encode(json!("2026-01-15T10:30:00+01:00")).good(),
        encode(json!(1_768_469_400)).good()
    );
    for bad in ["2026-01-15", "2026-01-15T09:30:00", "1969-12-31T23:59:59.5Z"] {
        encode(json!(bad)).assert_complaint(1, "`call_start_time` must be");
    }
}

#[test]
fn bare_is_obeyed() {
    let encode = |bare| {
        monp(&["encode"], edited("mcvideo", "video_push_trying_response", json!({"bare": bare})))
            .good()
    };
    assert_eq!((encode(false), encode(true)), ("16951234\n".into(), "951234\n".into()));
}

#[test]
fn a_legacy_code_page_is_named_as_the_cause() {
    monp(&["encode"], b"{\n\"group_id\":\"Pr\xe9fecture\"}")
        .assert_complaint(2, "line 2: this is not UTF-8");
}

#[test]
fn a_skipped_double_cannot_take_the_place_of_a_deleted_field() {
    let mut alert = monp(&["decode", "--json", "11 000167 000161 00016f 78000178 78000179"], "")
        .json()
        .remove(0);
    assert!(monp(&["encode"], alert.to_string()).good().ends_with("7800017878000179\n"));
    alert.as_object_mut().unwrap().remove("user_location");
    let run = monp(&["encode"], alert.to_string());
    run.assert_complaint(1, "`skipped` has an IE that would become `user_location`");
    assert_eq!(run.text(), "");
}
