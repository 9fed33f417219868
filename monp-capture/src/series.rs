//! Several files as one capture.

use std::collections::VecDeque;
use std::fmt::{self, Debug, Formatter};
use std::io::{self, Read};
use std::ops::Range;
use std::time::SystemTime;

use crate::file::{Frames, Step};
use crate::findings::Findings;
use crate::net::{Frame, Scan};
use crate::packet::{Origin, Packet};
use crate::problem::Problem;
use crate::{Options, Reader, limits};

/// One file of a [`Series`], at its start.
pub struct Opened<'r> {
    /// Its octets.
    pub input: Box<dyn Read + 'r>,
    /// False for a pipe.
    pub can_reopen: bool,
}

/// The datagrams of several files, whose frames are merged by time. Text comes first, as given.
///
/// A file is open only while its frames are due, because a ring buffer may have thousands.
pub struct Series<'r> {
    open: Box<dyn FnMut(usize) -> io::Result<Opened<'r>> + 'r>,
    /// The files that have not been looked at.
    unseen: Range<usize>,
    text: Option<Text<'r>>,
    /// Earliest first, once all are seen.
    waiting: VecDeque<Waiting<'r>>,
    /// In the order that they became due.
    due: Vec<Head<'r>>,
    scan: Scan,
    findings: Findings,
    has_capture: bool,
    is_crowded: bool,
    has_ended: bool,
}

/// A file of text, which is being read.
struct Text<'r> {
    file: usize,
    reader: Reader<'r>,
}

/// A capture whose first frame is not yet due.
struct Waiting<'r> {
    file: usize,
    start: Option<SystemTime>,
    /// A pipe stays open.
    head: Option<Head<'r>>,
}

/// An open capture, with a copy of its next frame.
struct Head<'r> {
    file: usize,
    frames: Frames<'r>,
    origin: Origin,
    link: u16,
    data: Vec<u8>,
    missing: usize,
    can_reopen: bool,
    /// Whether the copy is yet to be used.
    has_frame: bool,
}

impl<'r> Head<'r> {
    fn new(file: usize, frames: Frames<'r>, can_reopen: bool) -> Self {
        let origin = Origin::default();
        Self {
            file,
            frames,
            origin,
            link: 0,
            data: Vec::new(),
            missing: 0,
            can_reopen,
            has_frame: false,
        }
    }

    /// Reads one record, and says whether there may be more.
    fn step(&mut self, mut report: impl FnMut(Problem)) -> bool {
        match self.frames.step() {
            Step::Frame(frame) => {
                self.origin = Origin { file: Some(self.file), ..frame.origin };
                self.link = frame.link;
                frame.data.clone_into(&mut self.data);
                self.missing = frame.missing;
                self.has_frame = true;
            }
            Step::Problem(problem) => report(problem.in_file(self.file)),
            Step::Nothing => {}
            Step::End(problem) => {
                if let Some(problem) = problem {
                    report(problem.in_file(self.file));
                }
                return false;
            }
        }
        true
    }
}

impl<'r> Series<'r> {
    /// Reads `count` files. `open` is given a file's index, which each [`Origin`] then has too.
    pub fn new(
        count: usize,
        open: impl FnMut(usize) -> io::Result<Opened<'r>> + 'r,
        options: Options,
    ) -> Self {
        Self {
            open: Box::new(open),
            unseen: 0..count,
            text: None,
            waiting: VecDeque::new(),
            due: Vec::new(),
            scan: Scan::default(),
            findings: Findings::new(options),
            has_capture: false,
            is_crowded: false,
            has_ended: false,
        }
    }

    /// Whether a pcap or pcapng file has been seen.
    pub fn has_capture(&self) -> bool {
        self.has_capture
    }

