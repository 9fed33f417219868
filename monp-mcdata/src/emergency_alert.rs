//! Emergency alerts.

use monp_core::Message;
use monp_core::ie::{GroupId, OrganizationName, UserId, UserLocation};

/// Tells a group that a user is in an emergency.
///
/// TS 24.282 clause 15.1.14.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x11, spec = "TS 24.282", clause = "15.1.14")]
#[non_exhaustive]
pub struct GroupEmergencyAlert<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCData group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCData user ID")]
    pub originating_user_id: UserId<'a>,
    /// The user's organization.
    #[ie(format = "TLV-E", iei = 0x7F, optional, length = "4-x", name = "Organization name")]
    pub organization_name: Option<OrganizationName<'a>>,
    /// Where the user is.
    #[ie(format = "TLV-E", iei = 0x7E, optional, length = "4-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
}

impl<'a> GroupEmergencyAlert<'a> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        group_id: impl Into<GroupId<'a>>,
        originating_user_id: impl Into<UserId<'a>>,
    ) -> Self {
        Self {
            group_id: group_id.into(),
            originating_user_id: originating_user_id.into(),
            organization_name: None,
            user_location: None,
        }
    }
}

/// Confirms that an emergency alert arrived.
///
/// TS 24.282 clause 15.1.15.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x12, spec = "TS 24.282", clause = "15.1.15")]
#[non_exhaustive]
pub struct GroupEmergencyAlertAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCData group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCData user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCData user ID")]
    pub sending_user_id: UserId<'a>,
}

impl<'a> GroupEmergencyAlertAck<'a> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        group_id: impl Into<GroupId<'a>>,
        originating_user_id: impl Into<UserId<'a>>,
        sending_user_id: impl Into<UserId<'a>>,
    ) -> Self {
        Self {
            group_id: group_id.into(),
            originating_user_id: originating_user_id.into(),
            sending_user_id: sending_user_id.into(),
        }
    }
}

/// Tells a group that a user's emergency is over.
///
/// TS 24.282 clause 15.1.16.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x13, spec = "TS 24.282", clause = "15.1.16")]
#[non_exhaustive]
pub struct GroupEmergencyAlertCancel<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCData group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCData user ID")]
    pub originating_user_id: UserId<'a>,
}

impl<'a> GroupEmergencyAlertCancel<'a> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        group_id: impl Into<GroupId<'a>>,
        originating_user_id: impl Into<UserId<'a>>,
    ) -> Self {
        Self { group_id: group_id.into(), originating_user_id: originating_user_id.into() }
    }
}

/// Confirms that the end of an emergency alert arrived.
///
/// TS 24.282 clause 15.1.17.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x14, spec = "TS 24.282", clause = "15.1.17")]
#[non_exhaustive]
pub struct GroupEmergencyAlertCancelAck<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCData group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCData user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCData user ID")]
    pub sending_user_id: UserId<'a>,
}

impl<'a> GroupEmergencyAlertCancelAck<'a> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        group_id: impl Into<GroupId<'a>>,
        originating_user_id: impl Into<UserId<'a>>,
        sending_user_id: impl Into<UserId<'a>>,
    ) -> Self {
        Self {
            group_id: group_id.into(),
            originating_user_id: originating_user_id.into(),
            sending_user_id: sending_user_id.into(),
        }
    }
}
