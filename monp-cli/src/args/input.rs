//! The flags that say how `decode`, `check` and `flow` read their input.

use monp_capture::{Format, Options};
use monp_net::PORT;

use crate::catalogue::{Catalogue, ReadMode, Reading};

/// What the input is, and which of a capture's traffic is MONP.
#[derive(Debug, clap::Args)]
pub(crate) struct CaptureArgs {
    /// The UDP port to look for in a capture; may be repeated
    #[arg(long = "port", value_name = "N", default_values_t = [PORT])]
    pub(crate) ports: Vec<u16>,
    /// What the input is; any value but auto turns the guesses off
    #[arg(long, value_enum, default_value_t = FormatArg::Auto)]
    format: FormatArg,
}

impl CaptureArgs {
    /// What to look for in a capture or in text.
    pub(crate) fn options(&self, mode: ReadMode, catalogue: &Catalogue) -> Options {
        let catalogue = catalogue.clone();
        let strict = mode.strict();
        let mut options = Options::default()
            .recognising(move |octets| Reading::new(octets, strict, &catalogue).is_convincing());
        options.ports.clone_from(&self.ports);
        options.format = self.format.into();
        options.sip_bodies = mode.is_bare_mcdata;
        options
    }
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum FormatArg {
    /// Tell from the content, and report each guess
    Auto,
    /// A pcap or pcapng file
    Capture,
    /// One binary message
    Raw,
    /// Hex, one message on each line
    Hex,
    /// Hex, one message on all the lines up to a blank one
    Wrapped,
    /// Dumps with offsets, each of one message
    Dump,
    /// Dumps or lines of hex, each of one whole frame
    Frames,
}

impl From<FormatArg> for Format {
    fn from(format: FormatArg) -> Self {
        match format {
            FormatArg::Auto => Self::Auto,
            FormatArg::Capture => Self::Capture,
            FormatArg::Raw => Self::Raw,
            FormatArg::Hex => Self::Hex,
            FormatArg::Wrapped => Self::Wrapped,
            FormatArg::Dump => Self::Dump,
            FormatArg::Frames => Self::Frames,
        }
    }
}
