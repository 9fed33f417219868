use monp_core::{Message, MessageSet, Nested};

#[derive(Message)]
#[message(type = 1)]
struct Report;

#[derive(Message)]
#[message(type = 2)]
struct Envelope {
    #[ie(format = "LV")]
    report: Nested<Report>,
}

#[derive(MessageSet)]
#[message_set(long_unknown_ies)]
enum Sister {
    Report(Report),
    Envelope(Envelope),
}

fn main() {}
