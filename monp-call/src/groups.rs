//! The groups that the user is in.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::net::IpAddr;

use monp_mcptt::GroupId;

use crate::group_settings::GroupSettings;
use crate::identity::{compare_ids, is_same_id};

/// Sorted by ID.
pub(crate) struct Groups(Vec<Group>);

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
        let group = |(id, address)| Group { id, address, settings: None };
        let mut groups = Self(addresses.into_iter().map(group).collect());
        groups.0.sort_by(|one, other| compare_ids(&one.id, &other.id));
        groups.0.dedup_by(|one, other| is_same_id(&one.id, &other.id));
        for (id, own) in settings {
            if let Some(index) = groups.position(&id) {
                groups.0[index].settings = Some(Box::new(own));
            }
        }
        groups
    }

    pub(crate) fn find(&self, id: &[u8]) -> Option<&Group> {
        self.position(id).map(|index| &self.0[index])
    }

    fn position(&self, id: &[u8]) -> Option<usize> {
        self.0.binary_search_by(|group| compare_ids(&group.id, id)).ok()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn addresses(&self) -> Vec<(GroupId<'static>, IpAddr)> {
        self.0.iter().map(|group| (group.id.clone(), group.address)).collect()
    }

    pub(crate) fn settings(&self) -> BTreeMap<GroupId<'static>, GroupSettings> {
        let own = |group: &Group| Some((group.id.clone(), *group.settings.clone()?));
        self.0.iter().filter_map(own).collect()
    }
}
