use alloc::string::String;
use alloc::vec::Vec;
use core::net::IpAddr;

use monp_mcptt::{GroupId, UserId};

use crate::settings::Settings;
use crate::vetting::LONGEST_ID;

/// Who a client is: the user, their address, their groups and their settings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The user's ID.
    pub id: UserId<'static>,
    /// The radio's own address, which goes into the default SDP.
    pub address: IpAddr,
    /// Each group's ID and multicast address.
    pub groups: Vec<(GroupId<'static>, IpAddr)>,
    /// The timers, counters and permissions.
    pub settings: Settings,
}

impl Profile {
    /// A user in no group, with the default settings.
    pub fn new(id: impl AsRef<[u8]>, address: impl Into<IpAddr>) -> Self {
        let id = UserId::from(id.as_ref()).into_owned();
        Self { id, address: address.into(), groups: Vec::new(), settings: Settings::default() }
    }

    /// Adds a group.
    #[must_use]
    pub fn group(mut self, id: impl AsRef<[u8]>, address: impl Into<IpAddr>) -> Self {
        self.groups.push((GroupId::from(id.as_ref()).into_owned(), address.into()));
        self
    }

    /// Says whether a client can be made of this.
    ///
    /// # Errors
    /// The first value that is out of range.
    pub fn check(&self) -> Result<(), ProfileError> {
        let is_id = |id: &[u8]| (1..=LONGEST_ID).contains(&id.len());
        ProfileError::unless(is_id(&self.id), "id", "of 1 to 1,024 octets")?;
        let is_unicast = !self.address.is_multicast() && !self.address.is_unspecified();
        ProfileError::unless(is_unicast, "address", "the address of one radio")?;
        for (id, address) in &self.groups {
            ProfileError::unless(is_id(id), "id", "of 1 to 1,024 octets")?;
            ProfileError::unless(
                address.is_multicast(),
                "address",
                "a multicast address for a group",
            )?;
        }
        self.settings.check()
    }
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
