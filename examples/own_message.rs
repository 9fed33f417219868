//! With `monp-core` and `insta`: a new IE type, a new message, a set, and snapshots of both the
//! table and the octets. In your crate the snapshots belong in a `#[test]`.

use std::error::Error;

use monp_core::ie::{UserId, UserLocation};
use monp_core::{Decode, Encode, IeValue, Message, MessageSet};

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
struct Battery {
    #[ie(bits = 1)]
    charging: bool,
    #[ie(bits = 7)]
    percent: u8,
}

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x30)]
struct StatusReport<'a> {
    #[ie(format = "LV-E", length = "3-x")]
    sender: UserId<'a>,
    #[ie(format = "TV", iei = 0x21, optional, length = "2")]
    battery: Option<Battery>,
    #[ie(format = "LV-E", iei = 0x78, optional)]
    location: Option<UserLocation<'a>>,
}

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x31)]
struct StatusRequest;

#[derive(Clone, Debug, PartialEq, MessageSet)]
enum FleetMessage<'a> {
    StatusReport(StatusReport<'a>),
    StatusRequest(StatusRequest),
}

fn main() -> Result<(), Box<dyn Error>> {
    let battery = Some(Battery { charging: true, percent: 80 });
    let report = StatusReport { sender: "sip:a".into(), battery, location: Some("gate".into()) };
    let wire = report.to_bytes()?;
    assert_eq!(FleetMessage::decode(&wire)?, report.into());

    insta::assert_snapshot!(StatusReport::TABLE, @"");
    insta::assert_snapshot!(FleetMessage::dissect(&wire), @"");
    print!("{}\n{}", StatusReport::TABLE, FleetMessage::dissect(&wire));
    Ok(())
}
