//! What generated code and the sibling crates call. It is not API, and may change in any release.

mod bits;
mod checks;
mod custom;
mod field;
mod tables;

pub use alloc::vec::Vec;
pub use core::convert::From;
pub use core::fmt::{Formatter, Result as FmtResult};
pub use core::marker::PhantomData;
pub use core::ops::FnOnce;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, u8, u32, u64, usize};
pub use core::result::Result::{self, Err, Ok};

pub use bits::{BitField, check_bits, describe_bits, get_bits};
pub use bytes::Bytes;
pub use checks::{
    check_condition, check_ie, check_rule, check_type_octet, require_flag, write_halves,
};
pub use custom::{Custom, NotAnIeValue};
pub use field::Field;
pub use tables::{RowSpec, bit_row, fits_half_octet, fits_row, is_unique, structure_length, table};

pub use crate::coordinates::{Degrees, check_coordinates};
pub use crate::decode::{Decode, walk_datagram};
pub use crate::encode::Encode;
pub use crate::error::{DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind};
pub use crate::message::{InSet, Message, MessageSet};
pub use crate::observer::Observer;
pub use crate::octets::Octets;
#[cfg(feature = "serde")]
pub use crate::octets_serde::parse_hex;
pub use crate::owned::IntoOwned;
pub use crate::reader::Reader;
pub use crate::table::{Format, Iei, Kind, Length, Presence, Row, Table};
pub use crate::value::IeValue;
pub use crate::walk::{Walk, unknown_type};
pub use crate::writer::Writer;

/// Decodes, then lets the message share `input`.
#[inline]
pub fn decode_shared<'a, M: Decode<'a>>(input: &'a Bytes) -> Result<M::Owned, DecodeError> {
    M::decode(input).map(|message| message.into_shared(input))
}
