use crate::error::cold_path;

/// A cursor over room that was measured beforehand, so its calls cannot fail. Integers are big-endian.
///
/// Writing more or less than `encoded_len` promised makes the encoding call return an error.
#[derive(Debug)]
pub struct Writer<'a> {
    rest: &'a mut [u8],
    overflowed: bool,
}

impl<'a> Writer<'a> {
    /// Starts at the first octet of `room`.
    #[inline]
    pub const fn new(room: &'a mut [u8]) -> Self {
        Self { rest: room, overflowed: false }
    }

    /// Writes `octets`, or nothing if they do not fit.
    #[inline]
    pub fn octets(&mut self, octets: &[u8]) {
        match core::mem::take(&mut self.rest).split_at_mut_checked(octets.len()) {
            Some((room, rest)) => {
                room.copy_from_slice(octets);
                self.rest = rest;
            }
            None => {
                cold_path();
                self.overflowed = true;
            }
        }
    }

    /// Writes one octet.
    #[inline]
    pub fn u8(&mut self, value: u8) {
        self.octets(&[value]);
    }

    /// Writes two octets.
    #[inline]
    pub fn u16(&mut self, value: u16) {
        self.octets(&value.to_be_bytes());
    }

    /// Writes the low `N` octets of `value`. More than 8 does not compile.
    #[inline]
    pub fn uint<const N: usize>(&mut self, value: u64) {
        self.octets(&value.to_be_bytes()[const { 8 - N }..]);
    }

    #[inline]
    pub(crate) const fn is_exactly_full(&self) -> bool {
        self.rest.is_empty() && !self.overflowed
    }
}
