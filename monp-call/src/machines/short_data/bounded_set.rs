//! A set that forgets its oldest member when it is full (D3).

use alloc::collections::{BTreeSet, VecDeque};

use crate::machines::is_below;

pub(super) struct BoundedSet<K> {
    oldest_first: VecDeque<K>,
    members: BTreeSet<K>,
}

impl<K> Default for BoundedSet<K> {
    fn default() -> Self {
        Self { oldest_first: VecDeque::new(), members: BTreeSet::new() }
    }
}

impl<K: Clone + Ord> BoundedSet<K> {
    pub(super) fn contains(&self, key: &K) -> bool {
        self.members.contains(key)
    }

    /// Adds a member that is not there yet. `limit` may have been lowered since the last one.
    pub(super) fn remember(&mut self, key: K, limit: u32) {
        while !is_below(self.oldest_first.len(), limit)
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.members.remove(&oldest);
        }
        self.members.insert(key.clone());
        self.oldest_first.push_back(key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_goes_first_and_a_lower_limit_holds_at_once() {
        let mut set = BoundedSet::default();
        let kept = |set: &BoundedSet<u8>| [1, 2, 3, 4, 5].map(|key| set.contains(&key));
        for key in 1..=4 {
            set.remember(key, 3);
        }
        assert_eq!(kept(&set), [false, true, true, true, false]);
        set.remember(5, 1);
        assert_eq!(kept(&set), [false, false, false, false, true]);
    }
}
