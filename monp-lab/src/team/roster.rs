//! A team's groups and users, by name and by ID.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;

use monp_call::{Octets, Service, Target, UserId};

use crate::call_internals::folded_id;
use crate::words::unknown;

/// In characters.
const LONGEST_NAME: usize = 64;

/// Each member is known by its place in the file, with the users first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roster {
    pub(crate) members: Vec<Member>,
    by_name: HashMap<String, usize>,
    /// As the file spells it. A user is here once for each of their IDs.
    by_id: HashMap<Target, usize>,
    by_folded_id: HashMap<Target, usize>,
    /// The IDs in a test's own file, where a lab's have taken their place.
    by_replaced_id: HashMap<Vec<u8>, usize>,
}

/// A group or a user.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) id: Target,
    pub(crate) service_ids: BTreeMap<Service, UserId<'static>>,
    pub(crate) address: IpAddr,
}

impl Member {
    pub(crate) fn is_user(&self) -> bool {
        matches!(self.id, Target::User(_))
    }

    pub(crate) fn id_in(&self, service: Service) -> Target {
        self.service_ids.get(&service).map_or_else(|| self.id.clone(), |id| id.clone().into())
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = Target> {
        let others = self.service_ids.values().map(|id| Target::from(id.clone()));
        others.chain([self.id.clone()])
    }
}

impl Roster {
    pub(crate) fn add(&mut self, member: Member) -> Result<(), String> {
        let name = &member.name;
        let index = self.members.len();
        if !is_valid_name(name) {
            return Err(
                "a name has 1 to 64 printable characters, and does not start with - or #".into()
            );
        }
        if self.by_name.insert(name.clone(), index).is_some() {
            return Err(format!("`{name}` names both a group and a user"));
        }
        for id in member.ids() {
            self.by_folded_id.entry(folded(&id)).or_insert(index);
            if let Some(other) = self.by_id.insert(id, index)
                && other != index
            {
                let other = &self.members[other].name;
                return Err(format!("`{name}` has the same `id` as `{other}`"));
            }
        }
        self.members.push(member);
        Ok(())
    }

    /// Gives a member the IDs and the address that a lab has for it.
    pub(crate) fn replace(
        &mut self,
        replacements: impl Iterator<Item = (usize, Member)>,
    ) -> Result<(), String> {
        let mut members = std::mem::take(self).members;
        for (index, replacement) in replacements {
            let replaced = std::mem::replace(&mut members[index], replacement);
            self.by_replaced_id.extend(replaced.ids().map(|id| (id.id().to_vec(), index)));
        }
        members.into_iter().try_for_each(|member| self.add(member))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.name.as_str())
    }

    pub(crate) fn users(&self) -> impl Iterator<Item = &str> {
        self.members.iter().filter(|member| member.is_user()).map(|member| member.name.as_str())
    }

    pub(crate) fn named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn user(&self, name: &str) -> Result<usize, String> {
        let index = self.named(name).filter(|&index| self.members[index].is_user());
        index.ok_or_else(|| unknown("user", name, self.users()))
    }

    /// Whose ID this is, whatever the case of its scheme and host.
    pub(crate) fn find(&self, id: &Target) -> Option<usize> {
        self.by_id.get(id).or_else(|| self.by_folded_id.get(&folded(id))).copied()
    }

    pub(crate) fn find_replaced(&self, id: &[u8]) -> Option<usize> {
        self.by_replaced_id.get(id).copied()
    }

    /// Whom a script means by a word: a name, or an ID as text or as `0x` and hex.
    pub(crate) fn meant_by(&self, word: &str) -> Option<usize> {
        let by_id = |id: &[u8]| {
            self.find_replaced(id)
                .or_else(|| self.find(&Target::user(id)))
                .or_else(|| self.find(&Target::group(id)))
        };
        self.named(word).or_else(|| by_id(word.as_bytes())).or_else(|| by_id(&from_hex(word)?))
    }

    pub(crate) fn unknown(&self, word: &str) -> String {
        unknown("group or user", word, self.names())
    }
}

/// The octets of a word that is `0x` and hex.
pub(crate) fn from_hex(word: &str) -> Option<Vec<u8>> {
    Some(Octets::from_hex(word.strip_prefix("0x")?)?.to_vec())
}

fn is_valid_name(name: &str) -> bool {
    let escaped = Octets::from(name).to_string();
    let is_printable = escaped == name;
    let length = name.chars().count();
    is_printable && !name.starts_with(['-', '#']) && (1..=LONGEST_NAME).contains(&length)
}

fn folded(id: &Target) -> Target {
    match id {
        Target::Group(id) => Target::group(folded_id(id)),
        Target::User(id) => Target::user(folded_id(id)),
    }
}
