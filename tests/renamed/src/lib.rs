//! All three derives, in a `no_std` crate that has renamed `monp-core`.

#![no_std]

use codec::{IeValue, Message, MessageSet};

/// A value.
#[derive(Debug, PartialEq, IeValue)]
#[ie(crate = codec)]
pub struct Level(pub u8);

/// A message.
#[derive(Debug, PartialEq, Message)]
#[message(type = 1, crate = codec)]
pub struct Report {
    /// Its only IE.
    #[ie(format = "TV", iei = 0x20, repeated)]
    pub levels: alloc::vec::Vec<Level>,
}

/// A set.
#[derive(Debug, PartialEq, MessageSet)]
#[message_set(crate = codec)]
pub enum Set {
    /// Its only message.
    Report(Report),
}

extern crate alloc;
