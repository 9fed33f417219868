//! Reports wrong UDP checksums, which alone show a frame that is spliced from two of one length.
//!
//! A network card or an anonymiser spoils every checksum between two addresses. So a wrong one is
//! taken for damage only if another between the same addresses is right.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::checksum::Checksum;
use crate::findings::Findings;
use crate::packet::Origin;
use crate::problem::Severity;

/// With this many pairs of addresses, what is known is reported and forgotten.
const MOST_PAIRS: usize = 4096;

/// By source and destination.
#[derive(Default)]
pub(super) struct Integrity(BTreeMap<(IpAddr, IpAddr), Tally>);

#[derive(Default)]
struct Tally {
    has_right: bool,
    wrong: u64,
    first_wrong: Option<Origin>,
}

impl Integrity {
    pub(super) fn count(
        &mut self,
        src: IpAddr,
        dst: IpAddr,
        checksum: Checksum,
        origin: &Origin,
        findings: &mut Findings,
    ) {
        match checksum {
            Checksum::Absent | Checksum::Unfinished => return,
            Checksum::Right => self.0.entry((src, dst)).or_default().has_right = true,
            Checksum::Wrong => {
                let tally = self.0.entry((src, dst)).or_default();
                tally.wrong += 1;
                tally.first_wrong.get_or_insert(*origin);
            }
        }
        if self.0.len() == MOST_PAIRS {
            self.report(findings);
        }
    }

    pub(super) fn report(&mut self, findings: &mut Findings) {
        let mut unexplained = Tally::default();
        for ((src, dst), tally) in std::mem::take(&mut self.0) {
            let Some(origin) = tally.first_wrong else { continue };
            if tally.has_right {
                let why = format!(
                    "{}, though others from {src} to {dst} are right, so these may not be the \
                     octets that were sent",
                    tally.complaint()
                );
                findings.report(Severity::Loss, &origin, why);
            } else {
                unexplained.wrong += tally.wrong;
                unexplained.first_wrong.get_or_insert(origin);
            }
        }
        if let Some(origin) = unexplained.first_wrong {
            let causes = "a network card or an anonymiser can cause that, and so can damage";
            findings.report(
                Severity::Note,
                &origin,
                format!("{}; {causes}", unexplained.complaint()),
            );
        }
    }
}

impl Tally {
    fn complaint(&self) -> String {
        match self.wrong - 1 {
            0 => "the UDP checksum is wrong".into(),
            more => format!("the UDP checksum is wrong here and in {more} more"),
        }
    }
}
