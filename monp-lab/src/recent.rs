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

type Map<V> = HashMap<u64, V, BuildHasherDefault<AsItIs>>;

impl<V> Default for Recent<V> {
    fn default() -> Self {
        Self { new: Map::default(), old: Map::default() }
    }
}

impl<V> Recent<V> {
    pub(crate) fn get(&self, key: u64) -> Option<&V> {
        self.new.get(&key).or_else(|| self.old.get(&key))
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
struct AsItIs(u64);

impl Hasher for AsItIs {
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
}
