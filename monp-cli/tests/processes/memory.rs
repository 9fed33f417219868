//! Any input inside the stated limits runs in 128 MiB of address space, and a team file in 512.

use assert_cmd::Command;

const MIB: usize = 1 << 20;

#[track_caller]
fn assert_runs(args: &str, expected: i32, input: impl Into<Vec<u8>>) {
    assert_runs_in(128, args, expected, input);
}

#[track_caller]
fn assert_runs_in(mebibytes: usize, args: &str, expected: i32, input: impl Into<Vec<u8>>) {
    let limit = mebibytes * 1024;
    let script = format!("ulimit -v {limit}; exec \"$0\" {args} >/dev/null 2>&1");
    let mut command = Command::new("sh");
    let run = command.args(["-c", &script, env!("CARGO_BIN_EXE_monp")]).write_stdin(input).ok();
    let status = run.map_or_else(|error| error.as_output().unwrap().status, |output| output.status);
    assert_eq!(status.code(), Some(expected), "{args}: {status}");
}

fn block(kind: u32, body: &[u8]) -> Vec<u8> {
    let length = (12 + body.len() as u32).to_le_bytes();
    [&kind.to_le_bytes(), &length[..], body, &length].concat()
}

#[test]
fn millions_of_pcapng_options() {
    let options = [1, 0, 0, 0].repeat(4 * MIB - 16);
    let section =
        block(0x0a0d_0d0a, &[&b"M<+\x1a\x01\0\0\0\0\0\0\0\0\0\0\0"[..], &options].concat());
    let [interface, packet] = [(1, 8), (6, 20)]
        .map(|(kind, fields)| block(kind, &[&vec![0; fields], &options[..]].concat()));
    assert_runs("decode", 0, [section, interface, packet].concat());
}

#[test]
fn json_of_many_small_values() {
    let head = r#"{"service":"mcdata","type":"data_payload","number_of_payloads":1"#;
    for (key, item) in [
        ("payloads", r#"{"a":{"a":{"a":[0]}}},"#),
        ("warning", "[[0]],"),
        ("skipped", r#"{"hex":"80"},"#),
    ] {
        let items = item.repeat((4 * MIB - 200) / item.len());
        assert_runs("encode", 1, format!(r#"{head},"{key}":[{}]}}"#, items.trim_end_matches(',')));
    }
}

#[test]
fn a_long_literal() {
    assert_runs("decode", 2, format!("[{}]", "1,".repeat(2 * MIB - 2)));
}

#[test]
fn a_long_line_of_a_log() {
    assert_runs("decode", 1, format!("rx {}", "80 ".repeat(MIB)));
}

#[test]
fn long_messages() {
    assert_runs("decode --json", 2, format!("01000161{}", "80".repeat(2 * MIB - 8)));
    assert_runs("decode --raw", 0, [&b"\x01\x00\x01a"[..], &vec![0x80; MIB - 4]].concat());
}

#[test]
fn a_capture_of_ever_new_users_and_calls() {
    let mut capture = monp_capture::Writer::new(Vec::new());
    let mut origin = monp_capture::Origin::default();
    for index in 0..60_000_u32 {
        let id = [&[0, 70][..], format!("{index:070}").as_bytes()].concat();
        let [_, _, high, low] = index.to_be_bytes();
        let payload = match index % 3 {
            0 => [&[0x02, high, low, 1, 0x27, 0x10][..], &[0; 10], &id, &id, &id, &id].concat(),
            1 => [&[0x08, high, low, 0, 5][..], &id, b"\0\x01b", &id].concat(),
            _ => [&[0x01][..], &id].concat(),
        };
        origin.src = Some(([10, 0, high, low], 8809).into());
        origin.dst = Some(([10, 1, 0, 1], 8809).into());
        capture.write(&origin, &payload).unwrap();
    }
    assert_runs("check", 1, capture.finish().unwrap());
}

#[test]
fn a_team_file_of_many_small_values() {
    assert_runs_in(512, "simulate -", 2, format!("a = [{}]", "1,".repeat(490_000)));
}
