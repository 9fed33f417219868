//! From a capture, dump or paste to UDP payloads with their origin, and back to a capture.
//!
//! A [`Reader`] recognises the form by its content, unless it is told the [`Format`]. It streams in
//! bounded memory, and reports all that it guesses or cannot read as a [`Problem`].
//! This crate knows no message: decode the payloads with `monp-net`.
//!
//! ```
//! use monp_capture::{Origin, Reader, Writer};
//!
//! let mut capture = Writer::new(Vec::new());
//! capture.write(&Origin::default(), b"\x01\x00\x01g")?;
//!
//! for input in [&capture.finish()?[..], b"09:30:00.250 rx 01000167 len=4"] {
//!     let packets = Reader::new(input).collect::<Result<Vec<_>, _>>()?;
//!     assert_eq!(packets[0].payload, b"\x01\x00\x01g");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod file;
mod findings;
mod input;
mod limits;
mod net;
mod options;
mod packet;
mod problem;
mod reader;
mod series;
mod sip;
mod text;
mod write;

pub use options::{Format, Options};
pub use packet::{Origin, Packet};
pub use problem::{Problem, Severity};
pub use reader::Reader;
pub use text::TextReader;
pub use write::{WriteError, Writer};

/// For the `monp` command. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::options::{Interest, choosing};
    pub use crate::series::{Opened, Series};
}
