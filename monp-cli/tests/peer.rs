//! `monp peer` from a pipe. Its teams have no groups, so all stays on loopback; `.ci/peers` has the rest.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Write};
use std::net::UdpSocket;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

/// An address that no other test has, because the port is fixed.
fn address(host: u8) -> String {
    let [_, _, high, low] = std::process::id().to_be_bytes();
    format!("127.{}.{low}.{host}", high | 1)
}

fn team(first_host: u8) -> TempDir {
    let (folder, [alice, bob]) =
        (TempDir::new().unwrap(), [first_host, first_host + 1].map(address));
    let file = format!(
        "script = '0s alice call bob'\nsettings = {{ tfp1 = '200ms', cfp1 = 50, tfp4 = '200ms', cfp4 = 50 }}\n\
         users.alice = {{ id = 'sip:alice', address = '{alice}' }}\nusers.bob = {{ id = 'sip:bob', address = '{bob}' }}"
    );
    std::fs::write(folder.path().join("team.toml"), file).unwrap();
    folder
}

struct Peer(Child);

impl Peer {
    fn start(folder: &Path, args: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_monp"));
        command
            .current_dir(folder)
            .args(["peer", "team.toml", "--for", "60s"])
            .args(args.split(' '));
        let mut peer = Self(
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        );
        peer.complains("listening on 127.");
        peer
    }

    fn types(&mut self, lines: &[u8]) {
        self.0.stdin.as_mut().unwrap().write_all(lines).unwrap();
    }

    #[track_caller]
    fn shows(&mut self, words: &str) {
        assert!(has_line(self.0.stdout.as_mut().unwrap(), words), "{words}");
    }

    #[track_caller]
    fn complains(&mut self, words: &str) {
        assert!(has_line(self.0.stderr.as_mut().unwrap(), words), "{words}");
    }
}

/// Reads no further than that line. `--for` ends the wait.
fn has_line(stream: impl std::io::Read, words: &str) -> bool {
    BufReader::with_capacity(1, stream).lines().any(|line| line.unwrap().contains(words))
}

impl Drop for Peer {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn a_call_is_released_on_ctrl_c_and_captured_despite_a_kill() {
    let folder = team(10);
    let mut bob = Peer::start(folder.path(), "--as bob --json --pcap bob.pcap");
    drop(bob.0.stdin.take());
    let mut alice = Peer::start(folder.path(), "--as alice --script");
    alice.shows("is in the call with bob");
    alice.types(b"calls\n");
    alice.shows("call with bob: connected");
    bob.shows(r#""event":"received","from":"alice""#);
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", alice.0.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(alice.0.wait().unwrap().success());
    bob.shows(r#""cause":"released_by_peer""#);
    drop(bob);
    let verdict =
        cargo_bin_cmd!("monp").current_dir(&folder).args(["check", "bob.pcap"]).assert().success();
    assert!(String::from_utf8_lossy(&verdict.get_output().stdout).contains("released by 127."));
}

#[test]
fn what_is_wrong_is_reported_and_it_goes_on() {
    let folder = team(20);
    let mut alice = Peer::start(folder.path(), "--as alice");
    UdpSocket::bind("127.0.0.1:0").unwrap().send_to(b"\x01\x00", (address(20), 8809)).unwrap();
    alice.complains("a bad datagram from 127.0.0.1");
    alice.types(b"cal bob\r\n\xff\n\n# nothing\nrelease bob\nhelp\n");
    alice.complains("did you mean `call`?");
    alice.complains("not UTF-8");
    alice.shows("refused: ");
    alice.shows("remote-push USER TARGET");

    let second = cargo_bin_cmd!("monp")
        .current_dir(&folder)
        .args(["peer", "team.toml", "--as", "alice", "--for", "1s"])
        .assert()
        .code(2);
    assert!(String::from_utf8_lossy(&second.get_output().stderr).contains("port 8809 is in use"));
    alice.types(b"quit\n");
    assert!(alice.0.wait().unwrap().success());
}

#[test]
fn two_peers_hold_a_call_in_a_dialect() {
    let folder = team(30);
    let mut bob = Peer::start(folder.path(), "--as bob --json --dialect ns3");
    let mut alice = Peer::start(folder.path(), "--as alice --script --dialect ns3");
    bob.shows(
        r#""message":{"dialect":"ns3","service":"mcptt","type":"private_call_setup_request""#,
    );
    alice.shows("is in the call with bob");
}
