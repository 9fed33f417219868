//! Tells of wrong UDP checksums, which alone show a frame that is spliced from two of one length.
//!
//! It is a note and not a loss, because a capture that was anonymised or edited has them too.

use crate::findings::Findings;
use crate::packet::Origin;
use crate::problem::Severity;

#[derive(Default)]
pub(super) struct WrongChecksums {
    first: Option<Origin>,
    others: u64,
}

impl WrongChecksums {
    pub(super) fn count(&mut self, origin: &Origin) {
        match self.first {
            None => self.first = Some(*origin),
            Some(_) => self.others += 1,
        }
    }

    pub(super) fn report(&mut self, findings: &mut Findings) {
        let Self { first, others } = std::mem::take(self);
        let Some(first) = first else { return };
        let extent = match others {
            0 => String::new(),
            _ => format!(" here and in {others} more"),
        };
        let note = format!(
            "the UDP checksum is wrong{extent}, so these may not be the octets that were sent; \
             damage can cause that, and so can an edit, an anonymiser or a network card"
        );
        findings.report(Severity::Note, &first, note);
    }
}
