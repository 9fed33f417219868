//! A team's groups and users, by name and by ID.

use std::collections::HashMap;

use monp_call::{Octets, Target, folded_id};

use super::value::{Fault, Value};

/// Each is known by its place in `all`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// In the file's order, the users first.
    pub(crate) all: Vec<(String, Target)>,
    pub(crate) by_name: HashMap<String, usize>,
    /// As the file spells it. A user is here once for each of their IDs.
    by_id: HashMap<Target, usize>,
    by_folded_id: HashMap<Target, usize>,
}

impl Names {
    /// Whose ID this is, whatever the case of its scheme and host.
    pub(crate) fn find(&self, id: &Target) -> Option<usize> {
        self.by_id.get(id).or_else(|| self.by_folded_id.get(&folded(id))).copied()
    }

    pub(super) fn add(&mut self, entry: Value<'_>, id: Target) -> Result<(), Fault> {
        let name = entry.key;
        let is_plain = !name.starts_with(['-', '#']) && Octets::from(name).to_string() == name;
        if !is_plain || !(1..=64).contains(&name.chars().count()) {
            let rule = "a name has 1 to 64 printable characters, and does not start with - or #";
            return Err(entry.fault(rule));
        }
        if self.by_name.insert(name.into(), self.all.len()).is_some() {
            return Err(entry.fault(format!("`{name}` names both a group and a user")));
        }
        self.all.push((name.into(), id.clone()));
        self.add_id(entry, id)
    }

    /// Gives the last one that was added another ID.
    pub(super) fn add_id(&mut self, entry: Value<'_>, id: Target) -> Result<(), Fault> {
        let index = self.all.len() - 1;
        self.by_folded_id.entry(folded(&id)).or_insert(index);
        match self.by_id.insert(id, index).filter(|&other| other != index) {
            Some(other) => {
                let other = &self.all[other].0;
                Err(entry.fault(format!("`{}` has the same `id` as `{other}`", entry.key)))
            }
            None => Ok(()),
        }
    }
}

fn folded(id: &Target) -> Target {
    match id {
        Target::Group(id) => Target::group(folded_id(id)),
        Target::User(id) => Target::user(folded_id(id)),
    }
}
