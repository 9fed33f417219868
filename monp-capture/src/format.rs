/// What an input is. Any choice but `Auto` turns the guesses off, and makes what does not fit a
/// [`Problem`](crate::Problem).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Told from the content. Each guess about text is reported as a note.
    #[default]
    Auto,
    /// A pcap or pcapng file.
    Capture,
    /// One binary message.
    Raw,
    /// Hex, with one message on each line.
    Hex,
    /// Hex, with one message on all the lines up to a blank one.
    Wrapped,
    /// Dumps with offsets, each of one message.
    Dump,
    /// Dumps with offsets or lines of hex, each of one whole frame.
    Frames,
}
