//! The values of a table's IEI, Presence, Format and Length columns.

use alloc::format;
use core::fmt::{self, Display, Formatter};

/// An information element identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Iei {
    /// A whole octet.
    Octet(u8),
    /// Bits 8 to 5 of an octet whose other half is the value. The table's `8-` is `Half(8)`.
    Half(u8),
}

impl Display for Iei {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Octet(octet) => format!("{octet:02X}"),
            Self::Half(half) => format!("{half:X}-"),
        })
    }
}

/// Whether an IE must be there (TS 24.379 I.2.2.8).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Presence {
    /// Always.
    Mandatory,
    /// As the message's other fields decide.
    Conditional,
    /// As the sender chooses.
    Optional,
}

impl Display for Presence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mandatory => "M",
            Self::Conditional => "C",
            Self::Optional => "O",
        })
    }
}

/// Which of IEI (T), length (L) and value (V) an IE has (TS 24.379 I.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The IEI alone.
    T,
    /// The value alone.
    V,
    /// IEI and value.
    Tv,
    /// One length octet and the value.
    Lv,
    /// IEI, one length octet and the value.
    Tlv,
    /// Two length octets and the value.
    LvE,
    /// IEI, two length octets and the value.
    TlvE,
}

impl Format {
    /// How many octets state the value's length: 0, 1 or 2.
    #[inline]
    pub const fn length_octets(self) -> usize {
        match self {
            Self::T | Self::V | Self::Tv => 0,
            Self::Lv | Self::Tlv => 1,
            Self::LvE | Self::TlvE => 2,
        }
    }

    /// How many octets come before the value, given a whole-octet IEI.
    #[inline]
    pub const fn header_len(self) -> usize {
        match self {
            Self::V | Self::Lv | Self::LvE => self.length_octets(),
            Self::T | Self::Tv | Self::Tlv | Self::TlvE => 1 + self.length_octets(),
        }
    }

    /// The longest value that the format can frame.
    pub(crate) const fn capacity(self) -> usize {
        match self.length_octets() {
            0 => usize::MAX,
            1 => 0xff,
            _ => 0xffff,
        }
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::T => "T",
            Self::V => "V",
            Self::Tv => "TV",
            Self::Lv => "LV",
            Self::Tlv => "TLV",
            Self::LvE => "LV-E",
            Self::TlvE => "TLV-E",
        })
    }
}

/// A length in octets, as the tables write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Length {
    /// `1/2`: one of a pair that shares an octet, or a value of four bits.
    Half,
    /// This many bits of a structure.
    Bits(u32),
    /// `5`.
    Exactly(usize),
    /// `4-10`.
    Between(usize, usize),
    /// `3-x`: up to the format's maximum.
    AtLeast(usize),
}

impl Length {
    /// The fewest whole octets.
    pub const fn min(self) -> usize {
        match self {
            Self::Half | Self::Bits(_) => 0,
            Self::Exactly(min) | Self::Between(min, _) | Self::AtLeast(min) => min,
        }
    }

    /// The most whole octets; `usize::MAX` for `x`.
    pub const fn max(self) -> usize {
        match self {
            Self::Half | Self::Bits(_) => 0,
            Self::Exactly(max) | Self::Between(_, max) => max,
            Self::AtLeast(_) => usize::MAX,
        }
    }

    pub(crate) const fn from_bounds(min: usize, max: usize) -> Self {
        match max {
            usize::MAX => Self::AtLeast(min),
            _ if min == max => Self::Exactly(min),
            _ => Self::Between(min, max),
        }
    }
}

impl Display for Length {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Half => "1/2".into(),
            Self::Bits(1) => "1 bit".into(),
            Self::Bits(bits) => format!("{bits} bits"),
            Self::Exactly(octets) => format!("{octets}"),
            Self::Between(min, max) => format!("{min}-{max}"),
            Self::AtLeast(min) => format!("{min}-x"),
        })
    }
}
