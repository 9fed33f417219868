//! `listen`, `send` and `decode` on sockets and pipes: a kill, a slow reader and a closed pipe.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::UdpSocket;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;

const PROBE: &str = r#"{"service":"mcvideo","type":"group_call_probe","group_id":"g"}"#;
const PATIENCE: Duration = Duration::from_secs(30);

fn spawn(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_monp"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// A channel, so that waiting for a line can time out.
fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = channel();
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
    std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    receiver
}

struct Listener {
    process: Child,
    address: String,
    lines: Receiver<String>,
}

impl Listener {
    fn start(args: &[&str]) -> Self {
        let mut process = spawn(&[&["listen", "--json", "--bind", "127.0.0.1:0"], args].concat());
        let out = process.stdout.take().unwrap();
        let err = process.stderr.take().unwrap();
        let mut listener = Self { process, address: String::new(), lines: lines(out) };
        let ready = lines(err).recv_timeout(PATIENCE).unwrap();
        listener.address = ready.strip_prefix("listening on ").unwrap().into();
        listener
    }

    fn send(&self, json: &str) -> assert_cmd::assert::Assert {
        cargo_bin_cmd!("monp").args(["send", "--to", &self.address]).write_stdin(json).assert()
    }

    fn line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).unwrap()
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn listen_prints_each_datagram_as_it_arrives() {
    let mut listener = Listener::start(&["--count", "3"]);
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    sender.send_to(b"", &listener.address).unwrap();
    let line = listener.line();
    let source = sender.local_addr().unwrap().to_string();
    assert!(line.contains("truncated") && line.contains(&source), "{line}");

    listener.send(PROBE).success();
    assert!(listener.line().ends_with(&PROBE[1..]));
    // A message that UDP cannot hold does not stop the next.
    listener
        .send(&format!("{}\n{PROBE}", PROBE.replace("\"g\"", &format!("{:?}", "g".repeat(65_535)))))
        .code(1);
    assert!(listener.line().starts_with(r#"{"frame":3,"#));
    assert_eq!(listener.process.wait().unwrap().code(), Some(1));
}

#[test]
fn the_capture_is_whole_after_a_kill() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("heard.pcap").display().to_string();
    let decode = || cargo_bin_cmd!("monp").args(["decode", "--json", &path]).assert().success();

    drop(Listener::start(&["--pcap", &path]));
    decode().stdout("");

    let listener = Listener::start(&["--pcap", &path]);
    listener.send(&format!("{PROBE}\n{PROBE}")).success();
    let shown = format!("{}\n{}\n", listener.line(), listener.line());
    let port = listener.address.rsplit(':').next().unwrap().to_owned();
    drop(listener);
    cargo_bin_cmd!("monp")
        .args(["decode", "--json", &path, "--port", &port])
        .assert()
        .success()
        .stdout(shown);

    let kept = fs::read(&path).unwrap();
    drop(Listener::start(&["--pcap", &path]));
    assert_eq!(fs::read(&path).unwrap(), kept, "a run that heard nothing replaced the file");
}

#[test]
fn send_has_no_default_destination() {
    let run = cargo_bin_cmd!("monp").arg("send").write_stdin(PROBE).assert().code(2);
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("--to"));
}

#[test]
fn a_live_pipe_is_shown_as_it_comes() {
    let mut process = spawn(&["decode", "--json"]);
    let shown = lines(process.stdout.take().unwrap());
    writeln!(process.stdin.as_mut().unwrap(), "1681000167").unwrap();
    let line = shown.recv_timeout(PATIENCE);
    assert!(process.wait().unwrap().success());
    assert_eq!(line.unwrap(), PROBE);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut process = spawn(&["decode"]);
    drop(process.stdout.take());
    // The command may end before it has read all of this.
    let _ = process.stdin.as_mut().unwrap().write_all("01000167\n".repeat(100_000).as_bytes());
    let output = process.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

/// Sends this many probes, slowly enough for a receiver that keeps reading.
fn flood(address: &str, count: usize) {
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    for sent in 1..=count {
        sender.send_to(&[&b"\x01\x03\xe8"[..], &[b'g'; 1000]].concat(), address).unwrap();
        if sent % 20 == 0 {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

#[test]
fn a_slow_reader_gets_every_datagram_with_its_time_of_arrival() {
    let mut process = spawn(&["listen", "--json", "--bind", "127.0.0.1:0", "--count", "3000"]);
    let complaints = lines(process.stderr.take().unwrap());
    flood(complaints.recv_timeout(PATIENCE).unwrap().strip_prefix("listening on ").unwrap(), 3000);
    std::thread::sleep(Duration::from_millis(300));
    let read_from = jiff::Timestamp::now();
    let shown = lines(process.stdout.take().unwrap());
    let last = (0..3000).map_while(|_| shown.recv_timeout(PATIENCE).ok()).last().unwrap();
    let _ = process.kill();
    process.wait().unwrap();
    let last: serde_json::Value = serde_json::from_str(&last).unwrap();
    assert_eq!(last["frame"], 3000, "{:?}", complaints.try_recv());
    assert!(last["time"].as_str().unwrap().parse::<jiff::Timestamp>().unwrap() < read_from);
}

#[test]
#[cfg(target_os = "linux")]
fn datagrams_that_the_system_dropped_are_reported() {
    let mut process = spawn(&["listen", "--json", "--bind", "127.0.0.1:0"]);
    let complaints = lines(process.stderr.take().unwrap());
    let _shown = lines(process.stdout.take().unwrap());
    let ready = complaints.recv_timeout(PATIENCE).unwrap();
    let signal = |name: &str| {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", process.id())]).status().unwrap()
    };
    signal("STOP");
    flood(ready.strip_prefix("listening on ").unwrap(), 8000);
    signal("CONT");
    let complaint = complaints.recv_timeout(PATIENCE);
    process.kill().unwrap();
    process.wait().unwrap();
    assert!(complaint.unwrap().contains("datagrams were lost"));
}

#[test]
fn listen_takes_no_address_that_another_program_has() {
    let other = monp_net::Socket::bind(([127, 0, 0, 1], 0)).unwrap();
    let address = other.local_addr().to_string();
    let output = spawn(&["listen", "--bind", &address]).wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(
        complaint.contains(&format!("cannot listen on {address}: it is in use")),
        "{complaint}"
    );
    assert_eq!(output.status.code(), Some(2));
}
