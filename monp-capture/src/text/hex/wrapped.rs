//! Lines of hex that may be one message, wrapped by a tool. A log that cuts its messages at a fixed
//! length looks much the same, so it is not enough that the lines decode together.

use crate::findings::Findings;
use crate::text::sink::frame;

/// The octets per line of `od`, `xxd -p`, and hex folded at a usual width.
const WIDTHS: [usize; 9] = [8, 12, 16, 24, 30, 32, 36, 40, 64];

/// The most octets that are held back. No datagram has more.
const LONGEST: usize = 1 << 16;

/// The most octets that are changed, one at a time, to see whether the decoder minds.
const TRIES: usize = 64;

/// Neighbouring lines of one width, and perhaps a shorter last one. None is a message.
pub(crate) struct Run {
    pub(crate) first_line: u64,
    width: usize,
    pub(crate) octets: Vec<u8>,
}

impl Run {
    pub(crate) fn begin(first_line: u64, octets: &[u8]) -> Option<Self> {
        let width = octets.len();
        WIDTHS.contains(&width).then(|| Self { first_line, width, octets: octets.to_vec() })
    }

    /// Takes the next line, if it fits.
    pub(crate) fn push(&mut self, octets: &[u8]) -> bool {
        let fits = octets.len() <= self.width;
        if fits {
            self.octets.extend(octets);
        }
        fits
    }

    pub(crate) fn has_ended(&self) -> bool {
        !self.octets.len().is_multiple_of(self.width) || self.octets.len() >= LONGEST
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.octets.chunks(self.width)
    }

    /// Whether the lines are surely one message or one frame.
    pub(crate) fn is_one(&self, findings: &Findings) -> bool {
        self.octets.len() > self.width
            && ((findings.is_message(&self.octets) && !self.swallows_a_line(findings))
                || (frame::is_certain(&self.octets) && self.ends_with_its_packet()))
    }

    /// Whether a user who is told that the lines may be one could be right to think so.
    pub(crate) fn may_be_one(&self, findings: &Findings) -> bool {
        let starts_with_text = |line: &[u8]| line.iter().take(8).all(u8::is_ascii_graphic);
        self.octets.len() > self.width
            && (findings.is_message(&self.octets) || self.lines().skip(1).any(starts_with_text))
    }

    /// Whether no line is left over behind the frame, where it would pass for padding.
    fn ends_with_its_packet(&self) -> bool {
        let before_last_line = (self.octets.len() - 1) / self.width * self.width;
        !frame::is_certain(&self.octets[..before_last_line])
    }

    /// Whether a later line could be another message, which only fills up a field of the first.
    ///
    /// A message has control characters for its type and in its lengths. Where they are mere
    /// contents of a field, the decoder does not mind if they change.
    fn swallows_a_line(&self, findings: &Findings) -> bool {
        let is_telling = |&at: &usize| match self.octets[at] {
            // These end the lines of an SDP, but they are message types too.
            b'\r' | b'\n' => at.is_multiple_of(self.width) && self.octets.len() - at < 4,
            octet => octet < b' ',
        };
        let mut changed = self.octets.clone();
        let telling = (self.width..self.octets.len()).filter(is_telling);
        telling.enumerate().any(|(tries, at)| {
            changed[at] = !self.octets[at];
            let is_contents = tries == TRIES || findings.is_message(&changed);
            changed[at] = self.octets[at];
            is_contents
        })
    }
}
