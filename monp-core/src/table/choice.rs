use super::Row;

/// A structure whose tag chooses what follows. The tag and its spare bits are whole octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// The spare bits above the tag.
    pub spare_before: u32,
    /// The bits of the tag.
    pub bits: u32,
    /// The spare bits below the tag.
    pub spare_after: u32,
    /// What each tag stands for. All others are reserved.
    pub cases: &'static [Case],
}

impl Choice {
    /// The octets that hold the tag.
    pub const fn tag_octets(&self) -> usize {
        (self.spare_before + self.bits + self.spare_after) as usize / 8
    }
}

/// One branch of a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Case {
    /// The value of the tag.
    pub tag: u64,
    /// The variant's name in snake case.
    pub name: &'static str,
    /// The fields after the tag. Those of a tuple variant are named `0`, `1` and so on.
    pub parts: &'static [Row],
}
