//! What reaches the radio from other threads: typed lines, and the signal to end.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use monp_call::net::Waker;
use monp_capture::TextReader;

use super::terminal::PatientStdin;
use crate::limits;

pub(super) enum Typed {
    Line(String),
    /// Why a line, or the rest of the input, cannot be read.
    Unreadable(String),
}

impl Typed {
    pub(super) fn is_quit(&self) -> bool {
        matches!(self, Self::Line(line) if line.split('#').next().unwrap_or("").trim() == "quit")
    }
}

pub(super) struct Input {
    lines: Receiver<Typed>,
    sender: Sender,
}

#[derive(Clone)]
pub(super) struct Sender {
    lines: SyncSender<Typed>,
    is_interrupted: Arc<AtomicBool>,
    waker: Waker,
}

impl Sender {
    /// Says whether the radio still listens.
    pub(super) fn send(&self, typed: Typed) -> bool {
        self.lines.send(typed).map(|()| self.waker.wake()).is_ok()
    }

    pub(super) fn interrupt(&self) {
        self.is_interrupted.store(true, Ordering::SeqCst);
        self.waker.wake();
    }
}

impl Input {
    pub(super) fn new(waker: Waker) -> Self {
        let (lines, receiver) = sync_channel(16);
        let sender = Sender { lines, is_interrupted: Arc::default(), waker };
        Self { lines: receiver, sender }
    }

    pub(super) fn sender(&self) -> Sender {
        self.sender.clone()
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.sender.is_interrupted.load(Ordering::SeqCst)
    }

    pub(super) fn next(&self) -> Option<Typed> {
        self.lines.try_recv().ok()
    }

    /// Takes lines from standard input, until it ends.
    pub(super) fn read_stdin(&self) {
        let sender = self.sender();
        thread::spawn(move || {
            if let Err(error) = read_lines(&sender) {
                sender.send(Typed::Unreadable(format!("standard input: {error}")));
            }
        });
    }
}

fn read_lines(sender: &Sender) -> io::Result<()> {
    let mut input = TextReader::new(PatientStdin)?;
    loop {
        let mut line = Vec::new();
        let length =
            input.by_ref().take(limits::TYPED_LINE as u64 + 1).read_until(b'\n', &mut line)?;
        if length == 0 {
            return Ok(());
        }
        let typed = if length > limits::TYPED_LINE && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
            Typed::Unreadable(format!("a line is over {}", limits::mebibytes(limits::TYPED_LINE)))
        } else if let Ok(line) = String::from_utf8(line) {
            Typed::Line(line)
        } else {
            Typed::Unreadable("a line is not UTF-8".into())
        };
        if !sender.send(typed) {
            return Ok(());
        }
    }
}
