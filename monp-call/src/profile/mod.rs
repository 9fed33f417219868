//! Who a client is: the user, their groups and their settings.

pub(crate) mod settings;

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::net::IpAddr;

use monp_mcptt::{GroupId, UserId};

use crate::identity::{compare_ids, is_same_id};
use crate::profile::settings::{GroupSettings, Settings};
use crate::service::Service;

/// The most octets of an ID that a user gives.
pub(crate) const LONGEST_ID: usize = 1024;

/// The most octets of the User ID field of a floor message (TS 24.380 8.2.3.8).
const LONGEST_FLOOR_ID: usize = 255;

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
        let fits_a_floor = self.id_in(Service::Mcptt).len() <= LONGEST_FLOOR_ID;
        ProfileError::unless(
            fits_a_floor || !self.settings.floor_control,
            "id",
            "of at most 255 octets with `floor_control`",
        )?;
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

/// A value of a [`Profile`] or its settings that is out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{key}` must be {allowed}")]
#[non_exhaustive]
pub struct ProfileError {
    /// The field.
    pub key: &'static str,
    /// Its range in words.
    pub allowed: String,
}

impl ProfileError {
    pub(crate) fn unless(is_valid: bool, key: &'static str, allowed: &str) -> Result<(), Self> {
        if is_valid { Ok(()) } else { Err(Self { key, allowed: allowed.into() }) }
    }
}

/// A profile's groups, as a running client looks them up.
pub(crate) struct Groups {
    by_id: Vec<Group>,
}

pub(crate) struct Group {
    pub(crate) id: GroupId<'static>,
    pub(crate) address: IpAddr,
    pub(crate) settings: Option<Box<GroupSettings>>,
}

impl Groups {
    /// Of a group that is given twice, the first address counts.
    pub(crate) fn new(
        addresses: Vec<(GroupId<'static>, IpAddr)>,
        settings: BTreeMap<GroupId<'static>, GroupSettings>,
    ) -> Self {
        let without_settings = |(id, address)| Group { id, address, settings: None };
        let mut by_id: Vec<Group> = addresses.into_iter().map(without_settings).collect();
        by_id.sort_by(|one, other| compare_ids(&one.id, &other.id));
        by_id.dedup_by(|one, other| is_same_id(&one.id, &other.id));
        let mut groups = Self { by_id };
        for (id, own) in settings {
            if let Some(index) = groups.position(&id) {
                groups.by_id[index].settings = Some(Box::new(own));
            }
        }
        groups
    }

    pub(crate) fn find(&self, id: &[u8]) -> Option<&Group> {
        self.position(id).map(|index| &self.by_id[index])
    }

    fn position(&self, id: &[u8]) -> Option<usize> {
        self.by_id.binary_search_by(|group| compare_ids(&group.id, id)).ok()
    }

    pub(crate) fn len(&self) -> usize {
        self.by_id.len()
    }

    pub(crate) fn addresses(&self) -> Vec<(GroupId<'static>, IpAddr)> {
        self.by_id.iter().map(|group| (group.id.clone(), group.address)).collect()
    }

    pub(crate) fn settings(&self) -> BTreeMap<GroupId<'static>, GroupSettings> {
        let mut settings = BTreeMap::new();
        for group in &self.by_id {
            if let Some(own) = group.settings.as_deref() {
                settings.insert(group.id.clone(), own.clone());
            }
        }
        settings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn address(host: u8) -> IpAddr {
        [233, 252, 0, host].into()
    }

    #[test]
    fn a_group_that_is_given_twice_has_its_first_address() {
        let addresses = [
            ("sip:fire@Example.org".into(), address(1)),
            ("sip:a".into(), address(2)),
            ("sip:fire@example.org".into(), address(3)),
        ];
        let groups = Groups::new(addresses.into(), BTreeMap::new());
        assert_eq!(groups.len(), 2);
        assert_eq!(groups.find(b"SIP:fire@example.ORG").unwrap().address, address(1));
        assert!(groups.find(b"sip:Fire@example.org").is_none());
    }

    #[test]
    fn settings_find_their_group_in_any_spelling() {
        let own = GroupSettings { group_allows_sds: Some(false), ..GroupSettings::default() };
        let addresses = [("sip:a".into(), address(1)), ("sip:b".into(), address(2))];
        let groups = Groups::new(addresses.into(), [("SIP:b".into(), own.clone())].into());
        assert_eq!(groups.settings(), [("sip:b".into(), own)].into());
    }
}
