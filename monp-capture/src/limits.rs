//! What keeps any input within bounded memory and time. `docs/inputs.md` lists these for users.

use std::time::Duration;

const MIB: usize = 1 << 20;

/// A line of text, or one message's literal. The largest datagram as `0x..,` takes 0.4 MiB.
pub(crate) const LINE: usize = 4 * MIB;

/// One message that is not from a capture. A datagram has under 64 KiB; a SIP body may have more.
pub(crate) const MESSAGE: usize = MIB;

/// How much is passed over in search of the next message, record or block, so that endless junk ends.
pub(crate) const RESYNC: usize = 64 * MIB;

/// One record of a capture. Wireshark's own limit for a frame is 256 KiB.
pub(crate) const RECORD: usize = 16 * MIB;

/// The interfaces of one pcapng section.
pub(crate) const INTERFACES: usize = 1 << 16;

/// The files of one capture that overlap in time, and so are open at once.
pub(crate) const OVERLAPPING_FILES: usize = 64;

/// The UDP ports that are named when a capture lacks the wanted one.
pub(crate) const NAMED_PORTS: usize = 8;

/// The datagrams that wait for fragments, each of up to 64 KiB.
pub(crate) const PENDING_DATAGRAMS: usize = 256;

/// How long, in the capture's time, a datagram waits for fragments. Hosts wait 30 to 60 seconds.
pub(crate) const FRAGMENT_AGE: Duration = Duration::from_secs(60);

/// Tunnels inside tunnels, and multipart bodies inside multipart bodies.
pub(crate) const NESTING: usize = 8;

/// The packets of one frame. An aggregate Wi-Fi frame has a few dozen at most.
pub(crate) const PACKETS_PER_FRAME: usize = 256;

/// Says that `what` passes a limit.
pub(crate) fn over(what: &str, limit: usize) -> String {
    format!("{what} is over the limit of {} MiB", limit / MIB)
}
