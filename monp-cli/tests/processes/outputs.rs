//! Closed pipes, outputs that are also inputs, and the JUnit report's file.

use std::fs;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const MONP: &str = env!("CARGO_BIN_EXE_monp");
const GREEN: &str = "<?xml version=\"1.0\"?>\n<testsuites tests=\"1\" failures=\"0\"/>\n";

/// A folder with `a.toml` and `b.toml`, which fail because Bob never rejects.
struct Folder(TempDir);

impl Folder {
    /// Each test has a network of its own, 127.23.`net`.0.
    fn new(net: u8) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let team = format!(
            r#"until = "0.1s"
            script = "0s alice call bob\n0s expect private_call_reject"
            users.alice = {{ id = "sip:a", address = "127.23.{net}.1" }}
            users.bob = {{ id = "sip:b", address = "127.23.{net}.2" }}"#
        );
        folder.write("a.toml", &team);
        folder.write("b.toml", &team);
        folder.write("m.json", r#"{"service":"mcptt","type":"group_call_probe","group_id":"g"}"#);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.0.path().join(name)).unwrap()).into()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("monp() {{ \"$MONP\" \"$@\"; }}; {line}")]);
        command.env("MONP", MONP).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    #[track_caller]
    fn run(&self, line: &str, status: i32, said: &str) -> String {
        assert_outcome(line, self.shell(line).output().unwrap(), status, said)
    }

    /// Standard output is a pipe that has no reader.
    #[track_caller]
    fn run_unread(&self, line: &str, status: i32, said: &str) {
        let (_, writer) = std::io::pipe().unwrap();
        assert_outcome(line, self.shell(line).stdout(writer).output().unwrap(), status, said);
    }
}

#[track_caller]
fn assert_outcome(line: &str, output: Output, status: i32, said: &str) -> String {
    let err = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && err.contains(said), "{line}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
fn a_closed_pipe_changes_no_verdict_and_no_file() {
    let folder = Folder::new(1);
    folder.run_unread("monp test a.toml b.toml --radio bob --junit r.xml", 1, "");
    assert!(folder.read("r.xml").contains(r#"tests="2" failures="2" errors="0""#));

    let calls = (0..300).map(|at| format!("{at}s alice call bob\\n{at}.5s alice release bob\\n"));
    let script = format!("{}299s expect", calls.collect::<String>());
    let long = folder.read("a.toml").replace("0.1s", "300s").replace("0s expect", &script);
    folder.write("long.toml", &long);
    assert!(folder.run("monp simulate long.toml --json --pcap whole", 1, "").len() > 1 << 17);
    folder.run_unread("monp simulate long.toml --json --pcap unread", 1, "");
    folder.run("cmp whole unread", 0, "");

    folder.write("late.hex", &("01000167\n".repeat(50_000) + "0100ff\n"));
    folder.run_unread("monp decode late.hex", 1, "");
    folder.run_unread("monp decode < late.hex", 1, "");
    folder.run_unread("monp check late.hex", 1, "");
    folder.write("late.json", &(folder.read("m.json").repeat(5000) + "{}"));
    folder.run_unread("monp encode late.json", 1, "");
    folder.run_unread("monp diff mcptt mcvideo", 1, "");
    folder.run_unread("monp diff mcptt mcptt", 0, "");
}

#[test]
fn work_that_a_closed_pipe_cuts_short_is_an_error() {
    let folder = Folder::new(2);
    for line in [
        "monp simulate b.toml --pcap -",
        "monp simulate b.toml --pcap /dev/fd/3 3>&1 >/dev/null",
        "monp encode m.json --pcap -",
        "monp listen --bind 127.0.0.1:0 --count 0 --pcap -",
        "echo call bob | monp peer a.toml --as alice --for 20s --pcap heard",
        "yes 0100ff | head -n 100000 | monp check --json",
    ] {
        folder.run_unread(line, 2, "cannot write");
    }
    folder.run("monp simulate a.toml > /dev/full", 2, "No space");
    folder.run("monp simulate a.toml --pcap /dev/full", 2, "No space");
    folder.run("monp test a.toml --radio bob --junit /dev/full", 2, "No space");
}

#[test]
fn no_output_is_an_input() {
    let folder = Folder::new(3);
    folder.run("ln a.toml hard; ln -s a.toml soft; mkdir d; ln a.toml d/b.pcap", 0, "");
    for line in [
        "monp simulate - --pcap a.toml < a.toml",
        "monp simulate a.toml --pcap hard",
        "monp simulate hard --pcap soft",
        "monp simulate a.toml >> hard",
        "monp encode --pcap hard < a.toml",
        "monp peer a.toml --as bob --for 0s --pcap hard",
        "monp peer b.toml --as bob --for 0s --pcap hard < a.toml",
        "monp test a.toml --radio bob --junit new/../hard",
        "monp test b.toml --radio bob --team a.toml --pcap d",
        "monp check m.json --team a.toml >> soft",
        "monp decode < a.toml >> hard",
        "monp flow a.toml >> hard",
        "monp import a.toml >> hard",
        "monp diff mcptt a.toml >> hard",
    ] {
        folder.run(line, 2, "is the input too");
        assert_eq!(folder.read("a.toml"), folder.read("b.toml"), "{line}");
    }
    folder.run("monp diff mcptt mcptt > mcptt", 0, "");
}

#[test]
fn no_two_outputs_are_one_file() {
    let folder = Folder::new(4);
    folder.run("ln -s d/a.pcap dangling", 0, "");
    for line in [
        "monp test a.toml --radio bob --pcap d --junit d/../d/a.pcap",
        "monp test a.toml --radio bob --pcap d --junit dangling",
        "monp test a.toml --radio bob --pcap d --junit d",
        "monp test a.toml --radio bob --junit out > out",
        "monp simulate a.toml --pcap out > out",
        "monp simulate a.toml --pcap /dev/stdout",
        "monp listen --bind 127.0.0.1:0 --count 0 --pcap out > out",
    ] {
        folder.run(line, 2, "is another output too");
        assert!(!folder.has("d"), "{line}");
    }
    folder.run("monp simulate a.toml --pcap /dev/null > /dev/null", 1, "");
    folder.run("monp simulate a.toml > out 2>&1", 1, "");
    folder.run("monp encode m.json --pcap /dev/stdout > out && monp decode out", 0, "");
}

#[test]
fn a_report_replaces_only_a_report() {
    let folder = Folder::new(5);
    folder.run("monp test --radio bob --junit a.toml b.toml", 2, "not a JUnit report");
    assert_eq!(folder.read("a.toml"), folder.read("b.toml"));
    folder.run("monp test a.toml --radio bob --junit new/folder/r.xml", 1, "");
    folder.write("new/folder/r.xml", GREEN);
    folder.run("ln -s new/folder/r.xml link; monp test a.toml --radio bob --junit link", 1, "");
    assert!(folder.read("new/folder/r.xml").contains(r#"failures="1""#));
}

#[test]
fn a_run_that_cannot_start_reports_why() {
    let folder = Folder::new(6);
    folder.write("alone.toml", r#"users.bob = { id = "sip:b", address = "127.23.6.2" }"#);
    folder.run("mkdir d; ln a.toml d/a.pcap", 0, "");
    for (args, cause) in [
        ("a.toml missing.toml", "missing.toml: No such file"),
        ("a.toml --dialect klingon", "klingon"),
        ("a.toml --pcap d", "is the input too"),
        ("alone.toml", "needs a user beside the radio"),
    ] {
        folder.write("r.xml", GREEN);
        folder.run(&format!("monp test --radio bob --junit r.xml {args}"), 2, cause);
        let report = folder.read("r.xml");
        assert!(report.contains("<error") && report.contains(cause), "{report}");
    }
}

#[test]
fn a_full_disk_leaves_no_old_report_and_no_part_of_one() {
    let folder = Folder::new(7);
    folder.write("r.xml", GREEN);
    let line = "trap '' XFSZ; ulimit -f 0; monp test a.toml --radio bob --junit r.xml";
    folder.run(line, 2, "cannot write r.xml");
    assert_eq!(folder.run("ls -A", 0, ""), "a.toml\nb.toml\nm.json\n");
}

#[test]
fn a_stream_gets_one_report() {
    let folder = Folder::new(8);
    let test = "monp test a.toml b.toml --radio bob --junit";
    for line in [
        format!("{test} /dev/stdout | cat"),
        format!("{test} /dev/stdout > out; cat out"),
        format!("ln -s /dev/stdout link; {test} link | cat"),
        format!("mkfifo pipe; {test} pipe > /dev/null & timeout 30 cat pipe"),
    ] {
        let out = folder.run(&line, 0, "");
        assert_eq!(out.matches("<testsuites").count(), 1, "{out}");
        assert!(out.contains(r#"failures="2""#) && out.ends_with("</testsuites>\n"), "{out}");
    }
}
