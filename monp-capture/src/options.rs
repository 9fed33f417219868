use std::fmt::{self, Debug, Formatter};
use std::sync::Arc;

use monp_core::PORT;

type Recogniser = Arc<dyn Fn(&[u8]) -> bool + Send + Sync>;
type Chooser = Arc<dyn Fn(&[u8]) -> Interest + Send + Sync>;

/// What a [`Reader`](crate::Reader) looks for. Start from `default()`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The UDP ports whose traffic is wanted, as source or destination. At first, 8809.
    pub ports: Vec<u16>,
    /// What the input is. At first, that is told from its content.
    pub format: Format,
    /// Whether the input is one binary message, whatever `format` says.
    pub raw: bool,
    /// Whether a SIP message stands for the MCData parts of its body.
    pub sip_bodies: bool,
    pub(crate) is_message: Option<Recogniser>,
    pub(crate) interest: Option<Chooser>,
}

impl Options {
    /// Says which octets are a good message. In text, that tells a message from the numbers around it,
    /// and finds where wrapped lines and streams end. Without it, any doubt is a [`Problem`](crate::Problem).
    #[must_use]
    pub fn recognising(self, is_message: impl Fn(&[u8]) -> bool + Send + Sync + 'static) -> Self {
        Self { is_message: Some(Arc::new(is_message)), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            ports: vec![PORT],
            format: Format::Auto,
            raw: false,
            sip_bodies: false,
            is_message: None,
            interest: None,
        }
    }
}

impl Debug for Options {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("ports", &self.ports)
            .field("format", &self.format)
            .field("raw", &self.raw)
            .field("sip_bodies", &self.sip_bodies)
            .finish_non_exhaustive()
    }
}

/// Whether a frame's datagram is wanted, to judge by its payload.
#[derive(Clone, Copy, Debug)]
pub enum Interest {
    /// Its ports decide.
    ByPort,
    /// It is wanted on any port.
    Wanted,
    /// It is wanted on no port.
    Unwanted,
    /// On another port, what was captured of it is handed over, and no damage is reported.
    Glance,
}

/// Has `interest` asked once about each datagram of a frame.
pub fn choosing(
    options: &mut Options,
    interest: impl Fn(&[u8]) -> Interest + Send + Sync + 'static,
) {
    options.interest = Some(Arc::new(interest));
}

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
