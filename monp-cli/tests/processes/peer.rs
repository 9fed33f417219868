//! `monp peer` from a pipe. Its teams have no groups, so all stays on loopback; `.ci/peers` has the rest.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::UdpSocket;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use assert_cmd::cargo::cargo_bin_cmd;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::TempDir;

/// An address that no other test has, because the port is fixed.
fn address(host: u8) -> String {
    let [_, _, high, low] = std::process::id().to_be_bytes();
    format!("127.{}.{low}.{host}", high | 1)
}

fn team(first_host: u8) -> TempDir {
    let folder = TempDir::new().unwrap();
    let [alice, bob] = [first_host, first_host + 1].map(address);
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
        crate::signals::stop_ignoring();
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

    fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
    }

    /// Returns once the radio's loop has come round to a command.
    #[track_caller]
    fn answers(&mut self) {
        self.types(b"cal\n");
        self.complains("did you mean");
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
fn has_line(stream: impl Read, words: &str) -> bool {
    BufReader::with_capacity(1, stream).lines().any(|line| line.unwrap().contains(words))
}

impl Drop for Peer {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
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
    alice.signal(Signal::SIGINT);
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

fn send_bad(host: u8, length: usize, count: usize) {
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    for _ in 0..count {
        sender.send_to(&vec![0; length], (address(host), 8809)).unwrap();
    }
}

fn rest(stream: Option<impl Read>) -> String {
    std::io::read_to_string(stream.unwrap()).unwrap()
}

#[test]
fn a_call_is_answered_while_no_one_reads_the_output_or_the_capture() {
    let folder = team(40);
    let pipe = folder.path().join("pipe");
    nix::unistd::mkfifo(&pipe, nix::sys::stat::Mode::S_IRWXU).unwrap();
    let mut bob = Peer::start(folder.path(), "--as bob --pcap pipe");
    // Each stream gets more than a pipe holds.
    bob.types("help\ncal\n".repeat(3000).as_bytes());
    let padding = format!("#{}\n", "-".repeat(1000)).repeat(200);
    bob.types(padding.as_bytes());
    let mut alice = Peer::start(folder.path(), "--as alice --script");
    alice.shows("is in the call with bob");

    bob.types(b"quit\n");
    let errors = bob.0.stderr.take();
    let errors = std::thread::spawn(|| rest(errors));
    let capture = std::thread::spawn(|| std::fs::read(pipe).unwrap());
    assert_eq!(rest(bob.0.stdout.take()).matches("TARGET is a group").count(), 3000);
    assert_eq!(errors.join().unwrap().matches("did you mean").count(), 3000);
    assert!(bob.0.wait().unwrap().success());
    let decoded = cargo_bin_cmd!("monp")
        .args(["decode", "--json"])
        .write_stdin(capture.join().unwrap())
        .assert();
    assert!(String::from_utf8_lossy(&decoded.get_output().stdout).contains("private_call_accept"));
}

#[test]
fn records_beyond_the_limit_are_dropped_and_counted() {
    const ASKED: usize = 40_000;
    let folder = team(50);
    let mut alice = Peer::start(folder.path(), "--as alice");
    alice.types("help\n".repeat(ASKED).as_bytes());
    alice.complains("records are being dropped");
    alice.answers();
    alice.types(b"quit\n");
    let shown = rest(alice.0.stdout.take()).matches("TARGET is a group").count();
    let count = format!("monp: {} records were dropped", ASKED - shown);
    alice.complains(&count);
    assert_eq!(alice.0.wait().unwrap().code(), Some(1));
}

#[test]
fn a_signal_ends_it_though_the_reader_has_stopped() {
    let folder = team(60);
    let mut alice = Peer::start(folder.path(), "--as alice");
    alice.types("help\n".repeat(1000).as_bytes());
    alice.answers();
    alice.signal(Signal::SIGTERM);
    assert_eq!(alice.0.wait().unwrap().code(), Some(1));
    alice.complains("records were dropped");
}

#[test]
fn a_flood_of_bad_datagrams_is_folded() {
    let folder = team(70);
    let mut alice = Peer::start(folder.path(), "--as alice --json");
    send_bad(70, 2, 100);
    for _ in 0..100 {
        alice.shows(r#""event":"received""#);
    }
    alice.types(b"quit\n");
    let complaints = rest(alice.0.stderr.take());
    let count_in = |line: &str| match line.split(' ').nth(1).unwrap() {
        "a" => 1,
        count => count.parse().unwrap(),
    };
    assert_eq!(complaints.lines().map(count_in).sum::<u32>(), 100, "{complaints}");
    assert!(complaints.contains("more bad datagrams"), "{complaints}");
    assert!(alice.0.wait().unwrap().success());
}

#[test]
fn lost_datagrams_make_the_status_1() {
    let folder = team(80);
    let mut alice = Peer::start(folder.path(), "--as alice");
    alice.signal(Signal::SIGSTOP);
    send_bad(80, 60_000, 1000);
    alice.signal(Signal::SIGCONT);
    alice.types(b"quit\n");
    alice.complains("were lost");
    assert_eq!(alice.0.wait().unwrap().code(), Some(1));
}

#[test]
fn audio_goes_from_the_microphone_of_the_talker_to_the_loudspeaker_of_the_other() {
    let folder = team(200);
    let file = folder.path().join("team.toml");
    let team = std::fs::read_to_string(&file).unwrap();
    std::fs::write(file, team.replace("settings = {", "settings = { floor_control = true,"))
        .unwrap();
    let loudspeaker = UdpSocket::bind((address(202), 0)).unwrap();
    loudspeaker.set_read_timeout(Some(std::time::Duration::from_secs(20))).unwrap();
    let hear = || {
        let mut packet = [0; 100];
        let length = loudspeaker.recv(&mut packet).unwrap();
        packet[..length].to_vec()
    };
    let audio_in = format!("{}:5004", address(202));
    let audio_out = format!("--audio-out {}", loudspeaker.local_addr().unwrap());
    let mut bob = Peer::start(folder.path(), &format!("--as bob --pcap bob.pcap {audio_out}"));
    let alice_args = format!("--as alice --script --audio-in {audio_in} {audio_out}");
    let mut alice = Peer::start(folder.path(), &alice_args);
    alice.shows("talks in the call with bob");
    loudspeaker.send_to(b"\x80\xc8RTCP, and no audio", &audio_in).unwrap();
    loudspeaker.send_to(b"\x80\x63\0\x09\0\0\0\0SSRCspoken", &audio_in).unwrap();
    assert_eq!(&hear()[12..], b"spoken");
    bob.shows("alice has the floor");
    bob.types(b"talk alice\n");
    bob.shows("is denied");

    // Bob has no microphone, so he sends empty frames.
    alice.types(b"over bob\n");
    bob.shows("the floor is free");
    bob.types(b"talk alice\n");
    let [first, second] = [hear(), hear()];
    assert_eq!((first.len(), first[1], second[1]), (12, 0x80 | 99, 99));
    let capture = std::fs::read(folder.path().join("bob.pcap")).unwrap();
    for kept in [&b"spoken"[..], b"MCPT"] {
        assert!(capture.windows(kept.len()).any(|octets| octets == kept));
    }
}
