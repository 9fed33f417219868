//! One side's rows, and the rule by which it passes over what they lack.

use monp_core::__private::UnknownIes;
use monp_core::table::Format;

use super::sizes::{is_unbounded, stated_bits};
use crate::tables::{Row, first_octets, share_an_octet};

/// One side's rows for a message or a structure.
#[derive(Clone, Copy)]
pub(super) struct Radio<'t> {
    pub(super) rows: &'t [Row],
    pub(super) tail: Tail,
}

/// What a reader makes of octets after its last row without an IEI.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    /// They are IEs with an IEI, as in a message.
    Ies { long_unknown_ies: bool },
    /// The structure may grow.
    Ignored,
    /// The structure may not grow.
    Refused,
    /// No length says where the structure ends, so they are taken for whatever follows it.
    NextValue,
}

impl Radio<'_> {
    /// Whether its last row takes all that is left.
    pub(super) fn takes_the_rest(self) -> bool {
        self.rows.last().is_some_and(is_unbounded)
    }

    /// The format that it assumes for an IE which it lacks (TS 24.379 I.2.2.7).
    pub(super) fn assumed_format(self, first_octet: u8) -> Format {
        let is_long = self.tail == Tail::Ies { long_unknown_ies: true };
        UnknownIes::of(is_long).format(first_octet)
    }

    /// Whether it takes this IE for an unknown one, and passes over exactly its octets.
    pub(super) fn skips(self, sent: &Row) -> bool {
        let Some(iei) = sent.iei else { return false };
        let mut own_ieis = self.rows.iter().filter_map(|own| own.iei);
        if self.takes_the_rest() || own_ieis.any(|own| share_an_octet(own, iei)) {
            return false;
        }
        match self.assumed_format(*first_octets(iei).start()) {
            Format::T => *stated_bits(sent).end() == 8,
            assumed => sent.format == assumed,
        }
    }
}
