//! The console of a system without background jobs, which is the editor's until the end.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Default)]
pub(super) struct Terminal {
    is_closed: Arc<AtomicBool>,
}

impl Terminal {
    pub(super) fn open() -> Option<Self> {
        Some(Self::default())
    }

    pub(super) fn sends_signals(&self) -> bool {
        false
    }

    pub(super) fn lend(&self) -> bool {
        self.is_lent()
    }

    pub(super) fn is_lent(&self) -> bool {
        !self.is_closed()
    }

    pub(super) fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::SeqCst)
    }

    pub(super) fn close(&self) {
        self.is_closed.store(true, Ordering::SeqCst);
    }
}

pub(super) struct PatientStdin;

impl Read for PatientStdin {
    fn read(&mut self, octets: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(octets)
    }
}
