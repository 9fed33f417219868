//! From datagrams to the frames that the rules are given: decoded, in order, and tied to their calls.

mod call_starts;
mod calls;
mod clock_steps;
mod decoding;
mod facts;
mod floor_facts;
mod frame;
mod memory;
mod message_kind;
mod reordering;
mod settings;

pub(crate) use call_starts::CallStarts;
pub(crate) use calls::Calls;
pub(crate) use clock_steps::ClockSteps;
pub(crate) use decoding::{Converter, Reading};
pub(crate) use facts::Facts;
pub(crate) use floor_facts::{FloorFacts, FloorFrame, FloorKind, is_media};
pub(crate) use frame::{Frame, Keys, Stamp, in_either_order, time_of};
pub(crate) use memory::Memory;
pub(crate) use message_kind::{MessageKind, Procedure};
pub(crate) use reordering::{HeldFrame, Reordering};
pub(crate) use settings::{GroupLimits, Limit, SenderSettings};
