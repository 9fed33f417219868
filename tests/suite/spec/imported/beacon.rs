//! Messages of TS 99.999.
//!
//! They follow MONP's rules for errors and unknown IEs (TS 24.379 Annex I), and have no carrier
//! octet before their type. Check both against the standard, which may differ.

use monp_core::ie::{GroupId, UserId, UserLocation};
use monp_core::{IeValue, Message, MessageSet, Octets};

/// The BEACON message (TS 99.999 7.1.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x01, spec = "TS 99.999", clause = "7.1.1")]
pub struct Beacon<'a> {
    /// Beacon identifier (7.2.2).
    #[ie(format = "V", length = "2", name = "Beacon identifier")]
    pub beacon_identifier: BeaconIdentifier,
    /// User ID (7.2.3).
    #[ie(format = "LV-E", length = "3-x", name = "User ID")]
    pub user_id: UserId<'a>,
    /// Battery level (7.2.4).
    #[ie(format = "TV", iei = 0x03, optional, length = "2")]
    #[ie(name = "Battery level")]
    pub battery_level: Option<BatteryLevel>,
    /// Motion (7.2.6).
    #[ie(format = "TV", iei = "9-", optional, length = "1", name = "Motion")]
    pub motion: Option<Motion>,
    /// User location (7.2.8).
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "4-x")]
    #[ie(name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
    /// Remark (7.2.7).
    #[ie(format = "TLV-E", iei = 0x7A, optional, length = "4-x")]
    #[ie(name = "Remark")]
    pub remark: Option<Remark<'a>>,
}

/// The BEACON ACK message (TS 99.999 7.1.2).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x02, spec = "TS 99.999", clause = "7.1.2")]
pub struct BeaconAck {
    /// Beacon identifier (7.2.2).
    #[ie(format = "V", length = "2", name = "Beacon identifier")]
    pub beacon_identifier: BeaconIdentifier,
    /// ADVICE (7.2.5).
    #[ie(format = "V", length = "1", name = "ADVICE")]
    pub advice: Advice,
}

/// The ROLL CALL message (TS 99.999 7.1.3).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x03, spec = "TS 99.999", clause = "7.1.3")]
pub struct RollCall<'a> {
    /// Group ID (7.2.9).
    #[ie(format = "LV-E", length = "3-x", name = "Group ID")]
    pub group_id: GroupId<'a>,
    /// User ID of the deputy (7.2.3).
    #[ie(format = "LV-E", length = "3-x", name = "User ID of the deputy")]
    pub deputy: UserId<'a>,
    /// User ID of the leader (7.2.3).
    #[ie(format = "LV-E", length = "3-x", name = "User ID of the leader")]
    pub leader: UserId<'a>,
}

/// The SIGN OFF message (TS 99.999 7.1.4).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x04, spec = "TS 99.999", clause = "7.1.4")]
pub struct SignOff<'a> {
    /// User ID (7.2.3).
    #[ie(format = "LV-E", length = "3-x", name = "User ID")]
    pub user_id: UserId<'a>,
}

/// Any message, by its Beacon message type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
pub enum BeaconMessage<'a> {
    /// BEACON.
    Beacon(Beacon<'a>),
    /// BEACON ACK.
    BeaconAck(BeaconAck),
    /// ROLL CALL.
    RollCall(RollCall<'a>),
    /// SIGN OFF.
    SignOff(SignOff<'a>),
}

/// Beacon identifier (TS 99.999 7.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct BeaconIdentifier(pub u16);

/// Battery level (TS 99.999 7.2.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct BatteryLevel(pub u8);

/// Motion (TS 99.999 7.2.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub enum Motion {
    /// Still.
    Still = 0,
    /// Walking.
    Walking = 1,
    /// Fallen.
    Fallen = 2,
}

/// Remark (TS 99.999 7.2.7).
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct Remark<'a>(pub Octets<'a>);

/// Advice (TS 99.999 7.2.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub enum Advice {
    /// Carry on.
    CarryOn = 0,
    /// Come back.
    ComeBack = 1,
    /// Evacuate.
    Evacuate = 2,
}
