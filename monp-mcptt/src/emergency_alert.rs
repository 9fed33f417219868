//! Emergency alerts.

use monp_core::Message;
use monp_core::ie::{GroupId, OrganizationName, UserId, UserLocation};

/// Tells a group that a user is in an emergency.
///
/// TS 24.379 clause 15.1.16.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x11, spec = "TS 24.379", clause = "15.1.16")]
pub struct GroupEmergencyAlert<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// The user's organization.
    #[ie(format = "LV-E", length = "3-x", name = "Organization name")]
    pub organization_name: OrganizationName<'a>,
    /// Where the user is.
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "4-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
}

/// Confirms that an emergency alert arrived.
///
/// TS 24.379 clause 15.1.17.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x12, spec = "TS 24.379", clause = "15.1.17")]
pub struct GroupEmergencyAlertAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCPTT user ID")]
    pub sending_user_id: UserId<'a>,
}

/// Tells a group that a user's emergency is over.
///
/// TS 24.379 clause 15.1.18.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x13, spec = "TS 24.379", clause = "15.1.18")]
pub struct GroupEmergencyAlertCancel<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCPTT user ID")]
    pub sending_user_id: UserId<'a>,
}

/// Confirms that the end of an emergency alert arrived.
///
/// TS 24.379 clause 15.1.19.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x14, spec = "TS 24.379", clause = "15.1.19")]
pub struct GroupEmergencyAlertCancelAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCPTT user ID")]
    pub sending_user_id: UserId<'a>,
}
