#![deny(deprecated)]

use monp_core::{CountedList, IeValue, Message, Octets, Open};

#[derive(IeValue)]
#[repr(u16)]
enum SilentlyNarrow {
    One = 1,
}

#[derive(IeValue)]
#[ie(bits = 12)]
enum NotOctets {
    One = 1,
}

#[derive(IeValue)]
#[ie(bits = 16)]
enum Wide {
    One = 0x100,
}

#[derive(IeValue)]
#[ie(bits = 16)]
struct NotAnEnum(u16);

#[derive(IeValue)]
#[ie(bits = 3)]
enum TagWithoutSpareBits {
    #[ie(tag = 1)]
    One(u8),
}

#[derive(IeValue)]
enum BadTags {
    #[ie(tag = 1)]
    One(u8),
    #[ie(tag = 1)]
    Again(u8),
    #[ie(tag = 256)]
    TooLarge,
    Untagged(u8),
    #[ie(tag = 2)]
    HalfAnOctet(#[ie(bits = 4)] u8),
}

#[derive(Message)]
#[message(type = 1)]
struct BadSpares {
    #[ie(format = "V", spare_half = "after")]
    whole: u8,
    #[ie(format = "V", length = "1/2", spare_half = "above")]
    half: u8,
}

#[derive(Message)]
#[message(type = 2)]
struct BadTypes<'a> {
    #[ie(format = "V", length = "1/2", spare_half = "after")]
    signed_half: i8,
    #[ie(format = "V", length = "2")]
    has_a_smaller_type: u32,
    #[ie(format = "V")]
    open: Open<Wide>,
    #[ie(format = "LV")]
    endless_items: CountedList<Octets<'a>>,
}

fn main() {}
