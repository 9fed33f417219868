use super::monp;

#[test]
fn controls_are_escaped_and_read_back_to_the_same_octets() {
    for control in ['\u{7f}', '\u{80}', '\u{9b}', '\u{61c}', '\u{200f}', '\u{202e}', '\u{2066}'] {
        let id = format!("é\\{control}\"😀");
        let octets = [&[1, 0, id.len() as u8], id.as_bytes()].concat();
        let json = monp(&["decode", "--json", "--raw"], &octets).good();
        assert!(!json.contains(control), "{json:?}");
        assert_eq!(monp_tests::hex(monp(&["encode"], json).good().trim()), octets);
    }
    let json = monp(&["decode", "--json", "010005c3a9e280ae"], "").good();
    assert!(json.ends_with("\"group_id\":\"é\\u202e\"}\n"), "{json}");
}

#[test]
fn records_are_escaped_too() {
    let team = r#"
        script = "0s alice alert fire"
        groups.fire = { id = "sip:\u202efire", address = "233.252.0.1" }
        users.alice = { id = "sip:\u009b\u007falice", address = "192.0.2.10" }
        users.bob = { id = "sip:bob", address = "192.0.2.20" }
    "#;
    let json = monp(&["simulate", "--json", "-"], team).good();
    assert!(json.is_ascii() && !json.contains('\u{7f}'), "{json:?}");
    assert!(json.contains(r"sip:\u202efire"), "{json}");
}

#[test]
fn skipped_ies_and_faults_have_their_keys_in_order() {
    let run = monp(&["decode", "--json", "--lenient"], "01000161 2101ff 80 22\n0b00\n");
    insta::assert_snapshot!(run.text(), @r#"
    {"service":"mcptt","type":"group_call_probe","group_id":"a","skipped":[{"offset":4,"hex":"2101ff"},{"offset":7,"hex":"80"}],"warning":{"kind":"truncated","field":null,"offset":8,"text":"GROUP CALL PROBE at offset 8: the input is cut off: 1 octet needed, 0 present"}}
    {"error":{"kind":"truncated","field":"call_id","offset":1,"text":"PRIVATE CALL REJECT: call_id at offset 1: the input is cut off: 2 octets needed, 1 present"},"hex":"0b00"}
    "#);
}
