//! Off-network call control: MCPTT (3GPP TS 24.379 clauses 10.2, 10.3, 11.2 and 12.2), MCVideo
//! (TS 24.281) and MCData (TS 24.282).
//!
//! A [`Client`] is one user's radio. It does no I/O, reads no clock and starts no thread: give it
//! commands, datagrams and the time, and poll it for what to send and what to show.
//!
//! ```
//! use std::time::Duration;
//!
//! use monp_call::{Client, Command, Event, Now, Output, Profile, Target};
//!
//! let profile = Profile::new("sip:alice@example.org", [192, 0, 2, 10])
//!     .group("sip:fire@example.org", [233, 252, 0, 1]);
//! let mut alice = Client::new(profile, 7)?;
//! let at = |uptime| Now::new(uptime, Duration::from_secs(1_768_469_400) + uptime);
//!
//! alice.command(at(Duration::ZERO), Command::call(Target::group("sip:fire@example.org")))?;
//! 'call: while let Some(due) = alice.next_timer() {
//!     alice.tick(at(due));
//!     while let Some(output) = alice.poll() {
//!         match output {
//!             Output::Send(datagram) => println!("to {}: {:?}", datagram.to, datagram.octets),
//!             Output::Event(Event::Connected { .. }) => break 'call,
//!             _ => {}
//!         }
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With [`Settings::floor_control`], each MCPTT call also has a [`Floor`], which settles who may talk (TS 24.380).
//!
//! | feature | adds |
//! | --- | --- |
//! | none | MCPTT, `no_std` with `alloc` |
//! | `mcvideo`, `mcdata` | Those services, also without `std` |
//! | `tokio`, `blocking` | The `net` module: a client on UDP sockets |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;
#[cfg(feature = "tokio")]
extern crate std;

#[doc(hidden)]
pub mod __private;
mod call;
mod client;
mod command;
mod conversion;
mod event;
mod identity;
mod machines;
mod media;
#[cfg(feature = "tokio")]
pub mod net;
mod output;
mod profile;
mod sdp;
mod service;
mod timers;
mod trace;
mod wire;

/// The messages of floor control, and what an [`Event::Floor`] tells.
pub use monp_floor as floor;
/// The messages and IEs of MCData. Needs the feature `mcdata`.
#[cfg(feature = "mcdata")]
pub use monp_mcdata as mcdata;
pub use monp_mcptt::{
    Bytes, CallId, DecodeError, EncodeError, GroupId, Octets, OrganizationName, PORT, Reason, Sdp,
    TTL, UserId, UserLocation,
};

pub use call::{Call, CallStatus, Kind, Phase, Target};
pub use client::floors::Floor;
pub use client::{Client, Now};
pub use command::refusal::{Obstacle, Refusal};
pub use command::{Command, Reports};
pub use conversion::Conversion;
pub use event::{Cause, Event};
pub use media::{Codec, Media, Negotiator, Role, Session};
pub use output::{Output, Purpose, Transmit};
pub use profile::settings::{GroupSettings, Setting, Settings};
pub use profile::{Profile, ProfileError};
pub use service::Service;
pub use trace::{Machine, Step, Trace};
