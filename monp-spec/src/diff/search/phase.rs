//! One IE, followed an octet at a time. The same steps serve its writer and its reader.

use monp_core::table::Format;

use super::octet_set::OctetSet;

/// What follows an IE's IEI.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) length_octets: usize,
    /// The fewest and the most octets of the value.
    pub(super) min: usize,
    pub(super) max: usize,
    /// What each octet of the value may be.
    pub(super) allowed: OctetSet,
}

impl Frame {
    /// That of an IE which the reader lacks.
    pub(super) fn unknown(format: Format) -> Self {
        let length_octets = format.length_octets();
        Self { length_octets, min: 0, max: usize::MAX, allowed: OctetSet::ALL }
    }

    /// That of a second copy of this IE, whose length and value the reader does not check.
    pub(super) fn unchecked(self) -> Self {
        let min = if self.length_octets == 0 { self.min } else { 0 };
        Self { min, max: usize::MAX, allowed: OctetSet::ALL, ..self }
    }

    pub(super) fn begin(self) -> Phase {
        match self.length_octets {
            0 => Phase::value(self.min, self.allowed),
            octets_left => Phase::Length { frame: self, octets_left, so_far: 0 },
        }
    }
}

/// What a radio is about to write or read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    BetweenIes,
    /// Only a writer has this phase. A reader learns from the IEI which IE it is in.
    Iei {
        allowed: OctetSet,
        frame: Frame,
    },
    Length {
        frame: Frame,
        octets_left: usize,
        /// The length, with 0 for the octets that are still to come.
        so_far: usize,
    },
    Value {
        octets_left: usize,
        allowed: OctetSet,
    },
}

impl Phase {
    pub(super) fn value(octets_left: usize, allowed: OctetSet) -> Self {
        if octets_left == 0 { Self::BetweenIes } else { Self::Value { octets_left, allowed } }
    }

    /// The phase after this octet, unless the octet cannot stand here.
    pub(super) fn after(self, octet: u8) -> Option<Self> {
        match self {
            Self::BetweenIes => None,
            Self::Iei { allowed, frame } => allowed.contains(octet).then(|| frame.begin()),
            Self::Length { frame, octets_left: 1, so_far } => {
                let length = so_far + usize::from(octet);
                let is_valid = (frame.min..=frame.max).contains(&length);
                is_valid.then(|| Self::value(length, frame.allowed))
            }
            Self::Length { frame, .. } => {
                let high = usize::from(octet);
                let is_valid = (frame.min / 256..=frame.max / 256).contains(&high);
                is_valid.then_some(Self::Length { frame, octets_left: 1, so_far: high * 256 })
            }
            Self::Value { octets_left, allowed } => {
                allowed.contains(octet).then(|| Self::value(octets_left - 1, allowed))
            }
        }
    }

    /// How many of the next octets may be anything.
    pub(super) fn free_octets(self) -> usize {
        match self {
            Self::Value { octets_left, allowed: OctetSet::ALL } => octets_left,
            _ => 0,
        }
    }

    /// The fewest octets that a reader needs to complete the IE.
    pub(super) fn fewest_octets(self) -> usize {
        match self {
            Self::BetweenIes | Self::Iei { .. } => 0,
            Self::Length { frame, octets_left, so_far } => octets_left + so_far.max(frame.min),
            Self::Value { octets_left, .. } => octets_left,
        }
    }

    /// The most octets that a writer can need to complete the IE.
    pub(super) fn most_octets(self) -> usize {
        match self {
            Self::BetweenIes => 0,
            Self::Iei { frame, .. } => 1 + frame.begin().most_octets(),
            Self::Length { frame, octets_left, .. } => octets_left + frame.max,
            Self::Value { octets_left, .. } => octets_left,
        }
    }
}
