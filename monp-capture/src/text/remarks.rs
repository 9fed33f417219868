//! The lines that were not read just as they stand. They are named once, at the end of the input.

use std::collections::BTreeMap;

use crate::findings::Findings;
use crate::problem::Severity;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    Joined,
    NotJoined,
    Frame,
    NotFrame,
    Split,
    Repeat,
    Picked,
    NoDump,
    NoOctets,
}

#[derive(Default)]
pub(super) struct Remarks(BTreeMap<Remark, LineNumbers>);

impl Remarks {
    pub(super) fn add(&mut self, remark: Remark, line: u64) {
        self.0.entry(remark).or_default().add(line);
    }

    /// Reports them all. Lines that were passed over are an error if nothing else was found.
    pub(super) fn report(&self, is_empty: bool, findings: &mut Findings) {
        if is_empty && self.0.is_empty() {
            findings.summarise(Severity::Note, "there are no messages");
        }
        for (remark, numbers) in &self.0 {
            let is_error = is_empty && matches!(remark, Remark::NoDump | Remark::NoOctets);
            let severity = if is_error { Severity::Unreadable } else { Severity::Note };
            findings.summarise(severity, remark.sentence(numbers));
        }
    }
}

impl Remark {
    fn sentence(self, numbers: &LineNumbers) -> String {
        let lines = numbers.name();
        let is_one = numbers.is_one();
        match self {
            Self::Joined => format!(
                "joined the wrapped hex that starts at {lines}; `--format hex` reads each line by \
                 itself"
            ),
            Self::NotJoined => format!(
                "the hex that starts at {lines} may be wrapped, but each line was read by itself; \
                 `--format wrapped` joins lines up to a blank one"
            ),
            Self::Frame => format!(
                "took the octets at {lines} for a whole frame; `--format hex` or `--format dump` \
                 reads them as a message"
            ),
            Self::NotFrame => format!(
                "the octets at {lines} may be a whole frame, but were read as a message; \
                 `--format frames` reads the datagram in them"
            ),
            Self::Split => format!(
                "took a dump for a stream, with a new message at {lines}; `--format dump` keeps it \
                 whole"
            ),
            Self::Repeat => {
                format!("passed over the reassembled data at {lines}, which repeats earlier frames")
            }
            Self::Picked => format!(
                "picked the message out of other text at {lines}; `--format hex` takes only lines \
                 that are all hex, and takes them whole"
            ),
            Self::NoDump if is_one => format!("{lines} is in no dump, and was passed over"),
            Self::NoDump => format!("{lines} are in no dump, and were passed over"),
            Self::NoOctets if is_one => format!("{lines} has no octets, and was passed over"),
            Self::NoOctets => format!("{lines} have no octets, and were passed over"),
        }
    }
}

/// How many lines are named.
const NAMED: usize = 8;

/// Some lines of the input, to be named in one sentence.
#[derive(Default)]
pub(super) struct LineNumbers {
    count: u64,
    first_lines: Vec<u64>,
}

impl LineNumbers {
    pub(super) fn add(&mut self, line: u64) {
        self.count += 1;
        if self.first_lines.len() < NAMED {
            self.first_lines.push(line);
        }
    }

    pub(super) fn is_one(&self) -> bool {
        self.count == 1
    }

    pub(super) fn name(&self) -> String {
        let numbers: Vec<_> = self.first_lines.iter().map(u64::to_string).collect();
        let numbers = numbers.join(", ");
        match self.count - self.first_lines.len() as u64 {
            _ if self.is_one() => format!("line {numbers}"),
            0 => format!("lines {numbers}"),
            more => format!("lines {numbers} and {more} more"),
        }
    }
}
