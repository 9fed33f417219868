//! A map that keeps only what was used lately.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// The entries that are surely kept. Up to twice as many are.
pub(crate) const KEPT: usize = 7000;

/// When the new entries are as many as [`KEPT`], the old ones go, and the new ones become the old.
#[derive(Debug)]
pub(crate) struct Recent<V> {
    new: Map<V>,
    old: Map<V>,
}

type Map<V> = HashMap<u64, V, BuildHasherDefault<IdentityHasher>>;

impl<V> Default for Recent<V> {
    fn default() -> Self {
        Self { new: Map::default(), old: Map::default() }
    }
}

impl<V> Recent<V> {
    pub(crate) fn get(&self, key: u64) -> Option<&V> {
        self.new.get(&key).or_else(|| self.old.get(&key))
    }

    pub(crate) fn contains(&self, key: u64) -> bool {
        self.get(key).is_some()
    }

    pub(crate) fn get_mut(&mut self, key: u64) -> Option<&mut V> {
        self.new.get_mut(&key).or_else(|| self.old.get_mut(&key))
    }

    pub(crate) fn insert(&mut self, key: u64, value: V) {
        self.make_room(drop);
        self.old.remove(&key);
        self.new.insert(key, value);
    }

    pub(crate) fn remove(&mut self, key: u64) -> Option<V> {
        self.new.remove(&key).or_else(|| self.old.remove(&key))
    }

    /// The entry, which is made if there is none. Each that has to go is given to `forget`.
    pub(crate) fn entry_forgetting(
        &mut self,
        key: u64,
        make: impl FnOnce() -> V,
        forget: impl FnMut(V),
    ) -> &mut V {
        let old = self.old.remove(&key);
        if old.is_some() || !self.new.contains_key(&key) {
            self.make_room(forget);
        }
        self.new.entry(key).or_insert_with(|| old.unwrap_or_else(make))
    }

    pub(crate) fn entry(&mut self, key: u64, make: impl FnOnce() -> V) -> &mut V {
        self.entry_forgetting(key, make, drop)
    }

    pub(crate) fn into_values(self) -> impl Iterator<Item = V> {
        self.old.into_values().chain(self.new.into_values())
    }

    fn make_room(&mut self, forget: impl FnMut(V)) {
        if self.new.len() >= KEPT {
            self.old.drain().map(|(_, value)| value).for_each(forget);
            std::mem::swap(&mut self.new, &mut self.old);
        }
    }
}

/// The keys are hashes already.
#[derive(Default)]
struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
    fn write(&mut self, octets: &[u8]) {
        self.0 = octets.first_chunk().map_or(0, |key| u64::from_ne_bytes(*key));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_used_and_forgets_the_rest() {
        let mut recent = Recent::default();
        for key in 0..3 * KEPT as u64 {
            recent.insert(key, key);
            recent.entry(0, || 99);
        }
        assert_eq!(recent.get(0), Some(&0));
        assert_eq!(recent.get(1), None);
        assert!(recent.into_values().count() <= 2 * KEPT);
    }

    #[test]
    fn each_entry_is_either_kept_or_handed_over_once() {
        let all = 0..3 * KEPT as u64;
        let mut recent = Recent::default();
        let mut keys = Vec::new();
        for key in all.clone() {
            recent.entry_forgetting(key, || key, |forgotten| keys.push(forgotten));
        }
        assert_eq!(keys.len(), KEPT);
        keys.extend(recent.into_values());
        keys.sort_unstable();
        assert!(keys.into_iter().eq(all));
    }

    #[test]
    fn an_old_entry_can_be_changed_replaced_and_removed() {
        let mut recent = Recent::default();
        for key in 0..=KEPT as u64 {
            recent.insert(key, "old");
        }
        *recent.get_mut(0).unwrap() = "changed";
        assert_eq!(recent.remove(0), Some("changed"));
        recent.insert(1, "replaced");
        assert_eq!(recent.remove(1), Some("replaced"));
        assert!(!recent.contains(0) && !recent.contains(1) && recent.contains(2));
    }
}
