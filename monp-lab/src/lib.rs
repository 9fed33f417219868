//! Runs a [`Team`] of radios in virtual time, puts a radio to a [`Test`], and lets a [`Checker`] judge what radios sent.
//!
//! ```
//! use monp_lab::{Checker, Record, Team};
//!
//! let team: Team = r#"
//!     script = "0s alice call bob"
//!     users.alice = { id = "sip:alice@example.org", address = "192.0.2.10" }
//!     users.bob = { id = "sip:bob@example.org", address = "192.0.2.20" }
//! "#.parse()?;
//! let records = team.run(0)?;
//!
//! let bob = records.iter().filter(|record| record.user == "bob");
//! assert!(bob.clone().filter_map(Record::sent_type).eq(["private_call_accept"]));
//! assert!(bob.filter_map(Record::state).eq(["P5", "Q0", "P4", "Q1"]));
//!
//! let report = Checker::new().judge(records.iter().filter_map(Record::packet));
//! assert_eq!(report.findings, []);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod call_internals;
mod check;
mod dialect;
mod expectation;
mod latest;
pub mod ns3;
mod recent;
mod script;
mod simulation;
mod team;
mod words;

pub use monp_call as call;
pub use monp_capture as capture;
pub use monp_net as net;

pub use check::{CallSummary, Checker, Finding, Level, Report, Rule};
pub use dialect::Dialect;
pub use expectation::Unmet;
pub use simulation::{Cue, Entry, Overload, Record, Simulation, Test, Verdict};
pub use team::{Team, TeamError, User};

/// What the `monp` command shares with this crate. It may change between releases.
#[doc(hidden)]
pub mod __private;
