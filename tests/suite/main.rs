//! One test binary, because each would link the whole workspace again.

mod api;
mod arbitrary;
mod cli;
mod conversions;
mod derive;
mod docs;
mod errors;
mod location;
mod mcdata;
mod net;
mod octets;
mod properties;
mod snapshots;
mod specimens;
mod stored;
mod vectors;
#[cfg(unix)]
mod wireshark;
