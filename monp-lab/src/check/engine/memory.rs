//! What a rule remembers.

use foldhash::HashMap;

/// A map that forgets nothing, so that a rule may conclude from what it lacks.
/// The checker bounds the sum of them all, by starting every rule again at once.
#[derive(Debug)]
pub(crate) struct Memory<V>(HashMap<u64, V>);

impl<V> Default for Memory<V> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<V> Memory<V> {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn get(&self, key: u64) -> Option<&V> {
        self.0.get(&key)
    }

    pub(crate) fn contains(&self, key: u64) -> bool {
        self.0.contains_key(&key)
    }

    pub(crate) fn get_mut(&mut self, key: u64) -> Option<&mut V> {
        self.0.get_mut(&key)
    }

    pub(crate) fn insert(&mut self, key: u64, value: V) {
        self.0.insert(key, value);
    }

    pub(crate) fn remove(&mut self, key: u64) -> Option<V> {
        self.0.remove(&key)
    }

    pub(crate) fn entry(&mut self, key: u64, make: impl FnOnce() -> V) -> &mut V {
        self.0.entry(key).or_insert_with(make)
    }

    pub(crate) fn into_values(self) -> impl Iterator<Item = V> {
        self.0.into_values()
    }
}
