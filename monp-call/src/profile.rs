use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::net::IpAddr;

use monp_mcptt::{GroupId, UserId};

use crate::group_settings::GroupSettings;
use crate::identity::{compare_ids, is_same_id};
use crate::profile_error::ProfileError;
use crate::service::Service;
use crate::settings::Settings;

/// The most octets of an ID that a user gives.
pub(crate) const LONGEST_ID: usize = 1024;

/// Who a client is: the user, their address, their groups and their settings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The user's ID.
    pub id: UserId<'static>,
    /// The user's ID in each service that has another.
    pub service_ids: BTreeMap<Service, UserId<'static>>,
    /// The radio's own address, which goes into the default SDP.
    pub address: IpAddr,
    /// Each group's ID and multicast address.
    pub groups: Vec<(GroupId<'static>, IpAddr)>,
    /// The timers, counters and permissions.
    pub settings: Settings,
    /// What each group sets for itself.
    pub group_settings: BTreeMap<GroupId<'static>, GroupSettings>,
}

impl Profile {
    /// A user in no group, with the default settings.
    pub fn new(id: impl AsRef<[u8]>, address: impl Into<IpAddr>) -> Self {
        Self {
            id: UserId::from(id.as_ref()).into_owned(),
            service_ids: BTreeMap::new(),
            address: address.into(),
            groups: Vec::new(),
            settings: Settings::default(),
            group_settings: BTreeMap::new(),
        }
    }

    /// Gives the user another ID in one service.
    #[must_use]
    pub fn service_id(mut self, service: Service, id: impl AsRef<[u8]>) -> Self {
        self.service_ids.insert(service, UserId::from(id.as_ref()).into_owned());
        self
    }

    /// The user's ID in a service.
    pub fn id_in(&self, service: Service) -> &UserId<'static> {
        self.service_ids.get(&service).unwrap_or(&self.id)
    }

    /// Adds a group.
    #[must_use]
    pub fn group(mut self, id: impl AsRef<[u8]>, address: impl Into<IpAddr>) -> Self {
        self.groups.push((GroupId::from(id.as_ref()).into_owned(), address.into()));
        self
    }

    /// Adds a group that has settings of its own.
    #[must_use]
    pub fn group_with(
        mut self,
        id: impl AsRef<[u8]>,
        address: impl Into<IpAddr>,
        settings: GroupSettings,
    ) -> Self {
        self.group_settings.insert(GroupId::from(id.as_ref()).into_owned(), settings);
        self.group(id, address)
    }

    /// Removes a group, and its settings.
    #[must_use]
    pub fn without_group(mut self, id: impl AsRef<[u8]>) -> Self {
        self.groups.retain(|(group, _)| !is_same_id(group, id.as_ref()));
        self.group_settings.retain(|group, _| !is_same_id(group, id.as_ref()));
        self
    }

    /// Says whether a client can be made of this.
    ///
    /// # Errors
    /// The first value that is out of range.
    pub fn check(&self) -> Result<(), ProfileError> {
        for id in self.service_ids.values().chain([&self.id]) {
            check_id(id)?;
        }
        let is_unicast = !self.address.is_multicast() && !self.address.is_unspecified();
        ProfileError::unless(is_unicast, "address", "the address of one radio")?;
        for (id, address) in &self.groups {
            check_id(id)?;
            ProfileError::unless(
                address.is_multicast(),
                "address",
                "a multicast address for a group",
            )?;
        }
        let mut members: Vec<&[u8]> = self.groups.iter().map(|(id, _)| id.as_bytes()).collect();
        members.sort_unstable_by(|one, other| compare_ids(one, other));
        for (id, settings) in &self.group_settings {
            let is_known = members.binary_search_by(|member| compare_ids(member, id)).is_ok();
            ProfileError::unless(is_known, "group_settings", "for groups that the user is in")?;
            settings.check()?;
        }
        self.settings.check()
    }
}

fn check_id(id: &[u8]) -> Result<(), ProfileError> {
    ProfileError::unless((1..=LONGEST_ID).contains(&id.len()), "id", "of 1 to 1,024 octets")
}
