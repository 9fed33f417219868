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

    insta::assert_snapshot!(StatusReport::TABLE, @"
    STATUS REPORT, type 30
          sender                           M  LV-E   3-x   UserId: sender
      21  battery                          O  TV     2     Battery: battery
      78  location                         O  TLV-E  3-x   UserLocation: location
    ");
    insta::assert_snapshot!(FleetMessage::dissect(&wire), @r#"
    STATUS REPORT
       0  30                       message type
       1  00 05 73 69 70 3a 61     sender                   LV-E   "sip:a"
       8  21 d0                    battery                  TV     charging=true percent=80
      10  78 00 04 67 61 74 65     location                 TLV-E  "gate"
    "#);
    print!("{}\n{}", StatusReport::TABLE, FleetMessage::dissect(&wire));
    Ok(())
}
