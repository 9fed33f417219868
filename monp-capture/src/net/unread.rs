//! Counts the frames that could not be read as far as a datagram, to report them once at the end.

use crate::findings::Findings;
use crate::problem::Severity;

#[derive(Default)]
pub(super) struct Unread {
    /// Frames that the snap length cut before their ports.
    pub(super) snapped: u64,
    /// Frames in which a datagram could be hidden.
    pub(super) opaque: u64,
    /// Those of them whose link has no known layout.
    on_unknown_link: u64,
    first_unknown_link: Option<u16>,
    /// TCP segments on a wanted port.
    pub(super) segments: u64,
}

impl Unread {
    pub(super) fn count_unknown_link(&mut self, link: u16) {
        self.opaque += 1;
        self.on_unknown_link += 1;
        self.first_unknown_link.get_or_insert(link);
    }

    /// `frames` counts all of them, and `has_datagram` says that one was of a wanted port.
    pub(super) fn report(&self, frames: u64, has_datagram: bool, findings: &mut Findings) {
        let Self { snapped, opaque, segments, .. } = *self;
        if snapped > 0 {
            let why =
                format!("the snap length cuts {snapped} of {frames} frames before their ports");
            findings.summarise(Severity::Loss, why);
        }
        if segments > 0 {
            let why =
                format!("{segments} of {frames} frames are TCP on that port, and only UDP is read");
            findings.summarise(Severity::Note, why);
        }
        if opaque > 0 {
            let severity = if has_datagram || self.on_unknown_link == 0 {
                Severity::Note
            } else if self.on_unknown_link < frames {
                Severity::Loss
            } else {
                Severity::Unreadable
            };
            let link = match self.first_unknown_link {
                Some(link) => format!(" (link type {link})"),
                None => String::new(),
            };
            let why = "they are encrypted or cut short, or no IP packet was found in them";
            let what = format!("{opaque} of {frames} frames could not be looked into{link}: {why}");
            findings.summarise(severity, what);
        }
    }
}
