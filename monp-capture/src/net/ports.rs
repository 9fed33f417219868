//! Counts the UDP ports of a capture, to name them if none is the wanted one.

use std::cmp::Reverse;

use crate::limits;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Traffic {
    datagrams: u64,
    /// How many of them were sent to the port. That tells a service's port from its client's.
    received: u64,
}

/// The traffic of each port, by its number. It is empty until the first datagram.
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
