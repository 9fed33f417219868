//! The frames of a pcap or pcapng stream. Only the fields that are needed are read, so no other can
//! spoil a file.

mod format;
mod interface;
mod pcap;
mod pcapng;
mod stream;

use crate::findings::Findings;
use crate::input::Input;
use crate::net::{Frame, Scan};
use crate::packet::Origin;
use crate::problem::{Problem, Severity};
use format::Format;
use stream::{Stop, Stream};

/// Whether the octets start with a capture's magic number.
pub(crate) fn has_magic(octets: &[u8]) -> bool {
    octets.starts_with(&pcapng::MAGIC) || pcap::variant(octets).is_some()
}

/// The same with the field after it, which text cannot have by chance.
pub(crate) fn has_header(octets: &[u8]) -> bool {
    match octets.get(..12) {
        Some([_, _, _, _, 2, 0, 4, 0, ..] | [_, _, _, _, 0, 2, 0, 4, ..]) => has_magic(octets),
        Some(header) => header.starts_with(&pcapng::MAGIC) && pcapng::order(header).is_some(),
        None => false,
    }
}

/// What one record of the file is.
enum Record<'r> {
    Frame(Frame<'r>),
    /// A frame whose record is damaged, in a file that can be read on.
    BadFrame(String),
    /// The same for a record that is no frame.
    Bad(String),
    /// A whole record of a kind that nobody has defined.
    Unknown(String),
    /// No packet, but Wireshark gives it a frame number.
    Numbered,
    Other,
}

/// What reading one record gave.
pub(crate) enum Step<'r> {
    Frame(Frame<'r>),
    Problem(Problem),
    Nothing,
    /// The file has ended, early if there is a problem.
    End(Option<Problem>),
}

/// The numbered frames of one file.
pub(crate) struct Frames<'r> {
    stream: Stream<'r>,
    format: Format,
    /// Also the number of the current frame.
    count: u64,
}

impl Frames<'_> {
    /// Reads one record.
    pub(crate) fn step(&mut self) -> Step<'_> {
        let before = self.count;
        if let Err(stop) = self.stream.begin_record() {
            return Step::End(explain(stop, self.stream.record_start(), before));
        }
        let start = self.stream.record_start();
        let record = match self.format.next(&mut self.stream) {
            Ok(record) => record,
            Err(stop) => return Step::End(explain(stop, start, before)),
        };
        if matches!(record, Record::Frame(_) | Record::BadFrame(_) | Record::Numbered) {
            self.count += 1;
        }
        match record {
            Record::Frame(mut frame) => {
                frame.origin.frame = Some(self.count);
                Step::Frame(frame)
            }
            Record::BadFrame(why) => {
                let origin = Origin { frame: Some(self.count), ..Origin::default() };
                let why = format!("its record is damaged: {why}");
                Step::Problem(Problem::new(Severity::Loss, why).at(&origin))
            }
            Record::Bad(why) => {
                Step::Problem(Problem::new(Severity::Loss, damage(start, before, &why)))
            }
            Record::Unknown(what) => {
                Step::Problem(Problem::new(Severity::Note, placed(start, before, &what)))
            }
            Record::Numbered | Record::Other => Step::Nothing,
        }
    }
}

fn damage(start: u64, frames: u64, why: &str) -> String {
    format!("the capture is damaged {}", placed(start, frames, why))
}

fn placed(start: u64, frames: u64, what: &str) -> String {
    format!("at octet {start}, after frame {frames}: {what}")
}

/// What is wrong, if reading stopped in the record at octet `start`.
fn explain(stop: Stop, start: u64, frames: u64) -> Option<Problem> {
    match stop {
        Stop::End => None,
        Stop::CutOff { end } => Some(Problem::new(
            Severity::Loss,
            format!("the capture is cut off at octet {end}, after frame {frames}"),
        )),
        Stop::Damaged(why) => Some(Problem::unreadable(damage(start, frames, &why))),
        Stop::Unsupported(why) if start == 0 => Some(Problem::unreadable(why)),
        Stop::Unsupported(why) => Some(Problem::unreadable(placed(start, frames, &why))),
        Stop::Failed(problem) => Some(problem),
    }
}

/// The datagrams of one file.
pub(crate) struct Capture<'r> {
    pub(crate) frames: Frames<'r>,
    scan: Scan,
}

impl<'r> Capture<'r> {
    pub(crate) fn new(input: Input<'r>) -> Self {
        let frames = Frames { stream: Stream::new(input), format: Format::Unknown, count: 0 };
        Self { frames, scan: Scan::default() }
    }

    /// Reads one record, and says whether there may be more.
    pub(crate) fn step(&mut self, findings: &mut Findings) -> bool {
        match self.frames.step() {
            Step::Frame(frame) => self.scan.frame(&frame, findings),
            Step::Problem(problem) => findings.problem(problem),
            Step::Nothing => {}
            Step::End(problem) => {
                self.scan.finish(findings);
                if problem.is_none() || self.scan.frames > 0 {
                    self.scan.note_silence(findings);
                }
                if let Some(problem) = problem {
                    findings.problem(problem);
                }
                return false;
            }
        }
        true
    }
}
