//! The flags that say how `decode`, `check` and `flow` read their input.

use monp_capture::Options;
use monp_net::PORT;

use crate::catalogue::Catalogue;
use crate::reading::{Manner, Reading};

/// Which of a capture's traffic is MONP.
#[derive(Debug, clap::Args)]
pub(crate) struct CaptureArgs {
    /// The UDP port to look for in a capture; may be repeated
    #[arg(long = "port", value_name = "N", default_values_t = [PORT])]
    pub(crate) ports: Vec<u16>,
}

impl CaptureArgs {
    /// What to look for in a capture or in text.
    pub(crate) fn options(&self, manner: Manner, known: &Catalogue) -> Options {
        let known = known.clone();
        let strict = Manner { is_lenient: false, ..manner };
        let mut options = Options::default()
            .recognising(move |octets| Reading::new(octets, strict, &known).is_convincing());
        options.ports.clone_from(&self.ports);
        options.sip_bodies = manner.is_bare_mcdata;
        options
    }
}
