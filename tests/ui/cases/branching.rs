use monp_core::{IeValue, List, OpenWide};

#[derive(IeValue)]
enum Band {
    Low = 1,
}

#[derive(IeValue)]
struct Keys {
    #[ie(present_if = flag)]
    before_its_flag: Option<u8>,
    flag: bool,
    #[ie(present_if = missing)]
    no_such_field: Option<u8>,
    #[ie(present_if = itself)]
    itself: Option<u8>,
    #[ie(present_if = flag)]
    no_option: u8,
    #[ie(count = no_option)]
    no_vec: Option<u8>,
    #[ie(count = no_option * 2)]
    product: Vec<u8>,
    #[ie(present_if = "flag")]
    quoted: Option<u8>,
    #[ie(count = quoted)]
    absent_count: Vec<u8>,
    #[ie(present_if = flag, optional)]
    both: Option<u8>,
    #[ie(bits = 8, present_if = flag)]
    bits: Option<u8>,
    #[ie(optional)]
    last: Option<u8>,
    after_the_last: u8,
}

#[derive(IeValue)]
struct Types {
    number: u8,
    band: Band,
    #[ie(present_if = number)]
    no_flag: Option<u8>,
    #[ie(present_if = number == 256)]
    too_large: Option<u8>,
    #[ie(present_if = band in [1, 2])]
    reserved: Option<u8>,
    #[ie(count = band)]
    no_count: Vec<u8>,
    #[ie(count = number)]
    endless_items: Vec<String>,
    #[ie(optional)]
    takes_the_rest: Option<String>,
    #[ie(optional)]
    last: Option<u8>,
}

#[derive(IeValue)]
struct NoDecider {
    octets: [u8; 2],
    #[ie(count = octets)]
    items: Vec<u8>,
}

#[derive(IeValue)]
struct OtherEnum {
    number: u8,
    #[ie(present_if = number == Band::Low)]
    value: Option<u8>,
}

#[derive(IeValue)]
struct Tail(u8, #[ie(optional)] Option<u8>);

#[derive(IeValue)]
struct AfterATail(Tail, u8);

#[derive(IeValue)]
struct Tails(List<Tail>);

#[derive(IeValue)]
struct Narrow(OpenWide<Band>);

fn main() {}
