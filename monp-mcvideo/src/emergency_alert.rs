//! Emergency alerts.

use monp_core::Message;
use monp_core::ie::{GroupId, OrganizationName, UserId, UserLocation};

/// Tells a group that a user is in an emergency.
///
/// TS 24.281 clause 17.1.14.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8F, spec = "TS 24.281", clause = "17.1.14")]
pub struct GroupEmergencyAlert<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCVideo user ID")]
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
/// TS 24.281 clause 17.1.15.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x90, spec = "TS 24.281", clause = "17.1.15")]
pub struct GroupEmergencyAlertAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCVideo user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCVideo user ID")]
    pub sending_user_id: UserId<'a>,
}

/// Tells a group that a user's emergency is over.
///
/// TS 24.281 clause 17.1.16.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x91, spec = "TS 24.281", clause = "17.1.16")]
pub struct GroupEmergencyAlertCancel<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCVideo user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCVideo user ID")]
    pub sending_user_id: UserId<'a>,
}

/// Confirms that the end of an emergency alert arrived.
///
/// TS 24.281 clause 17.1.17.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x92, spec = "TS 24.281", clause = "17.1.17")]
pub struct GroupEmergencyAlertCancelAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCVideo user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCVideo user ID")]
    pub sending_user_id: UserId<'a>,
}
