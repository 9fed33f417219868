//! The signals that end or suspend `peer`. One that was ignored at the start stays ignored.
//!
//! They are blocked and one thread waits for them, so no handler replaces what the parent chose.

use std::thread;

use nix::sys::signal::Signal::{self, *};
use nix::sys::signal::{SigSet, raise};

use super::input::Sender;
use super::terminal::Terminal;
use crate::console::{Failure, Outcome};

/// These end the session in good order.
const ENDING: [Signal; 3] = [SIGINT, SIGTERM, SIGHUP];

/// These do what they always do, once the terminal is as it was.
const PASSED_ON: [Signal; 8] =
    [SIGTSTP, SIGQUIT, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM];

pub(super) struct Signals {
    awaited: SigSet,
}

impl Signals {
    /// Must come before any thread starts, because a thread inherits what is blocked.
    pub(super) fn block() -> Outcome<Self> {
        let handled = ENDING.into_iter().chain(PASSED_ON);
        let ignored = ignored();
        let awaited = handled.clone().filter(|&signal| !ignored.contains(signal)).collect();
        // With SIGTTIN and SIGTTOU blocked, the terminal does not stop a background job.
        // SIGWINCH is left to the editor's thread.
        let blocked: SigSet = handled.chain([SIGTTIN, SIGTTOU, SIGWINCH]).collect();
        blocked
            .thread_block()
            .map_err(|error| Failure::Input(format!("cannot wait for Ctrl-C: {error}")))?;
        Ok(Self { awaited })
    }

    pub(super) fn outlives_terminal(&self) -> bool {
        !self.awaited.contains(SIGHUP)
    }

    pub(super) fn watch(self, sender: Sender, terminal: Option<Terminal>) -> Outcome {
        thread::spawn(move || {
            while let Ok(signal) = self.awaited.wait() {
                match &terminal {
                    _ if ENDING.contains(&signal) => sender.interrupt(),
                    Some(terminal) => terminal.release_during(|| pass_on(signal)),
                    None => pass_on(signal),
                }
            }
        });
        Ok(())
    }
}

/// Returns when the process goes on, if it does.
fn pass_on(signal: Signal) {
    let only = SigSet::from(signal);
    let _ = raise(signal).and_then(|()| only.thread_unblock());
    let _ = only.thread_block();
}

/// Linux delivers an ignored signal to a thread that waits for it. macOS and the BSDs discard it.
fn ignored() -> SigSet {
    let status = std::fs::read("/proc/self/status").unwrap_or_default();
    let mask = String::from_utf8_lossy(&status)
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok())
        .unwrap_or(0);
    Signal::iterator().filter(|&signal| (mask >> (signal as u32 - 1)) & 1 == 1).collect()
}
