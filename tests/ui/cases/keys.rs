use monp_core::Message;

#[derive(Message)]
#[message(type = 0x100, clause = 15, titel = "X", check = "path")]
struct Keys {
    #[ie(format = "V", format = "LV")]
    doubled: u8,
    #[ie(format = "LVE", length = "3-")]
    misspelt: u8,
    without_attribute: u8,
    #[ie(format = "TV", iei = 0x20, optinal)]
    unknown: Option<u8>,
    #[ie(format = "TV", iei = "7-", optional = true)]
    bad_values: Option<u8>,
    #[ie(format = "TV", iei, length = "5-5")]
    without_value: u8,
    #[ie(format("V"))]
    bad_syntax: u8,
}

#[derive(Message)]
struct WithoutType;

#[derive(Message)]
#[message(type = 9..=1)]
struct Backwards;

fn main() {
    // The impls still exist, so using the message adds no error.
    let _ = <Keys as monp_core::Decode>::decode(&[]).map(|keys| monp_core::Encode::to_bytes(&keys));
}
