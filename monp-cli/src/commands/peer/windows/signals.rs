//! Ctrl-C, on a system without Unix's signals.

use super::input::Sender;
use super::terminal::Terminal;
use crate::console::{Failure, Outcome};

pub(super) struct Signals;

impl Signals {
    pub(super) fn block() -> Outcome<Self> {
        Ok(Self)
    }

    pub(super) fn outlives_terminal(&self) -> bool {
        false
    }

    pub(super) fn watch(self, sender: Sender, _: Option<Terminal>) -> Outcome {
        ctrlc::set_handler(move || sender.interrupt())
            .map_err(|error| Failure::Input(format!("cannot wait for Ctrl-C: {error}")))
    }
}
