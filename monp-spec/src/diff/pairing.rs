//! Finds which of the old messages, IEs or values is which of the new.

use super::change::Side;

pub(super) struct Pairing {
    /// The index of each old item's partner.
    partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Pairing {
    pub(super) fn new(old_count: usize, new_count: usize) -> Self {
        Self { partners: vec![None; old_count], is_taken: vec![false; new_count] }
    }

    /// By name before number, because what keeps its name and changes its number has moved.
    /// What keeps only its number was respelt.
    pub(super) fn by_name_and_number<N: PartialEq>(
        old: &[(N, String)],
        new: &[(N, String)],
    ) -> Self {
        let mut pairing = Self::new(old.len(), new.len());
        pairing.join(|one, other| old[one] == new[other]);
        pairing.join(|one, other| old[one].1 == new[other].1);
        pairing.join(|one, other| old[one].0 == new[other].0);
        pairing
    }

    /// Pairs those that are still alone, where `is_same` says so of an old and a new index.
    pub(super) fn join(&mut self, is_same: impl Fn(usize, usize) -> bool) {
        for (old, partner) in self.partners.iter_mut().enumerate() {
            if partner.is_none() {
                *partner =
                    (0..self.is_taken.len()).find(|&new| !self.is_taken[new] && is_same(old, new));
            }
            if let Some(new) = *partner {
                self.is_taken[new] = true;
            }
        }
    }

    /// The old and the new index of each pair, in the old order.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.partners.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?)))
    }

    pub(super) fn alone(&self) -> impl Iterator<Item = (Side, usize)> {
        let old = (0..self.partners.len()).filter(|&old| self.partners[old].is_none());
        let new = (0..self.is_taken.len()).filter(|&new| !self.is_taken[new]);
        old.map(|old| (Side::Old, old)).chain(new.map(|new| (Side::New, new)))
    }
}
