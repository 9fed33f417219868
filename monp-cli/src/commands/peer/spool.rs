//! A queue before a writer that may block, so that the radio never waits for a reader.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::mem;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use monp_call::net::Waker;

use crate::limits;

/// The memory that a waiting record takes beside its octets.
const OVERHEAD: usize = 64;

/// Room beyond the limit for the lines that tell of a loss.
const RESERVE: usize = 2 << 20;

/// Records are written whole and in order, or dropped whole and counted.
#[derive(Clone, Default)]
pub(super) struct Spool(Arc<Shared>);

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    filled: Condvar,
    emptied: Condvar,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Box<[u8]>>,
    /// The memory of the records that wait, and of the one that is being written.
    size: usize,
    /// Lasts until half of the room is free, so that there are few gaps.
    is_full: bool,
    dropped: usize,
    is_broken: bool,
    failure: Option<io::Error>,
}

impl Spool {
    /// Starts a thread that ends with the process. It wakes the radio when a gap ends or a write fails.
    pub(super) fn start(
        waker: Waker,
        mut write: impl FnMut(&[u8]) -> io::Result<()> + Send + 'static,
    ) -> Self {
        let spool = Self::default();
        let handle = spool.clone();
        thread::spawn(move || {
            let error = loop {
                let record = spool.next();
                if let Err(error) = write(&record) {
                    break error;
                }
                let mut queue = spool.lock();
                queue.size -= record.len() + OVERHEAD;
                if queue.is_full && queue.size <= limits::WAITING / 2 {
                    queue.is_full = false;
                    waker.wake();
                }
                if queue.size == 0 {
                    spool.0.emptied.notify_all();
                }
            };
            *spool.lock() = Queue { is_broken: true, failure: Some(error), ..Queue::default() };
            spool.0.emptied.notify_all();
            waker.wake();
        });
        handle
    }

    pub(super) fn push(&self, record: &[u8]) {
        let mut queue = self.lock();
        queue.is_full |= queue.size > limits::WAITING;
        if queue.is_full {
            queue.dropped += 1;
        } else {
            self.add(queue, record);
        }
    }

    /// Adds a line about a loss, for which even a full queue has room.
    pub(super) fn push_notice(&self, line: &[u8]) {
        let queue = self.lock();
        if queue.size < limits::WAITING + RESERVE {
            self.add(queue, line);
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.lock().is_full
    }

    /// How many records the gap that has just ended took.
    pub(super) fn take_dropped(&self) -> usize {
        let mut queue = self.lock();
        if queue.is_full { 0 } else { mem::take(&mut queue.dropped) }
    }

    pub(super) fn take_failure(&self) -> Option<io::Error> {
        self.lock().failure.take()
    }

    /// Says whether nothing is left to write, after waiting this long at most.
    pub(super) fn is_empty_within(&self, patience: Duration) -> bool {
        let waited =
            self.0.emptied.wait_timeout_while(self.lock(), patience, |queue| queue.size > 0);
        waited.unwrap_or_else(PoisonError::into_inner).0.size == 0
    }

    /// Counts all that is not written yet as dropped.
    pub(super) fn abandon(&self) {
        let mut queue = self.lock();
        let waiting = mem::take(&mut queue.waiting);
        queue.size -= waiting.iter().map(|record| record.len() + OVERHEAD).sum::<usize>();
        queue.dropped += waiting.len() + usize::from(queue.size > 0);
        queue.is_full = false;
    }

    fn add(&self, mut queue: MutexGuard<'_, Queue>, record: &[u8]) {
        if !queue.is_broken {
            queue.size += record.len() + OVERHEAD;
            queue.waiting.push_back(record.into());
            self.0.filled.notify_one();
        }
    }

    fn next(&self) -> Box<[u8]> {
        let mut queue = self.lock();
        loop {
            match queue.waiting.pop_front() {
                Some(record) => return record,
                None => queue = self.0.filled.wait(queue).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.0.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Each write is one record.
impl Write for Spool {
    fn write(&mut self, record: &[u8]) -> io::Result<usize> {
        self.push(record);
        Ok(record.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
