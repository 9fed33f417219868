// A warning, which shows only in a crate without errors.
#![deny(deprecated)]

use monp_core::{Message, MessageSet};
use monp_mcptt::{GroupCallProbe, McpttMessage};

#[derive(Message)]
struct WithPriority<'a> {
    #[ie(extends)]
    base: GroupCallProbe<'a>,
    #[ie(format = "TLV", iei = 0x30, optional)]
    priority: Option<u8>,
}

#[derive(MessageSet)]
enum Later<'a> {
    Probe(WithPriority<'a>),
    #[message_set(include)]
    Earlier(McpttMessage<'a>),
}

#[derive(Message)]
struct SameIei<'a> {
    #[ie(extends)]
    base: GroupCallProbe<'a>,
    #[ie(format = "TLV", iei = 0x30, optional)]
    battery: Option<u8>,
}

#[derive(MessageSet)]
enum Misreading<'a> {
    Probe(SameIei<'a>),
    #[message_set(include)]
    Standard(Later<'a>),
}

#[derive(MessageSet)]
enum MeantToMisread<'a> {
    #[message_set(replaces)]
    Probe(SameIei<'a>),
    #[message_set(include)]
    Standard(Later<'a>),
}

fn main() {}
