//! A vendor adds a battery level to GROUP EMERGENCY ALERT and a message of their own, and gets a
//! whole `monp` for them. Try `cargo run --example own_tool -- example mcptt roster`.

use std::process::ExitCode;

use monp_cli::Tool;
use monp_core::ie::{GroupId, UserId};
use monp_core::{IeValue, List, Message, MessageSet};
use monp_net::mcptt::{GroupEmergencyAlert, McpttMessage};

/// An alert that says how long the radio will last.
#[derive(Debug, PartialEq, Message)]
#[message(serde)]
pub struct BatteryAlert<'a> {
    #[ie(extends)]
    pub alert: GroupEmergencyAlert<'a>,
    // Other radios skip an IEI below 0x78 as a TLV, so it must be one.
    #[ie(format = "TLV", iei = 0x30, optional, length = "3", name = "Battery level")]
    pub battery_level: Option<u8>,
}

#[derive(Debug, PartialEq, IeValue, serde::Serialize, serde::Deserialize)]
pub struct Member<'a> {
    pub seat: u8,
    #[ie(format = "LV-E", length = "3-x")]
    pub user_id: UserId<'a>,
}

/// Tells a group who is on board.
#[derive(Debug, PartialEq, Message)]
#[message(type = 0x30, spec = "Fleet manual", clause = "4.2", serde)]
pub struct Roster<'a> {
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    #[ie(format = "LV-E", name = "Members")]
    pub members: List<Member<'a>>,
}

#[derive(Debug, PartialEq, MessageSet)]
pub enum FleetMessage<'a> {
    BatteryAlert(BatteryAlert<'a>),
    Roster(Roster<'a>),
    #[message_set(include)]
    Standard(McpttMessage<'a>),
}

pub fn tool() -> Tool {
    Tool::new().with::<FleetMessage>("mcptt")
}

fn main() -> ExitCode {
    tool().run()
}
