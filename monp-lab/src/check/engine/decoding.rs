//! Decodes a datagram in its dialect, and notes what decoding passes over.

use std::fmt::{self, Debug, Formatter};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use monp_call::{Conversion, Now, Octets};
use monp_core::Observer;
use monp_core::table::Row;
use monp_net::{Datagram, DecodeError};

use crate::dialect::Dialect;
use crate::latest;

/// Linux joins no more datagrams than this.
const MOST_SEGMENTS: usize = 128;

pub(crate) struct Reading<'d> {
    pub(crate) message: Result<Datagram<'d>, DecodeError>,
    pub(crate) skipped: Skipped,
}

#[derive(Default)]
pub(crate) struct Skipped {
    first_offset: Option<usize>,
    /// The first IE that comes again, though its table does not let it.
    pub(crate) doubled: Option<&'static Row>,
}

impl Observer for &mut Skipped {
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.first_offset.get_or_insert(at.start);
        self.doubled = self.doubled.or(row);
    }
}

impl<'d> Reading<'d> {
    pub(crate) fn of(octets: &'d [u8]) -> Self {
        let mut skipped = Skipped::default();
        let message = latest::decode(octets, &mut skipped);
        Self { message, skipped }
    }

    /// The size of each datagram, if `octets` look like several that segmentation offload has joined.
    /// All but the last have one size, and the second starts where the first message stops making sense.
    pub(crate) fn segment_size(&self, octets: &[u8]) -> Option<usize> {
        let fault_offset = self.message.as_ref().err().map(|error| error.offset);
        let size = self.skipped.first_offset.or(fault_offset).filter(|&size| size > 0)?;
        let is_whole = |segment| {
            let Reading { message, skipped } = Reading::of(segment);
            // Nearly any octets pass for a message that has no table of its own.
            message.is_ok_and(|message| message.table().last_code.is_none())
                && skipped.first_offset.is_none()
        };
        let mut segments = octets.chunks(size);
        ((2..=MOST_SEGMENTS).contains(&segments.len()) && segments.all(is_whole)).then_some(size)
    }
}

/// Makes a dialect's datagrams the standard's.
///
/// The mutex is never locked. It keeps a checker `Sync`, which a conversion need not be.
#[derive(Default)]
pub(crate) struct Converter(Option<Mutex<Box<dyn Conversion>>>);

impl Converter {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Self(Some(Mutex::new(dialect.conversion())))
    }

    /// `time` is the capture's, since 1970.
    pub(crate) fn incoming<'d>(
        &mut self,
        time: Option<Duration>,
        wire: &'d [u8],
    ) -> Result<Octets<'d>, DecodeError> {
        let Some(conversion) = &mut self.0 else { return Ok(wire.into()) };
        let conversion = conversion.get_mut().unwrap_or_else(PoisonError::into_inner);
        let time = time.unwrap_or_default();
        conversion.incoming(Now::new(time, time), wire)
    }
}

impl Debug for Converter {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converter").finish_non_exhaustive()
    }
}
