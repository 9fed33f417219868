//! What makes a walk strict, lenient or a dissection.

use core::fmt::{self, Formatter};
use core::ops::Range;

use crate::error::DecodeError;
use crate::message::unknown_ies::UnknownIes;
use crate::table::{Row, Table};

/// Writes a value's meaning.
pub type Describe<T> = fn(&T, &mut Formatter<'_>) -> fmt::Result;

/// Hears what [`Decode::decode_with`](crate::Decode::decode_with) finds. The defaults are strict decoding.
///
/// `()` is strict, `&mut Option<DecodeError>` is lenient and keeps the fault, and in a pair both hear
/// everything and the first decides. Offsets count from the first octet of the whole input.
pub trait Observer {
    /// How many octets of the input come before the type octet.
    const BASE: usize = 0;

    /// The input starts with a carrier octet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carrier(&mut self) {}

    /// The type octet is that of `table`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn message(&mut self, _table: &'static Table, _at: Range<usize>) {}

    /// An IE was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ie<T>(&mut self, _row: &'static Row, _at: Range<usize>, _value: &T, _: Describe<T>) {}

    /// An IE was passed over: a second one of `row`, or an unknown one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, _row: Option<&'static Row>, _at: Range<usize>) {}

    /// A tagged IE is damaged. `Ok` ends the message there.
    ///
    /// # Errors
    /// The fault, to fail the message.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        Err(fault)
    }

    /// The fault that ended the message, if one did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fault(&self) -> Option<&DecodeError> {
        None
    }

    /// Lets an extension read the IE at `offset`, which its base lacks. Gives where that ends.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __claim(&mut self, _offset: usize) -> Option<Result<usize, DecodeError>> {
        None
    }

    #[doc(hidden)]
    const __CLAIMS: bool = false;

    /// The rule of the set that the message is read in.
    #[doc(hidden)]
    const __UNKNOWN_IES: UnknownIes = UnknownIes::AnnexI;
}

/// Strict decoding.
impl Observer for () {}

impl<A: Observer, B: Observer> Observer for (A, B) {
    const BASE: usize = A::BASE;
    const __UNKNOWN_IES: UnknownIes = A::__UNKNOWN_IES;

    #[inline]
    fn carrier(&mut self) {
        self.0.carrier();
        self.1.carrier();
    }

    #[inline]
    fn message(&mut self, table: &'static Table, at: Range<usize>) {
        self.0.message(table, at.clone());
        self.1.message(table, at);
    }

    #[inline]
    fn ie<T>(&mut self, row: &'static Row, at: Range<usize>, value: &T, describe: Describe<T>) {
        self.0.ie(row, at.clone(), value, describe);
        self.1.ie(row, at, value, describe);
    }

    #[inline]
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.0.skipped(row, at.clone());
        self.1.skipped(row, at);
    }

    #[inline]
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        self.0.damaged(fault)
    }

    #[inline]
    fn fault(&self) -> Option<&DecodeError> {
        self.0.fault()
    }
}

/// Lenient decoding: keeps the fault.
impl Observer for &mut Option<DecodeError> {
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        **self = Some(fault);
        Ok(())
    }

    fn fault(&self) -> Option<&DecodeError> {
        self.as_ref()
    }
}

/// Watches the message behind a carrier octet, so that offsets count that octet.
#[derive(Debug)]
pub(crate) struct Carried<O>(O);

impl<O: Observer> Carried<O> {
    /// Tells `observer` of the carrier octet.
    pub(crate) fn new(mut observer: O) -> Self {
        observer.carrier();
        Self(observer)
    }
}

impl<O: Observer> Observer for Carried<O> {
    const BASE: usize = O::BASE + 1;
    const __UNKNOWN_IES: UnknownIes = O::__UNKNOWN_IES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn message(&mut self, table: &'static Table, at: Range<usize>) {
        self.0.message(table, at);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ie<T>(&mut self, row: &'static Row, at: Range<usize>, value: &T, describe: Describe<T>) {
        self.0.ie(row, at, value, describe);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.0.skipped(row, at);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        self.0.damaged(fault)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fault(&self) -> Option<&DecodeError> {
        self.0.fault()
    }
}

/// Tells the walk a set's [`UnknownIes`], as a `bool` because a const parameter cannot be an enum.
#[derive(Debug)]
pub struct UnknownRule<O, const LONG: bool>(pub O);

impl<O: Observer, const LONG: bool> Observer for UnknownRule<O, LONG> {
    const BASE: usize = O::BASE;
    const __CLAIMS: bool = O::__CLAIMS;
    const __UNKNOWN_IES: UnknownIes = UnknownIes::of(LONG).within(O::__UNKNOWN_IES);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carrier(&mut self) {
        self.0.carrier();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn message(&mut self, table: &'static Table, at: Range<usize>) {
        self.0.message(table, at);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ie<T>(&mut self, row: &'static Row, at: Range<usize>, value: &T, describe: Describe<T>) {
        self.0.ie(row, at, value, describe);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.0.skipped(row, at);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        self.0.damaged(fault)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fault(&self) -> Option<&DecodeError> {
        self.0.fault()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __claim(&mut self, offset: usize) -> Option<Result<usize, DecodeError>> {
        self.0.__claim(offset)
    }
}
