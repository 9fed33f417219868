use monp_core::Message;

struct Temperature(u8);

#[derive(Message)]
#[message(type = 1)]
struct Reading {
    #[ie(format = "V")]
    temperature: Temperature,
}

fn main() {}
