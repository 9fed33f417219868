use monp_core::{IeValue, Message, Octets};

#[derive(IeValue)]
struct Padded {
    #[ie(bits = 4, spare_after = 4)]
    level: u8,
}

#[derive(IeValue)]
struct Nibble {
    #[ie(bits = 4)]
    level: u8,
}

#[derive(Message)]
#[message(type = 1)]
struct Halves {
    #[ie(format = "LV")]
    whole: Nibble,
    #[ie(format = "TV", iei = "8-")]
    half: Padded,
}

#[derive(IeValue)]
struct Tail<'a>(#[ie(format = "V", length = "1-4")] Octets<'a>);

#[derive(IeValue)]
struct Middle<'a> {
    first: u8,
    tail: Tail<'a>,
}

#[derive(IeValue)]
struct Outer<'a> {
    middle: Middle<'a>,
    last: u8,
}

fn main() {}