    fn step(&mut self) {
        if let Some(Text { file, reader }) = &mut self.text {
            match reader.next() {
                Some(Ok(mut packet)) => {
                    packet.origin.file = Some(*file);
                    self.findings.queue.push_back(Ok(packet));
                }
                Some(Err(problem)) => self.findings.problem(problem.in_file(*file)),
                None => self.text = None,
            }
        } else if let Some(file) = self.unseen.next() {
            self.look_at(file);
            if self.unseen.is_empty() {
                self.waiting.make_contiguous().sort_by_key(|waiting| waiting.start);
            }
        } else if let Some(index) = self.due.iter().position(|head| !head.has_frame) {
            if !self.due[index].step(|problem| self.findings.problem(problem)) {
                self.due.remove(index);
            }
        } else if !self.admit_next() {
            self.scan_earliest();
        }
    }

    /// Opens a capture. Text is set up to be read next.
    fn open_capture(&mut self, file: usize) -> Option<Head<'r>> {
        let Opened { input, can_reopen } = match (self.open)(file) {
            Ok(opened) => opened,
            Err(error) => {
                self.findings.problem(Problem::of_io(error).in_file(file));
                return None;
            }
        };
        let mut reader = Reader::with_options(input, self.findings.options.clone());
        let Some(frames) = reader.take_frames() else {
            self.text = Some(Text { file, reader });
            return None;
        };
        self.has_capture = true;
        Some(Head::new(file, frames, can_reopen))
    }

    /// Finds when a capture starts.
    fn look_at(&mut self, file: usize) {
        let Some(mut head) = self.open_capture(file) else { return };
        let mut first_problem = None;
        while !head.has_frame && first_problem.is_none() {
            let goes_on = head.step(|problem| first_problem = Some(problem));
            if !goes_on {
                self.findings.queue.extend(first_problem.map(Err));
                return;
            }
        }
        if head.can_reopen {
            // Its problems are reported when it is read again.
            while !head.has_frame && head.step(drop) {}
            self.waiting.push_back(Waiting { file, start: head.origin.time, head: None });
        } else {
            self.findings.queue.extend(first_problem.map(Err));
            self.waiting.push_back(Waiting { file, start: head.origin.time, head: Some(head) });
        }
    }

    /// Starts on the next capture, if it begins before the next frame of every other.
    fn admit_next(&mut self) -> bool {
        let Some(next) = self.waiting.front() else { return false };
        if self.due.iter().any(|head| head.origin.time <= next.start) {
            return false;
        }
        if self.due.len() == limits::OVERLAPPING_FILES {
            if !std::mem::replace(&mut self.is_crowded, true) {
                let limit = limits::OVERLAPPING_FILES;
                let why = format!(
                    "the files that overlap in time are over the limit of {limit}, so this one is \
                     read late; join them with `mergecap`"
                );
                self.findings.problem(Problem::unreadable(why).in_file(next.file));
            }
            return false;
        }
        if let Some(Waiting { file, head, .. }) = self.waiting.pop_front() {
            let head = head.or_else(|| self.open_capture(file));
            self.due.extend(head);
        }
        true
    }

    fn scan_earliest(&mut self) {
        let Some(head) = self.due.iter_mut().min_by_key(|head| head.origin.time) else {
            self.scan.finish(&mut self.findings);
            if self.has_capture {
                self.scan.note_silence(&mut self.findings);
            }
            self.findings.finish();
            self.has_ended = true;
            return;
        };
        head.has_frame = false;
        let Head { origin, link, ref data, missing, .. } = *head;
        self.scan.frame(&Frame { origin, link, data, missing }, &mut self.findings);
    }
}

impl Iterator for Series<'_> {
    type Item = Result<Packet, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.findings.queue.is_empty() && !self.has_ended {
            self.step();
        }
        self.findings.queue.pop_front()
    }
}

impl Debug for Series<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Series").field("options", &self.findings.options).finish_non_exhaustive()
    }
}

impl Debug for Opened<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Opened").field("can_reopen", &self.can_reopen).finish_non_exhaustive()
    }
}
