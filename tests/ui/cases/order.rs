use monp_core::{Message, Octets};

#[derive(Message)]
#[message(type = 1)]
struct Order<'a> {
    #[ie(format = "V", length = "1/2")]
    unpaired: u8,
    #[ie(format = "V", length = "2-x")]
    rest_but_not_last: Octets<'a>,
    #[ie(format = "TV", iei = "8-", optional)]
    half: Option<u8>,
    #[ie(format = "T", iei = 0x81, optional)]
    inside_the_half: bool,
    #[ie(format = "T", iei = 0x8f, optional)]
    at_the_end_of_the_half: bool,
    #[ie(format = "TV", iei = 0x20)]
    first: u8,
    #[ie(format = "TV", iei = 0x20)]
    same_iei: u8,
    #[ie(format = "V")]
    imperative_after_tagged: u8,
}

fn main() {}
