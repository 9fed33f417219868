use monp_core::{IeValue, Message, MessageSet};

#[derive(IeValue)]
#[ie(serde = true)]
struct Level(u8);

#[derive(Message)]
#[message(type = 1)]
struct Ping;

#[derive(MessageSet)]
#[message_set(long_unknown_ies = true)]
enum Sister {
    Ping(Ping),
}

fn main() {}
