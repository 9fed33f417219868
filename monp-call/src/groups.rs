//! The groups that the user is in.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::net::IpAddr;

use monp_mcptt::GroupId;

use crate::group_settings::GroupSettings;
use crate::identity::{compare_ids, is_same_id};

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
