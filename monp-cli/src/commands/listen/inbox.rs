//! Keeps receiving while the output is slow, and accounts for every datagram that is lost even so.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use monp_capture::Origin;
use monp_net::{Bytes, Received, Socket};

use crate::console::{Failure, Outcome};
use crate::limits;
use crate::output::capture_file::{CaptureFile, LateFile};
use crate::output::origin;

/// How often the system is asked what it has dropped.
const AUDIT: Duration = Duration::from_millis(500);

/// The memory that a waiting datagram takes beside its octets.
const OVERHEAD: usize = 256;

pub(super) enum News {
    Datagram(Origin, Bytes),
    Loss(String),
}

pub(super) struct Inbox {
    shared: Arc<Shared>,
    sockets: Vec<Arc<Socket>>,
    reported_lost: u64,
    audited: Instant,
}

struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

struct Queue {
    waiting: VecDeque<News>,
    octets: usize,
    frames: u64,
    wanted: u64,
    /// The datagrams that found no room, since that was last said.
    unshown: u64,
    capture: Option<CaptureFile<LateFile>>,
    failure: Option<Failure>,
}

impl Inbox {
    /// Starts a thread for each socket. They end with the process.
    pub(super) fn start(
        sockets: &[Arc<Socket>],
        count: Option<u64>,
        capture: Option<CaptureFile<LateFile>>,
    ) -> Self {
        let queue = Queue {
            waiting: VecDeque::new(),
            octets: 0,
            frames: 0,
            wanted: count.unwrap_or(u64::MAX),
            unshown: 0,
            capture,
            failure: None,
        };
        let shared = Arc::new(Shared { queue: Mutex::new(queue), changed: Condvar::new() });
        for socket in sockets {
            let socket = socket.clone();
            let shared = shared.clone();
            std::thread::spawn(move || shared.receive_from(&socket));
        }
        Self { shared, sockets: sockets.into(), reported_lost: 0, audited: Instant::now() }
    }

    /// Waits for what happens next. It is none after the last datagram that was wanted.
    pub(super) fn next(&mut self) -> Outcome<Option<News>> {
        loop {
            if self.audited.elapsed() >= AUDIT
                && let Some(loss) = self.audit()
            {
                return Ok(Some(loss));
            }
            let mut queue = self.shared.lock();
            if let Some(news) = queue.take() {
                return Ok(Some(news));
            }
            if queue.is_over() {
                let failure = queue.failure.take();
                drop(queue);
                return failure.map_or_else(|| Ok(self.audit()), Err);
            }
            drop(self.shared.changed.wait_timeout(queue, AUDIT));
        }
    }

    fn audit(&mut self) -> Option<News> {
        self.audited = Instant::now();
        let total =
            Socket::lost_by_all(self.sockets.iter().map(Arc::as_ref)).max(self.reported_lost);
        let lost = total - std::mem::replace(&mut self.reported_lost, total);
        (lost > 0).then(|| {
            News::Loss(format!(
                "{lost} datagrams were lost: they came faster than they could be taken"
            ))
        })
    }
}

impl Shared {
    fn receive_from(&self, socket: &Socket) {
        loop {
            let received =
                socket.recv().map_err(|error| Failure::reading(socket.local_addr(), &error));
            let mut queue = self.lock();
            if !queue.is_over() {
                queue.failure = received.and_then(|received| queue.add(received)).err();
            }
            self.changed.notify_one();
            if queue.is_over() {
                // So that it stays over once the failure is taken.
                queue.wanted = queue.frames;
                return;
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Queue {
    fn is_over(&self) -> bool {
        self.frames >= self.wanted || self.failure.is_some()
    }

    fn add(&mut self, received: Received) -> Outcome {
        self.frames += 1;
        let mut origin = origin::of_received(&received);
        origin.frame = Some(self.frames);
        // The file comes first, so that it has everything, shown or not.
        let written = match &mut self.capture {
            Some(capture) => capture.write(&origin, &received.octets)?,
            None => Ok(()),
        };
        if self.octets > limits::WAITING {
            self.unshown += 1;
            return Ok(());
        }
        let unshown = self.unshown_news();
        self.waiting.extend(unshown);
        if let Err(why) = written {
            self.waiting.push_back(News::Loss(not_captured(&origin, &why)));
        }
        self.octets += received.octets.len() + OVERHEAD;
        self.waiting.push_back(News::Datagram(origin, received.octets));
        Ok(())
    }

    fn take(&mut self) -> Option<News> {
        let news = self.waiting.pop_front().or_else(|| self.unshown_news());
        if let Some(News::Datagram(_, octets)) = &news {
            self.octets -= octets.len() + OVERHEAD;
        }
        news
    }

    fn unshown_news(&mut self) -> Option<News> {
        let count = std::mem::take(&mut self.unshown);
        if count == 0 {
            return None;
        }
        let fate = if self.capture.is_some() { "are only in the capture" } else { "were lost" };
        let limit = limits::mebibytes(limits::WAITING);
        Some(News::Loss(format!(
            "{count} datagrams {fate}: the output was read too slowly, and {limit} was waiting"
        )))
    }
}

pub(super) fn not_captured(origin: &Origin, why: &str) -> String {
    format!("frame {} is not in the capture: {why}", origin.frame.unwrap_or_default())
}
