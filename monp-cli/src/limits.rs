//! What keeps any input within bounded memory and time. `docs/inputs.md` lists these for users.

const MIB: usize = 1 << 20;

/// One message's JSON.
pub(crate) const JSON_SIZE: usize = 4 * MIB;

/// The nesting of one message's JSON. Real messages reach 4.
pub(crate) const JSON_DEPTH: usize = 16;

/// The keys of one message.
pub(crate) const JSON_KEYS: usize = 256;

/// How much text is passed over in search of the next message, so that endless junk ends.
pub(crate) const RESYNC: usize = 64 * MIB;

/// The datagrams that `listen` holds while its output is slow, and the records that `peer` holds for each reader.
pub(crate) const WAITING: usize = 32 * MIB;

/// A command that `peer` reads.
pub(crate) const TYPED_LINE: usize = MIB;

/// A document that comes through a pipe, and so waits in memory.
pub(crate) const PIPED_DOCUMENT: usize = 64 * MIB;

/// A table snapshot. Ours are under 20 KiB.
pub(crate) const SNAPSHOT: usize = 16 * MIB;

/// The columns of a diagram. More do not fit in 80 characters.
pub(crate) const ENDPOINTS: usize = 16;

/// The arrows of a diagram, which wait in memory until its columns are known.
pub(crate) const ARROWS: usize = 100_000;

/// The streams of RTP that a diagram follows at one time.
pub(crate) const RTP_STREAMS: usize = 1024;

/// A limit in words.
pub(crate) fn mebibytes(limit: usize) -> String {
    format!("the limit of {} MiB", limit / MIB)
}

/// The longest JSON value that is searched for the table's names, which takes a tree of it.
pub(crate) const JSON_TREE: usize = 512 * 1024;
