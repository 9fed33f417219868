use core::hint::black_box;

use crate::error::{DecodeErrorKind, cold_path};

/// A cursor over octets that never reads past their end. Integers are big-endian.
///
/// Running out is [`DecodeErrorKind::Truncated`]. Inside an IE's value, the caller reports that as
/// [`DecodeErrorKind::BadLength`], since the IE itself is whole.
#[derive(Clone, Debug)]
pub struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    /// Starts at the first of `octets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(octets: &'a [u8]) -> Self {
        Self { rest: octets }
    }

    /// The unread octets, which stay unread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn remaining(&self) -> &'a [u8] {
        self.rest
    }

    /// Whether every octet has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// Reads all that is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_rest(&mut self) -> &'a [u8] {
        core::mem::take(&mut self.rest)
    }

    /// Reads `count` octets.
    ///
    /// # Errors
    /// `Truncated` if fewer are left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], DecodeErrorKind> {
        let (taken, rest) =
            self.rest.split_at_checked(count).ok_or_else(|| self.truncated(count))?;
        self.rest = rest;
        Ok(taken)
    }

    /// Reads `N` octets.
    ///
    /// # Errors
    /// `Truncated` if fewer are left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], DecodeErrorKind> {
        // If it sees `N`, the optimiser joins this fault to the next, and loads their figures on the good path.
        let (taken, rest) =
            self.rest.split_first_chunk().ok_or_else(|| self.truncated(black_box(N)))?;
        self.rest = rest;
        Ok(*taken)
    }

    /// Reads one octet.
    ///
    /// # Errors
    /// `Truncated` if none is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn u8(&mut self) -> Result<u8, DecodeErrorKind> {
        self.array().map(u8::from_be_bytes)
    }

    /// Reads two octets.
    ///
    /// # Errors
    /// `Truncated` if fewer are left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn u16(&mut self) -> Result<u16, DecodeErrorKind> {
        self.array().map(u16::from_be_bytes)
    }

    /// Reads an integer of `N` octets. More than 8 does not compile.
    ///
    /// # Errors
    /// `Truncated` if fewer are left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn uint<const N: usize>(&mut self) -> Result<u64, DecodeErrorKind> {
        let mut padded = [0; 8];
        padded[const { 8 - N }..].copy_from_slice(&self.array::<N>()?);
        Ok(u64::from_be_bytes(padded))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn truncated(&self, needed: usize) -> DecodeErrorKind {
        cold_path();
        DecodeErrorKind::Truncated { needed, present: self.rest.len() }
    }
}
