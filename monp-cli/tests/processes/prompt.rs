//! `monp peer` on a pseudo-terminal, under a shell with job control. It needs `setsid` and `timeout`.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::UdpSocket;
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, killpg};
use nix::sys::termios::{LocalFlags, tcgetattr};
use nix::unistd::tcgetpgrp;
use tempfile::TempDir;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

const NO_CALLS: &str = "no calls and no alerts";

struct Terminal {
    shell: Child,
    keyboard: File,
    pieces: Receiver<String>,
    unread: String,
    modes_at_start: LocalFlags,
    address: String,
    _folder: TempDir,
}

impl Terminal {
    /// Runs a script, in which `$PEER` plays Alice. Each test has a `host` of its own.
    fn run(host: u8, script: &str) -> Self {
        crate::signals::stop_ignoring();
        let [_, _, high, low] = std::process::id().to_be_bytes();
        let address = format!("127.{}.{low}.{host}", high | 1);
        let folder = TempDir::new().unwrap();
        let team =
            format!("users.alice = {{ id = 'sip:alice@example.org', address = '{address}' }}");
        fs::write(folder.path().join("team.toml"), team).unwrap();
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_monp"), folder.path().join("monp")).unwrap();
        let terminal = nix::pty::openpty(None, None).unwrap();
        let modes_at_start = tcgetattr(&terminal.slave).unwrap().local_flags;
        let shell = Command::new("setsid")
            .args([
                "-c",
                "sh",
                "-c",
                &format!("ulimit -c 0; set -m; {script}; echo \"status $?.\"; read _"),
            ])
            .current_dir(&folder)
            .env("PEER", "./monp peer team.toml --as alice --for 60s")
            .env("TERM", "xterm")
            .stdin(terminal.slave.try_clone().unwrap())
            .stdout(terminal.slave.try_clone().unwrap())
            .stderr(terminal.slave)
            .spawn()
            .unwrap();
        let keyboard = File::from(terminal.master);
        let mut screen = keyboard.try_clone().unwrap();
        let (sender, pieces) = mpsc::channel();
        thread::spawn(move || {
            let mut piece = [0; 1024];
            while let Ok(length @ 1..) = screen.read(&mut piece) {
                let _ = sender.send(String::from_utf8_lossy(&piece[..length]).into_owned());
            }
        });
        Self {
            shell,
            keyboard,
            pieces,
            unread: String::new(),
            modes_at_start,
            address,
            _folder: folder,
        }
    }

    /// Waits until the radio listens and the editor has the terminal.
    fn at_prompt(host: u8, script: &str) -> Self {
        let mut terminal = Self::run(host, script);
        terminal.shows("listening on");
        terminal.shows("alice> ");
        assert!(!terminal.is_as_at_start());
        terminal
    }

    fn types(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Reads on until just after these words.
    #[track_caller]
    fn shows(&mut self, words: &str) {
        loop {
            if let Some(start) = self.unread.find(words) {
                self.unread.drain(..start + words.len());
                return;
            }
            match self.pieces.recv_timeout(PATIENCE) {
                Ok(piece) => self.unread += &piece,
                Err(_) => panic!("{words:?} is not in {:?}", self.unread),
            }
        }
    }

    #[track_caller]
    fn radio_hears(&mut self) {
        let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
        sender.send_to(b"\x01\x00", (&self.address[..], 8809)).unwrap();
        self.shows("a bad datagram from");
    }

    fn signal_foreground(&self, signal: Signal) {
        killpg(tcgetpgrp(&self.keyboard).unwrap(), signal).unwrap();
    }

    fn is_as_at_start(&self) -> bool {
        tcgetattr(&self.keyboard).unwrap().local_flags == self.modes_at_start
    }

    #[track_caller]
    fn ends_with(&mut self, status: i32) {
        self.shows(&format!("status {status}."));
        assert!(self.is_as_at_start());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.shell.kill();
        let _ = self.shell.wait();
    }
}

#[test]
fn every_line_of_a_paste_is_run() {
    let mut terminal = Terminal::at_prompt(100, "$PEER");
    terminal.types(&format!("{}help\rquit\r", "calls\r".repeat(2000)));
    for _ in 0..2000 {
        terminal.shows(NO_CALLS);
    }
    terminal.shows("TARGET is a group or a user");
    terminal.ends_with(0);
}

#[test]
fn the_radio_runs_while_the_editor_waits_for_a_key() {
    let mut terminal = Terminal::at_prompt(101, "$PEER");
    terminal.types("calls\r");
    terminal.shows(NO_CALLS);
    // After one Tab, the editor waits for a second.
    terminal.types("re\t");
    terminal.shows("\x07");
    terminal.radio_hears();
    terminal.types("\t");
    terminal.shows("release");
    terminal.types("\x12");
    terminal.shows("reverse-i-search");
    terminal.radio_hears();
    terminal.types("\x03");
    terminal.ends_with(0);
}

#[test]
fn no_signal_leaves_the_terminal_raw() {
    for (signal, status) in [
        (Signal::SIGTERM, 0),
        (Signal::SIGHUP, 0),
        (Signal::SIGQUIT, 128 + Signal::SIGQUIT as i32),
        (Signal::SIGUSR1, 128 + Signal::SIGUSR1 as i32),
    ] {
        let mut terminal = Terminal::at_prompt(102, "$PEER");
        terminal.signal_foreground(signal);
        terminal.ends_with(status);
    }
}

#[test]
fn signals_that_were_ignored_stay_ignored() {
    let mut terminal = Terminal::at_prompt(103, "trap '' HUP INT; $PEER");
    terminal.signal_foreground(Signal::SIGHUP);
    terminal.signal_foreground(Signal::SIGINT);
    for _ in 0..3 {
        terminal.types("calls\r");
        terminal.shows(NO_CALLS);
        terminal.radio_hears();
    }
    terminal.signal_foreground(Signal::SIGTERM);
    terminal.ends_with(0);
}

#[test]
fn a_suspended_peer_gives_the_terminal_back_and_keeps_the_line() {
    let mut terminal =
        Terminal::at_prompt(104, "$PEER; echo suspended; read _; bg; echo behind; read _; fg");
    terminal.types("cal");
    terminal.shows("alice> cal");
    terminal.types("\x1a");
    terminal.shows("suspended");
    assert!(terminal.is_as_at_start());
    terminal.types("\r");
    terminal.shows("behind");
    terminal.radio_hears();
    assert!(terminal.is_as_at_start());
    terminal.types("\r");
    terminal.shows("alice> cal");
    terminal.types("ls\rquit\r");
    terminal.shows(NO_CALLS);
    terminal.ends_with(0);
}

#[test]
fn in_the_background_it_runs_and_takes_commands_after_fg() {
    // The second has no prompt, because its output is not the terminal.
    for script in
        ["stty tostop; $PEER & read _; stty -tostop; fg", "$PEER --json >log & read _; fg"]
    {
        let mut terminal = Terminal::run(105, script);
        terminal.shows("listening on");
        terminal.radio_hears();
        terminal.types("\rcalls\rquit\r");
        terminal.shows(NO_CALLS);
        terminal.ends_with(0);
    }
}

#[test]
fn it_runs_under_timeout() {
    // In a script, `timeout` moves to a background group. It passes a SIGTERM on.
    let script = "set +m; timeout 60 $PEER </dev/tty & read _; kill $!; wait $!";
    let mut terminal = Terminal::run(106, script);
    terminal.shows("listening on");
    terminal.radio_hears();
    assert!(terminal.is_as_at_start());
    terminal.types("\r");
    terminal.ends_with(0);
}
