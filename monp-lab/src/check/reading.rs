//! Decodes a datagram, and notes what decoding passes over.

use std::ops::Range;

use monp_core::Observer;
use monp_core::table::Row;
use monp_net::{Datagram, Decode, DecodeError};

/// Linux joins no more datagrams than this.
const MOST_SEGMENTS: usize = 128;

pub(super) struct Reading<'d> {
    pub(super) message: Result<Datagram<'d>, DecodeError>,
    pub(super) skipped: Skipped,
}

#[derive(Default)]
pub(super) struct Skipped {
    first_offset: Option<usize>,
    /// The first IE that comes again, though its table does not let it.
    pub(super) doubled: Option<&'static Row>,
}

impl Observer for &mut Skipped {
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.first_offset.get_or_insert(at.start);
        self.doubled = self.doubled.or(row);
    }
}

impl<'d> Reading<'d> {
    pub(super) fn of(octets: &'d [u8]) -> Self {
        let mut skipped = Skipped::default();
        let message = Datagram::decode_with(octets, &mut skipped, |message| message);
        Self { message, skipped }
    }

    /// The size of each datagram, if `octets` look like several that segmentation offload has joined.
    /// All but the last have one size, and the second starts where the first message stops making sense.
    pub(super) fn segment_size(&self, octets: &[u8]) -> Option<usize> {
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
