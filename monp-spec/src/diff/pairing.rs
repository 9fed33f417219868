//! Finds which of the old messages, IEs or values is which of the new.

use super::change::Side;
use crate::text::{key, without_spelling};

/// The indices of one item in the old list and in the new.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) old: usize,
    pub(super) new: usize,
}

/// What a message or a value is known by.
pub(super) struct Label {
    /// A fallback has a range of type octets, and so no number.
    pub(super) number: Option<u64>,
    /// Its name without the spelling. It tells `+1 m` from `-1 m`, which have one key.
    name: String,
    pub(super) key: String,
}

impl Label {
    pub(super) fn new(number: Option<u64>, name: &str) -> Self {
        Self { number, name: without_spelling(name).collect(), key: key(name) }
    }
}

pub(super) struct Pairing {
    /// For each old item, the index of the new one.
    partners_of_old: Vec<Option<usize>>,
    partners_of_new: Vec<Option<usize>>,
}

impl Pairing {
    pub(super) fn new(old_count: usize, new_count: usize) -> Self {
        Self { partners_of_old: vec![None; old_count], partners_of_new: vec![None; new_count] }
    }

    /// By name before number, because what keeps its name and changes its number has moved.
    /// What keeps only its number was renamed.
    pub(super) fn by_label(old: &[Label], new: &[Label]) -> Self {
        let same_number = |pair: Pair| old[pair.old].number == new[pair.new].number;
        let same_name = |pair: Pair| old[pair.old].name == new[pair.new].name;
        let same_key = |pair: Pair| old[pair.old].key == new[pair.new].key;
        let mut pairing = Self::new(old.len(), new.len());
        pairing.join(|pair| same_name(pair) && same_number(pair));
        pairing.join(same_name);
        pairing.join(|pair| same_key(pair) && same_number(pair));
        pairing.join(same_key);
        pairing.join(same_number);
        pairing
    }

    /// Pairs the items that are still alone, where `is_same` says so.
    pub(super) fn join(&mut self, is_same: impl Fn(Pair) -> bool) {
        for old in 0..self.partners_of_old.len() {
            if self.partners_of_old[old].is_some() {
                continue;
            }
            let mut candidates = (0..self.partners_of_new.len()).map(|new| Pair { old, new });
            if let Some(pair) = candidates.find(|&pair| self.are_alone(pair) && is_same(pair)) {
                self.join_if_alone(pair);
            }
        }
    }

    pub(super) fn join_if_alone(&mut self, pair: Pair) {
        if self.are_alone(pair) {
            self.partners_of_old[pair.old] = Some(pair.new);
            self.partners_of_new[pair.new] = Some(pair.old);
        }
    }

    fn are_alone(&self, pair: Pair) -> bool {
        self.partners_of_old[pair.old].is_none() && self.partners_of_new[pair.new].is_none()
    }

    /// For each item of this side, its index on the other.
    pub(super) fn partners_of(&self, side: Side) -> &[Option<usize>] {
        match side {
            Side::Old => &self.partners_of_old,
            Side::New => &self.partners_of_new,
        }
    }

    /// In the old order.
    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        let partners = self.partners_of_old.iter().enumerate();
        partners.filter_map(|(old, new)| Some(Pair { old, new: (*new)? }))
    }

    /// The side and the index of each item without a partner.
    pub(super) fn alone(&self) -> impl Iterator<Item = (Side, usize)> {
        [Side::Old, Side::New].into_iter().flat_map(|side| {
            let partners = self.partners_of(side).iter().enumerate();
            partners.filter(|(_, partner)| partner.is_none()).map(move |(index, _)| (side, index))
        })
    }
}
