//! What a client gives out.

use core::net::IpAddr;

use monp_mcptt::Bytes;

use crate::call::{Call, Kind, Target};
use crate::event::Event;
use crate::service::Service;
use crate::trace::Step;

/// One thing for the application to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Send a datagram.
    Send(Transmit),
    /// Show or act on an event.
    Event(Event),
    /// Log a step of a machine. There is none unless [`Client::set_trace`](crate::Client::set_trace) asks.
    Step(Step),
    /// Send a floor message to the floor control port in the SDP of its call. There is none without
    /// [`Settings::floor_control`](crate::Settings::floor_control).
    #[non_exhaustive]
    SendFloor {
        /// The call, whose [`Floor::media`](crate::Floor::media) has that SDP.
        call: Call,
        /// The UDP payload.
        octets: Bytes,
    },
}

/// A UDP payload, for [`PORT`](crate::PORT) with the time to live [`TTL`](crate::TTL).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transmit {
    /// Who it is for.
    pub to: Target,
    /// A group's multicast address. A user's address is the application's to know.
    pub address: Option<IpAddr>,
    /// The payload.
    pub octets: Bytes,
    /// The service that it belongs to.
    pub service: Service,
    /// What it is sent for. With `service` and `to`, this chooses its ProSe per-packet priority (TS 24.483).
    pub purpose: Purpose,
}

/// What a datagram is sent for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Purpose {
    /// A call of this kind. For a message that changes the kind, it is the new one.
    Call(Kind),
    /// An emergency alert.
    Alert,
    /// A short data message, or a notification of one.
    ShortData,
}
