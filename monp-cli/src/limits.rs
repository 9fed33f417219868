//! What keeps any input within bounded memory and time. `docs/cli.md` lists these for users.

use std::time::Duration;

const MIB: usize = 1 << 20;

/// A line of text, or one message's literal. The largest datagram as `0x..,` takes 0.4 MiB.
pub(crate) const LINE: usize = 4 * MIB;

/// One message, from `--raw` or a dump. A datagram has under 64 KiB; a SIP body may have more.
pub(crate) const MESSAGE: usize = MIB;

/// One message's JSON.
pub(crate) const JSON_SIZE: usize = 4 * MIB;

/// The nesting of one message's JSON. Real messages reach 4.
pub(crate) const JSON_DEPTH: usize = 16;

/// How much text is passed over in search of the next message, so that endless junk ends.
pub(crate) const RESYNC: usize = 64 * MIB;

/// One record of a capture. Wireshark's own limit for a frame is 256 KiB.
pub(crate) const RECORD: usize = 16 * MIB;

/// The interface descriptions of one pcapng section, together.
pub(crate) const INTERFACES: usize = MIB;

/// The datagrams that wait for fragments, each of up to 64 KiB.
pub(crate) const PENDING_DATAGRAMS: usize = 256;

/// How long, in the capture's time, a datagram waits for fragments. Hosts wait 30 to 60 seconds.
pub(crate) const FRAGMENT_AGE: Duration = Duration::from_secs(60);

/// The columns of a diagram. More do not fit in 80 characters.
pub(crate) const ENDPOINTS: usize = 16;

/// The arrows of a diagram, which wait in memory until its columns are known.
pub(crate) const ARROWS: usize = 100_000;

/// A limit in words.
pub(crate) fn mebibytes(limit: usize) -> String {
    format!("the limit of {} MiB", limit / MIB)
}
