use monp_core::{IeValue, Octets};

#[derive(IeValue)]
#[repr(u16)]
enum Variants {
    WithoutValue,
    TooLarge = 256,
    WithData(u8) = 3,
    #[ie(bits = 1)]
    WithKey = 4,
}

#[derive(IeValue)]
enum Empty {}

#[derive(IeValue)]
enum Level {
    Low = 1,
    High = 4,
}

#[derive(IeValue)]
struct Keys {
    #[ie(bits = 8, format = "V")]
    sized_twice: u8,
    #[ie(bits = 0)]
    no_bits: u8,
    #[ie(spare_before = 1)]
    spare_without_bits: u8,
    #[ie(format = "TV")]
    tagged: u8,
    #[ie(length = "1/2")]
    half: u8,
    optional: Option<u8>,
}

#[derive(IeValue)]
struct Layout<'a> {
    #[ie(bits = 3)]
    not_whole_octets: u8,
    greedy: Octets<'a>,
    #[ie(bits = 9)]
    over_the_type: u8,
    #[ie(bits = 2, spare_after = 5)]
    under_the_enum: Level,
    #[ie(bits = 7)]
    first: u8,
    #[ie(bits = 64, spare_after = 1)]
    over_64_bits: u64,
}

fn main() {}
