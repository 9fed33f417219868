use std::time::Duration;

use monp_call::{Bytes, Event, Refusal, Step, Target};
use monp_capture::Packet;
use monp_floor::is_floor_message;
use monp_net::Datagram;

use crate::expectation::Unmet;
use crate::latest;

/// One thing that happened in a simulation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The time since the start.
    pub at: Duration,
    /// The user's name. It is empty for a `drop` or `expect` line.
    pub user: String,
    /// What happened.
    pub entry: Entry,
}

/// What a [`Record`] tells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line names its fields")]
pub enum Entry {
    /// A line of the script ran. These are its words, without the time and a command's user.
    Script(String),
    /// A `packet` went `to` a group or user. Of its `receivers`, so many `missed` it. The packet is
    /// in the team's dialect, and `standard` is its payload as the client wrote it.
    #[non_exhaustive]
    Sent { to: Target, packet: Packet, standard: Bytes, receivers: usize, missed: usize },
    /// A machine changed its state.
    State(Step),
    /// The client told its application of something.
    Event(Event),
    /// The client did not carry out a `command` of the script.
    #[non_exhaustive]
    Refused { command: String, refusal: Refusal },
    /// An `expect` line of the script was not met.
    Unmet(Unmet),
    /// A talker sent an RTP packet. There is none without [`Simulation::with_rtp`](crate::Simulation::with_rtp).
    Rtp(Packet),
}

impl Record {
    /// The datagram that was sent, as a capture would have it.
    pub fn packet(&self) -> Option<&Packet> {
        match &self.entry {
            Entry::Sent { packet, .. } | Entry::Rtp(packet) => Some(packet),
            _ => None,
        }
    }

    /// The message that was sent, in the standard's form whatever the dialect. It is none for a floor message.
    pub fn sent(&self) -> Option<Datagram<'_>> {
        match &self.entry {
            Entry::Sent { standard, .. } if !is_floor_message(standard) => {
                latest::decode(standard, ()).ok()
            }
            _ => None,
        }
    }

    /// The type of the message that was sent, such as `group_call_probe` or `floor_request`.
    pub fn sent_type(&self) -> Option<&'static str> {
        match &self.entry {
            Entry::Sent { standard, .. } => latest::type_name(standard),
            _ => None,
        }
    }

    /// The state that a machine entered, such as `S3`.
    pub fn state(&self) -> Option<&'static str> {
        match &self.entry {
            Entry::State(step) => step.state,
            _ => None,
        }
    }

    /// The expectation that was not met.
    pub fn unmet(&self) -> Option<&Unmet> {
        match &self.entry {
            Entry::Unmet(unmet) => Some(unmet),
            _ => None,
        }
    }

    /// The client's event.
    pub fn event(&self) -> Option<&Event> {
        match &self.entry {
            Entry::Event(event) => Some(event),
            _ => None,
        }
    }
}
