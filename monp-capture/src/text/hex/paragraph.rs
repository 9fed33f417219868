//! The lines of hex up to a blank one, which the user has said are one message.

use crate::limits;
use crate::text::{Fault, Found, hex};

pub(crate) struct Paragraph {
    first_line: u64,
    /// The octets so far, or the first fault.
    octets: Result<Vec<u8>, Fault>,
}

impl Paragraph {
    pub(crate) fn new(first_line: u64) -> Self {
        Self { first_line, octets: Ok(Vec::new()) }
    }

    pub(crate) fn push(&mut self, number: u64, code: &str) {
        let Ok(octets) = &mut self.octets else { return };
        match hex::parse(code) {
            Ok(more) if octets.len() + more.len() <= limits::MESSAGE => octets.extend(more),
            Ok(_) => {
                self.octets = Err(Fault::new(number, limits::over("the message", limits::MESSAGE)))
            }
            Err(why) => self.octets = Err(Fault::new(number, why)),
        }
    }

    pub(crate) fn finish(self) -> Result<Found, Fault> {
        let line = self.first_line;
        match self.octets {
            Ok(octets) => Ok(Found { line, octets }),
            Err(mut fault) => {
                fault.why += &format!("; the message that starts at line {line} is not read");
                Err(fault)
            }
        }
    }
}
