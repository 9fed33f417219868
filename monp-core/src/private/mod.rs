//! What derived code calls. It is not API, and may change in any release.

mod bits;
mod branching;
mod checks;
mod custom;
mod displacement;
mod field;
#[cfg(feature = "serde")]
pub mod fields;
#[cfg(feature = "serde")]
pub mod forms;
mod joins;
mod tables;

pub use alloc::vec::Vec;
pub use core::convert::From;
pub use core::fmt::{Formatter, Result as FmtResult};
pub use core::marker::PhantomData;
pub use core::ops::{FnMut, FnOnce};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u32, u64, usize};
pub use core::result::Result::{self, Err, Ok};

pub use crate::octets::escape::is_unsafe_to_show;
pub use crate::value::list::describe_items;
pub use crate::value::primitives::Spare;
pub use bits::{BitField, check_bits, describe_bits, get_bits, put_bits};
pub use branching::{Decider, can_have_the_values, check_count, read_counted, refuse_if};
pub use bytes::Bytes;
pub use checks::{
    check_condition, check_ends_by_itself, check_ie, check_not_shadowed, check_rule,
    check_type_octet, require_flag, write_halves,
};
pub use custom::{Custom, NotAnIeValue};
pub use displacement::{Displacement, Hides, displacement};
pub use field::{Field, Structure};
pub use tables::{
    RowSpec, TableSpec, bit_row, case, choice, fits_half_octet, fits_narrow_row, fits_row,
    has_code_in, is_unique,
};

pub use joins::{
    NO_TABLE, concat, extended, has_field_of, has_iei_of, merged, merged_len, with_code,
};
#[cfg(feature = "serde")]
pub use {crate::message::SetSerde, serde};

pub use crate::__if_serde as if_serde;
pub use crate::error::{DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind};
pub use crate::message::decode::Decode;
pub use crate::message::encode::Encode;
pub use crate::message::observer::{Observer, UnknownRule};
pub use crate::message::unknown_ies::{
    UnknownIes, each_table, nests_a_lone_message, with_unknown_rule,
};
pub use crate::message::walk::{Walk, unknown_type};
pub use crate::message::{Codec, InSet, Message, MessageSet};
pub use crate::octets::reader::Reader;
pub use crate::octets::writer::Writer;
pub use crate::owned::IntoOwned;
pub use crate::table::origin::{
    Definition, Occurs, RowOrigin, TableOrigin, Uncompared, identity, row_from,
};
pub use crate::table::walk::{
    any_case_ends_open, choice_length, ends_by_hand, ends_open, structure_length,
};
pub use crate::table::{Choice, Format, Iei, Kind, Length, Presence, Row, Table};
#[cfg(feature = "testing")]
pub use crate::testing::blocks::tables_snapshot;
pub use crate::value::IeValue;

/// The IEs that nested messages skip.
pub mod inner {
    pub use crate::message::inner::{InnerIe, find, has_nested, restore};
}

/// The walk over a value's table.
pub mod walk {
    pub use crate::table::walk::{decider, newtype_field, shown_fields, values};
}

/// Decodes, then lets the message share `input`.
#[inline]
pub fn decode_shared<'a, M: Decode<'a>>(input: &'a Bytes) -> Result<M::Owned, DecodeError> {
    M::decode(input).map(|message| message.into_shared(input))
}

/// Keeps its items with this crate's `serde` feature, which a derive cannot see.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    (@else $complaint:item $($item:item)*) => { $($item)* };
    ($($item:item)*) => { $($item)* };
}

/// Keeps its items with this crate's `serde` feature, which a derive cannot see.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    (@else $complaint:item $($item:item)*) => {
        $complaint
    };
    ($($item:item)*) => {};
}
