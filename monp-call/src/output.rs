//! What a client gives out.

use alloc::string::String;
use core::net::IpAddr;

use monp_mcptt::{Bytes, CallId};

use crate::call::Kind;
use crate::event::Event;
use crate::service::Service;
use crate::target::Target;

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

/// Which steps are given out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trace {
    /// None.
    #[default]
    Off,
    /// Those that change a machine's state.
    States,
    /// Every row that is taken.
    Rows,
}

/// A row of the standard's procedures that a machine took. It is for logs and tests.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The machine's service.
    pub service: Service,
    /// The machine.
    pub machine: Machine,
    /// The group, or the other user.
    pub with: Target,
    /// A broadcast's call ID.
    pub call_id: Option<CallId>,
    /// The standard's code for the state after it, such as `S3`; none if the machine is gone, or has no states.
    pub state: Option<&'static str>,
    /// Whether that is another state than before.
    pub is_change: bool,
    /// The clause of the service's standard, or the reading that stands in for one.
    pub clause: String,
    /// Which of that clause's rows it is, if it has several.
    pub row: Option<char>,
}

/// One of the standard's state machines, or a procedure without states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named for its procedure")]
pub enum Machine {
    GroupCall,
    GroupCallType,
    Broadcast,
    PrivateCall,
    PrivateCallType,
    EmergencyAlert,
    VideoPush,
    ShortData,
}

impl Machine {
    /// The name in JSON, such as `group_call`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::GroupCall => "group_call",
            Self::GroupCallType => "group_call_type",
            Self::Broadcast => "broadcast",
            Self::PrivateCall => "private_call",
            Self::PrivateCallType => "private_call_type",
            Self::EmergencyAlert => "emergency_alert",
            Self::VideoPush => "video_push",
            Self::ShortData => "short_data",
        }
    }
}
