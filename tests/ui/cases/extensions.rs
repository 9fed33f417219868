use monp_core::{IeValue, List, Message, MessageSet, Octets, Open};
use monp_mcptt::{GroupEmergencyAlert, McpttMessage, McvideoMessageCarrier};

#[derive(Message)]
#[message(type = 1, name = "ALERT")]
struct Keys<'a> {
    #[ie(extends, format = "V")]
    alert: GroupEmergencyAlert<'a>,
    #[ie(format = "V")]
    untagged: u8,
    #[ie(extends)]
    second: GroupEmergencyAlert<'a>,
}

#[derive(Message)]
struct Clashes<'a> {
    #[ie(extends)]
    alert: GroupEmergencyAlert<'a>,
    #[ie(format = "TLV-E", iei = 0x78, optional)]
    photo: Option<Octets<'a>>,
    #[ie(format = "TLV", iei = 0x30, optional)]
    group_id: Option<u8>,
}

#[derive(Message)]
struct Full<'a> {
    #[ie(extends)]
    carrier: McvideoMessageCarrier<'a>,
}

#[derive(Message)]
#[message(type = 1, serde = true)]
struct Ping;

#[derive(Message)]
#[message(type = 0x30)]
struct Pong;

#[derive(MessageSet)]
#[message_set(carrier = 0x17)]
enum SetKeys<'a> {
    #[message_set(include, guest)]
    Standard(McpttMessage<'a>),
    #[message_set(include)]
    Second(monp_mcvideo::McvideoMessage<'a>),
}

#[derive(MessageSet)]
enum Displacing<'a> {
    Ping(Ping),
    #[message_set(replaces)]
    Pong(Pong),
    #[message_set(include)]
    Standard(McpttMessage<'a>),
}

#[derive(MessageSet)]
enum Alone {
    #[message_set(replaces)]
    Pong(Pong),
}

#[derive(IeValue)]
struct Names(List<String>);

#[derive(IeValue)]
struct NoEnum(Open<u8>);

fn main() {}
