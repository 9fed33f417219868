use super::monp;

const MIB: usize = 1 << 20;
const PROBE: &str = r#"{"service":"mcptt","type":"group_call_probe","group_id":"a"}"#;

#[test]
fn a_long_line_is_refused_and_the_next_is_read() {
    let run = monp(&["decode", "--json"], format!("{}\n01000161", "0".repeat(4 * MIB + 1)));
    run.assert_complaint(2, "line 1: the line is over the limit of 4 MiB");
    assert_eq!(run.text().trim(), PROBE);
}

#[test]
fn a_long_message_is_refused() {
    monp(&["decode", "--raw"], vec![1; MIB + 1]).assert_complaint(2, "over the limit of 1 MiB");
    monp(&["decode"], "00000000  01 00\n*\nfffffff0  00\n")
        .assert_complaint(2, "line 3: the dump is over the limit of 1 MiB");
}

#[test]
fn blanks_and_comments_between_json_count_as_text_passed_over() {
    let filler = format!("  \n#{}\n", "x".repeat(MIB)).repeat(64);
    let run = monp(&["encode"], format!("{PROBE}\n{filler}{PROBE}"));
    run.assert_complaint(2, "giving up: no next message within the limit of 64 MiB");
    assert_eq!(run.text(), "01000161\n");
}

#[test]
fn large_or_deep_json_is_refused_and_the_next_is_read() {
    let too_large = "the JSON is over the limit of 4 MiB";
    let too_deep = "the JSON nests deeper than the limit of 16";
    for (json, why) in [
        (format!(r#"{{"sdp":"{}"}}"#, "a".repeat(4 * MIB)), too_large),
        (PROBE.replace(r#""a""#, &format!("{:?}", "a".repeat(5 * MIB))), too_large),
        (format!(r#"{{"sdp":{}"#, "[".repeat(100_000)), too_deep),
        (r#"{"a":"#.repeat(9999), too_deep),
    ] {
        let run = monp(&["encode"], format!("{json}\n{PROBE}"));
        run.assert_complaint(2, why);
        assert_eq!(run.text(), "01000161\n");
    }
}
