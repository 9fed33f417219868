//! `monp test` and `monp send` as processes, on loopback.

use std::fs;
use std::net::UdpSocket;
use std::path::Path;
use std::process::Output;
use std::time::Duration;

const MONP: &str = env!("CARGO_BIN_EXE_monp");

fn monp(folder: &Path, args: &[&str], input: &[u8]) -> Output {
    assert_cmd::Command::new(MONP)
        .current_dir(folder)
        .args(args)
        .write_stdin(input)
        .output()
        .unwrap()
}

/// Each test has a network of its own, 127.22.`net`.0.
fn write_test(folder: &Path, name: &str, net: u8, script: &str) {
    let file = format!(
        r#"until = "1.5s"
        script = '''{script}'''
        users.alice = {{ id = "sip:a", address = "127.22.{net}.1" }}
        users.bob = {{ id = "sip:b", address = "127.22.{net}.2" }}"#
    );
    fs::write(folder.join(name), file).unwrap();
}

#[test]
fn a_peer_passes_one_test_and_fails_another() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_test(
        folder,
        "good.toml",
        1,
        "0s bob call alice\n0s expect private_call_setup_request --from bob --within 1.5s",
    );
    write_test(
        folder,
        "<bad>.toml",
        1,
        "0s alice call bob\n0s expect private_call_reject --from bob",
    );
    let operator = format!("'{MONP}' peer \"$MONP_TEST\" --as bob");
    let flags =
        ["--radio", "bob", "--operator", &operator, "--junit", "report.xml", "--pcap", "captures"];
    let run = monp(folder, &[&["test", "good.toml", "<bad>.toml"], &flags[..]].concat(), b"");
    let out = String::from_utf8(run.stdout).unwrap();
    assert!(out.starts_with("running 2 tests\ntest good ... ok\ntest <bad> ... FAILED\n"), "{out}");
    assert!(out.contains("instead there was private_call_accept from bob to alice"), "{out}");
    assert_eq!(run.status.code(), Some(1));

    let report = fs::read_to_string(folder.join("report.xml")).unwrap();
    assert!(report.contains(r#"tests="2" failures="1" errors="0""#), "{report}");
    assert!(report.contains(r#"name="&lt;bad&gt;""#), "{report}");
    let decoded = monp(folder, &["decode", "--json", "captures/good.pcap"], b"").stdout;
    assert!(String::from_utf8(decoded).unwrap().contains("private_call_accept"));
}

#[test]
fn nothing_passes_without_a_radio_or_an_operator() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_test(folder, "call.toml", 2, "0s alice call bob");
    write_test(
        folder,
        "silence.toml",
        2,
        "0s bob call alice\n0s expect private_call_reject --count 0",
    );
    let silence = "0s expect private_call_reject --count 0";
    write_test(folder, "refused.toml", 2, &format!("0s alice release bob\n{silence}"));
    write_test(folder, "later.toml", 2, &format!("1s bob call alice\n{silence}"));
    for (args, status, said) in [
        (&["call.toml"][..], 1, "the radio was never heard at 127.22.2.2"),
        (&["silence.toml", "--operator", "exit 3"], 1, "the operator failed"),
        (&["later.toml", "--operator", "echo ready"], 1, "had ended before `call alice`"),
        (&["refused.toml"], 1, "no command of the script sent anything"),
        (&["silence.toml"], 2, "no one is there to work the radio"),
    ] {
        let run = monp(folder, &[&["test", "--radio", "bob"], args].concat(), b"");
        let text = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
        assert!(text.contains(said), "{text}");
        assert_eq!(run.status.code(), Some(status), "{text}");
    }
}

#[test]
fn peer_names_the_lines_that_it_does_not_play() {
    let folder = tempfile::tempdir().unwrap();
    write_test(folder.path(), "team.toml", 3, "0s drop private_call_accept\n0s bob call alice");
    let run = monp(
        folder.path(),
        &["peer", "team.toml", "--as", "alice", "--script", "--for", "0s"],
        b"",
    );
    let said = String::from_utf8(run.stderr).unwrap();
    assert!(said.contains("`0s drop private_call_accept`") && !said.contains("bob call"), "{said}");
}

#[test]
fn send_takes_plain_octets() {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    let to = socket.local_addr().unwrap().to_string();
    for (args, input, datagrams) in [
        (&["01", "00ff"][..], &b""[..], &[&[1, 0, 0xff][..]][..]),
        (&[], b"\n0100ff\r\n02 0000 03\n", &[&[1, 0, 0xff], &[2, 0, 0, 3]]),
        (&["--raw"], b"01", &[b"01"]),
    ] {
        let run = monp(Path::new("."), &[&["send", "--to", &to], args].concat(), input);
        assert!(run.status.success(), "{run:?}");
        for datagram in datagrams {
            let mut buffer = [0; 16];
            let length = socket.recv(&mut buffer).unwrap();
            assert_eq!(&buffer[..length], *datagram);
        }
    }
}

/// Runs `test.toml` against a peer that reads `own.toml`, and gives the status and the output.
fn test_a_peer(folder: &Path, flags: &[&str]) -> (Option<i32>, String) {
    let operator = format!("'{MONP}' peer own.toml --as bob --script");
    let args = ["test", "test.toml", "--radio", "bob", "--operator", &operator, "--junit", "r.xml"];
    let run = monp(folder, &[&args, flags].concat(), b"");
    (run.status.code(), String::from_utf8([run.stdout, run.stderr].concat()).unwrap())
}

#[test]
fn a_finding_fails_a_test_unless_it_is_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let ack = r#"{"service":"mcptt","type":"private_call_release_ack","call_id":7,"caller":"sip:a","callee":"sip:b"}"#;
    write_test(folder, "own.toml", 4, &format!("0.5s bob send alice {ack}"));
    write_test(folder, "test.toml", 4, "0s expect private_call_release_ack --within 1.5s");
    let (status, said) = test_a_peer(folder, &[]);
    assert!(status == Some(1) && said.contains("error[unasked]"), "{said}");
    let (status, said) = test_a_peer(folder, &["--allow", "unasked"]);
    assert!(status == Some(0) && !said.contains("unasked"), "{said}");
}

#[test]
fn a_floor_is_played_and_captured_or_else_skipped() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let script = "0s alice call bob\n0.5s bob talk alice
        0.5s expect floor_request --from bob\n0.5s expect floor_deny --from alice";
    write_test(folder, "test.toml", 5, script);
    let test = fs::read_to_string(folder.join("test.toml")).unwrap();
    fs::write(folder.join("test.toml"), format!("needs = ['floor_control']\n{test}")).unwrap();
    write_test(folder, "lab.toml", 5, "");
    let lab = fs::read_to_string(folder.join("lab.toml")).unwrap();
    fs::write(folder.join("own.toml"), format!("settings.floor_control = true\n{lab}")).unwrap();

    let (status, said) = test_a_peer(folder, &["--pcap", "."]);
    assert!(status == Some(0) && said.contains("1 passed"), "{said}");
    let octets = fs::read(folder.join("test.pcap")).unwrap();
    assert!(octets.windows(4).any(|name| name == b"MCPT"));
    assert!(octets.windows(4).any(|ports| ports == [0xc0, 0, 0xc0, 0]), "RTP at port 49152");

    let (status, said) = test_a_peer(folder, &["--team", "lab.toml"]);
    assert!(status == Some(0) && said.contains("0 passed; 0 failed; 1 skipped"), "{said}");
    let report = fs::read_to_string(folder.join("r.xml")).unwrap();
    assert!(report.contains(r#"<skipped message="needs floor control"#), "{report}");
}
