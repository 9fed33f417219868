use monp_core::{IeValue, Message, Octets};

#[derive(IeValue)]
enum Wide {
    Small = 1,
    Large = 16,
}

#[derive(Message)]
#[message(type = 1)]
struct ByFormat<'a> {
    #[ie(format = "LV", length = "0-x")]
    no_room_for_lv: Octets<'a>,
    #[ie(format = "LV", length = "2-257")]
    over_lv: Octets<'a>,
    #[ie(format = "LV-E", length = "65538")]
    over_lv_e: Octets<'a>,
    #[ie(format = "LV", length = "1/2")]
    half_lv: u8,
    #[ie(format = "TLV-E", iei = 0x78, length = "2-x")]
    no_room_for_tlv_e: Octets<'a>,
    #[ie(format = "TLV", iei = 0x22, length = "258")]
    over_tlv: Octets<'a>,
    #[ie(format = "TLV-E", iei = 0x79, length = "65539")]
    over_tlv_e: Octets<'a>,
    #[ie(format = "TV", iei = 0x20, length = "2-4")]
    variable_tv: Octets<'a>,
    #[ie(format = "T", iei = 0xa0, length = "2")]
    long_flag: bool,
    #[ie(format = "TV", iei = "8-", length = "2")]
    long_half: u8,
    #[ie(format = "TLV", iei = "9-")]
    half_iei_with_length: u8,
}

#[derive(Message)]
#[message(type = 2)]
struct ByType<'a> {
    #[ie(format = "V", length = "3")]
    too_long: u16,
    #[ie(format = "LV", length = "2")]
    too_short: u16,
    #[ie(format = "LV", length = "2-x")]
    open_but_fixed: u16,
    #[ie(format = "LV")]
    over_the_format: [u8; 256],
    #[ie(format = "V", length = "1/2")]
    wide_integer: u16,
    #[ie(format = "V", length = "1/2")]
    wide_enum: Wide,
    #[ie(format = "TV", iei = 0x20)]
    tv_without_length: Octets<'a>,
}

#[derive(IeValue)]
struct Triple {
    first: u8,
    second: u16,
}

#[derive(Message)]
#[message(type = 3)]
struct ByOneBound {
    #[ie(format = "LV", length = "2-3")]
    least_too_short: u16,
    #[ie(format = "LV", length = "3-4")]
    most_too_long: u16,
    #[ie(format = "LV", length = "5-x")]
    open_from_too_long: Triple,
}

fn main() {}
