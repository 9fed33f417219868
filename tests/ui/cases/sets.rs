use monp_core::{Message, MessageSet};

#[derive(Message)]
#[message(type = 1)]
struct First;

#[derive(Message)]
#[message(type = 1)]
struct Twin;

#[derive(Message)]
#[message(type = 2)]
struct Single;

#[derive(Message)]
#[message(type = 0x40..=0xff)]
struct Range {
    #[ie(format = "V")]
    code: u8,
}

#[derive(MessageSet)]
enum Codes {
    First(First),
    Range(Range),
    Twin(Twin),
    #[message_set(fallback)]
    Single(Single),
}

#[derive(MessageSet)]
#[message_set(accept_bare)]
enum Shapes {
    Unit,
    Pair(First, Twin),
    #[message_set(fallback)]
    Range(Range),
    #[message_set(fallback)]
    Single(Single),
}

fn main() {}
