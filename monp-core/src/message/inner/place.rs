//! Names a nested message so that it can be found again after an edit.
//!
//! A place is a path and a type octet, as in `relay.inner@01`. In a list the path also has the
//! item's number and the list's length, as in `items[2/3]@01`, and two things may follow it:
//!
//! - `#` and the message's hash, unless it has a twin. An unchanged message is found wherever it moved.
//! - `~` and a hash for each of its neighbours. A changed message is found by its number, unless
//!   that is now a neighbour's.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::survey::Found;

/// How many messages on each side are neighbours. All of them would make the places quadratic.
const NEIGHBOURS: usize = 4;

pub(super) struct Places<'m> {
    messages: &'m [Found],
    /// Each hash with the message that has it, or with none if several do.
    by_hash: BTreeMap<u64, Option<usize>>,
    by_position: BTreeMap<String, usize>,
}

impl<'m> Places<'m> {
    pub(super) fn of(messages: &'m [Found]) -> Self {
        let mut by_hash = BTreeMap::new();
        let mut by_position = BTreeMap::new();
        for (index, message) in messages.iter().enumerate() {
            by_hash.entry(message.hash).and_modify(|only| *only = None).or_insert(Some(index));
            by_position.insert(position(message), index);
        }
        Self { messages, by_hash, by_position }
    }

    /// The place of the message with this index.
    pub(super) fn name(&self, index: usize) -> String {
        let message = &self.messages[index];
        let mut place = position(message);
        if !message.path.contains('[') {
            return place;
        }
        if self.by_hash[&message.hash].is_some() {
            place += &format!("#{:016x}", message.hash);
        }
        let first = index.saturating_sub(NEIGHBOURS);
        let last = (index + NEIGHBOURS).min(self.messages.len() - 1);
        for neighbour in &self.messages[first..=last] {
            if neighbour.hash != message.hash {
                place += &format!("~{}", short_hash(neighbour));
            }
        }
        place
    }

    /// The index of the message that a place from before an edit names, if there still is one.
    pub(super) fn find(&self, place: &str) -> Option<usize> {
        let (own, neighbours) = place.split_once('~').unwrap_or((place, ""));
        let (position, hash) = own.split_once('#').unwrap_or((own, ""));
        if let Ok(hash) = u64::from_str_radix(hash, 16)
            && let Some(&Some(unchanged)) = self.by_hash.get(&hash)
        {
            return Some(unchanged);
        }
        let index = *self.by_position.get(position)?;
        let occupant = short_hash(&self.messages[index]);
        let was_a_neighbour = neighbours.split('~').any(|neighbour| neighbour == occupant);
        (!was_a_neighbour).then_some(index)
    }
}

fn position(message: &Found) -> String {
    format!("{}@{:02x}", message.path, message.code)
}

fn short_hash(message: &Found) -> String {
    format!("{:08x}", message.hash >> 32)
}
