//! What a scan counts, to tell of it once: other ports, unread frames and wrong checksums.

use std::cmp::Reverse;

use crate::findings::Findings;
use crate::limits;
use crate::packet::Origin;
use crate::problem::Severity;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Traffic {
    datagrams: u64,
    /// How many of them were sent to the port. That tells a service's port from its client's.
    received: u64,
}

/// The traffic of each port, by its number, to name them if none is the wanted one.
/// It is empty until the first datagram.
#[derive(Default)]
pub(super) struct Ports(Vec<Traffic>);

impl Ports {
    pub(super) fn count(&mut self, src: u16, dst: u16) {
        self.0.resize(1 << 16, Traffic::default());
        self.0[usize::from(dst)].datagrams += 1;
        self.0[usize::from(dst)].received += 1;
        if src != dst {
            self.0[usize::from(src)].datagrams += 1;
        }
    }

    /// The busiest ports in words, if there is any.
    pub(super) fn busiest(&self) -> Option<String> {
        let mut used: Vec<_> =
            self.0.iter().enumerate().filter(|(_, traffic)| traffic.datagrams > 0).collect();
        used.sort_by_key(|&(_, traffic)| Reverse(traffic));
        let ((port, traffic), others) = used.split_first()?;
        let noun = if traffic.datagrams == 1 { "datagram" } else { "datagrams" };
        let mut words = format!("{port} ({} {noun})", traffic.datagrams);
        for (port, traffic) in others.iter().take(limits::NAMED_PORTS - 1) {
            words += &format!(", {port} ({})", traffic.datagrams);
        }
        if used.len() > limits::NAMED_PORTS {
            words += &format!(" and {} more", used.len() - limits::NAMED_PORTS);
        }
        Some(words)
    }
}

/// The frames that could not be read as far as a datagram.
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

/// Wrong UDP checksums, which alone show a frame that is spliced from two of one length.
///
/// It is a note and not a loss, because a capture that was anonymised or edited has them too.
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
