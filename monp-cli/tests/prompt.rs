//! `monp peer` on a terminal.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

#[test]
fn a_pasted_line_is_run_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let team = folder.path().join("team.toml");
    fs::write(&team, "users.alice = { id = 'sip:alice@example.org', address = '127.0.78.1' }")
        .unwrap();
    let terminal = nix::pty::openpty(None, None).unwrap();
    let mut peer = Command::new(env!("CARGO_BIN_EXE_monp"))
        .args(["peer", team.to_str().unwrap(), "--as", "alice"])
        .env("TERM", "xterm")
        .stdin(terminal.slave.try_clone().unwrap())
        .stdout(terminal.slave.try_clone().unwrap())
        .stderr(terminal.slave)
        .spawn()
        .unwrap();
    let mut keyboard = File::from(terminal.master);
    let mut screen = keyboard.try_clone().unwrap();
    let (sender, pieces) = mpsc::channel();
    thread::spawn(move || {
        let mut piece = [0; 1024];
        while let Ok(length @ 1..) = screen.read(&mut piece) {
            let _ = sender.send(String::from_utf8_lossy(&piece[..length]).into_owned());
        }
    });
    let mut seen = String::new();
    let mut shows = |words: &str| {
        while !seen.contains(words) {
            let Ok(piece) = pieces.recv_timeout(Duration::from_secs(20)) else { return false };
            seen += &piece;
        }
        true
    };

    let answered = shows("alice> ")
        && keyboard.write_all(b"calls\r").is_ok()
        && shows("no calls and no alerts");
    peer.kill().unwrap();
    peer.wait().unwrap();
    assert!(answered, "{seen:?}");
}
