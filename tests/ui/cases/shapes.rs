use monp_core::{IeValue, Message, MessageSet};

#[derive(Message)]
#[message(type = 1)]
struct Tuple(u8);

#[derive(Message)]
#[message(type = 1)]
struct Generic<T> {
    #[ie(format = "V")]
    value: T,
}

#[derive(Message)]
#[message(type = 1..=2)]
struct RangeWithoutField;

#[derive(Message)]
#[message(type = 1..=2)]
struct RangeWithFramedField {
    #[ie(format = "LV")]
    code: u8,
}

#[derive(Message)]
#[message(type = 1..=2)]
struct RangeWithWideField {
    #[ie(format = "V")]
    code: u16,
}

#[derive(IeValue)]
union Union {
    octet: u8,
}

#[derive(MessageSet)]
struct NotAnEnum;

#[derive(MessageSet)]
enum EmptySet {}

fn main() {}
