//! The lines of hex up to a blank one, which the user has said are one message.

use super::plain;
use crate::limits;

pub(super) struct Paragraph {
    first_line: u64,
    /// The octets so far, or the first line at fault and why.
    octets: Result<Vec<u8>, (u64, String)>,
}

impl Paragraph {
    pub(super) fn new(first_line: u64) -> Self {
        Self { first_line, octets: Ok(Vec::new()) }
    }

    pub(super) fn push(&mut self, number: u64, code: &str) {
        let Ok(octets) = &mut self.octets else { return };
        match plain::parse(code) {
            Ok(more) if octets.len() + more.len() <= limits::MESSAGE => octets.extend(more),
            Ok(_) => self.octets = Err((number, limits::over("the message", limits::MESSAGE))),
            Err(why) => self.octets = Err((number, why)),
        }
    }

    /// The first line and the octets.
    pub(super) fn finish(self) -> Result<(u64, Vec<u8>), (u64, String)> {
        let first_line = self.first_line;
        match self.octets {
            Ok(octets) => Ok((first_line, octets)),
            Err((line, why)) => Err((
                line,
                format!("{why}; the message that starts at line {first_line} is not read"),
            )),
        }
    }
}
