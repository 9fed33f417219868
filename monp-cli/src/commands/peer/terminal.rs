//! The terminal on standard input, which `peer` uses only while it is in the foreground.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::signal::{SigSet, Signal, kill};
use nix::sys::termios::{LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::{Pid, dup2_stdin, getpgrp, tcgetpgrp};

/// How often a background job looks whether it has come to the foreground. No signal says so.
const GLANCE: Duration = Duration::from_millis(100);

/// Lends the terminal to the editor, and takes it back.
///
/// The editor cannot be told to stop, and sets the modes of standard input whenever it likes.
/// So standard input is the null device while the terminal is not the editor's.
#[derive(Clone)]
pub(super) struct Terminal(Arc<Shared>);

struct Shared {
    device: OwnedFd,
    null: File,
    is_controlling: bool,
    state: Mutex<State>,
}

struct State {
    /// The modes to restore, while the editor has the terminal.
    lent_with: Option<Termios>,
    is_closed: bool,
}

impl Terminal {
    pub(super) fn open() -> Option<Self> {
        let device = io::stdin().as_fd().try_clone_to_owned().ok()?;
        Some(Self(Arc::new(Shared {
            is_controlling: tcgetpgrp(&device).is_ok(),
            device,
            null: File::open("/dev/null").ok()?,
            state: Mutex::new(State { lent_with: None, is_closed: false }),
        })))
    }

    /// Whether Ctrl-C and Ctrl-Z can reach this process as signals.
    pub(super) fn sends_signals(&self) -> bool {
        self.0.is_controlling
    }

    /// Waits for the foreground, and lends the terminal to this thread. It is false once closed.
    pub(super) fn lend(&self) -> bool {
        let _ = SigSet::from(Signal::SIGWINCH).thread_unblock();
        loop {
            let mut state = self.lock();
            if state.is_closed {
                return false;
            }
            if !self.0.is_controlling || tcgetpgrp(&self.0.device) == Ok(getpgrp()) {
                if state.lent_with.is_none() {
                    state.lent_with = tcgetattr(&self.0.device).ok();
                }
                return state.lent_with.is_some() && dup2_stdin(&self.0.device).is_ok();
            }
            state.lent_with = None;
            drop(state);
            thread::sleep(GLANCE);
        }
    }

    pub(super) fn is_lent(&self) -> bool {
        self.lock().lent_with.is_some() && !is_anothers(&self.0.device)
    }

    pub(super) fn is_closed(&self) -> bool {
        self.lock().is_closed
    }

    /// Gives the terminal back as it was, while the process is suspended or killed.
    pub(super) fn release_during(&self, absence: impl FnOnce()) {
        let mut state = self.lock();
        self.release(&mut state);
        absence();
        // This ends the editor's wait for a key, so that it asks for the terminal again.
        let _ = kill(Pid::this(), Signal::SIGWINCH);
    }

    /// Gives the terminal back as it was, for good.
    pub(super) fn close(&self) {
        let mut state = self.lock();
        state.is_closed = true;
        self.release(&mut state);
    }

    fn release(&self, state: &mut State) {
        let _ = dup2_stdin(&self.0.null);
        // A shell takes the terminal as soon as a parent of ours stops, and may have set modes of its own.
        let is_as_editor_left_it = |now: Termios| !now.local_flags.contains(LocalFlags::IEXTEN);
        if let Some(modes) = state.lent_with.take()
            && (!is_anothers(&self.0.device)
                || tcgetattr(&self.0.device).is_ok_and(is_as_editor_left_it))
        {
            let _ = tcsetattr(&self.0.device, SetArg::TCSANOW, &modes);
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn is_anothers(device: impl AsFd) -> bool {
    tcgetpgrp(device).is_ok_and(|foreground| foreground != getpgrp())
}

/// Standard input. If that is a terminal, a read from the background waits for the foreground.
pub(super) struct PatientStdin;

impl Read for PatientStdin {
    fn read(&mut self, octets: &mut [u8]) -> io::Result<usize> {
        loop {
            match io::stdin().read(octets) {
                Err(error)
                    if error.raw_os_error() == Some(Errno::EIO as i32)
                        && tcgetpgrp(io::stdin()).is_ok() =>
                {
                    thread::sleep(GLANCE);
                }
                outcome => return outcome,
            }
        }
    }
}
