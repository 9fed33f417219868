//! One test binary, because each would link the whole workspace again.

mod api;
mod binary_formats;
mod calls;
mod capture;
mod check;
mod cli;
mod conversions;
mod derive;
mod dialects;
mod docs;
mod errors;
mod floor;
mod location;
mod mcdata;
mod net;
mod octets;
mod properties;
mod seeded;
mod sets;
mod snapshots;
mod spec;
mod stored;
mod vectors;
#[cfg(unix)]
mod wireshark;
