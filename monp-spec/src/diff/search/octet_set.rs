//! A set of octets that is cheap to copy and to hash.

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct OctetSet([u64; 4]);

impl OctetSet {
    pub(super) const NONE: Self = Self([0; 4]);
    pub(super) const ALL: Self = Self([u64::MAX; 4]);

    pub(super) fn of(octets: impl Iterator<Item = u8>) -> Self {
        let mut set = Self::NONE;
        for octet in octets {
            set.insert(octet);
        }
        set
    }

    pub(super) fn insert(&mut self, octet: u8) {
        self.0[usize::from(octet / 64)] |= 1 << (octet % 64);
    }

    pub(super) fn contains(&self, octet: u8) -> bool {
        self.0[usize::from(octet / 64)] & (1 << (octet % 64)) != 0
    }
}
