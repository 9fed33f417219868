//! The records of a pcap file. A record states its length once and has no mark at its start, so
//! damage shows only in headers that are unlikely, or that stand where none should.

use std::time::{Duration, UNIX_EPOCH};

use super::stream::{Order, Stop, Stream};
use super::{Record, has_header};
use crate::limits;
use crate::net::Frame;
use crate::packet::Origin;

const DAY: u64 = 24 * 60 * 60;

/// Wireshark's limit for a frame.
const USUAL_FRAME: usize = 256 << 10;

#[derive(Clone, Copy)]
pub(super) struct Variant {
    order: Order,
    nanoseconds_per_tick: u64,
    record_header: usize,
}

pub(super) fn variant(octets: &[u8]) -> Option<Variant> {
    [Order::Little, Order::Big].into_iter().find_map(|order| {
        let (nanoseconds_per_tick, record_header) = match order.read::<4>(octets, 0) {
            0xa1b2_c3d4 => (1000, 16),
            0xa1b2_3c4d => (1, 16),
            // Modified pcap adds an interface, a protocol and a packet type.
            0xa1b2_cd34 => (1000, 24),
            _ => return None,
        };
        Some(Variant { order, nanoseconds_per_tick, record_header })
    })
}

pub(super) struct Pcap {
    variant: Variant,
    link: u16,
    /// Before version 2.4, a record's two lengths came in either order.
    is_old: bool,
    /// The header of the last frame.
    previous: Option<Header>,
}

/// What a record's header states.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Header {
    seconds: u64,
    nanoseconds: u64,
    captured: usize,
    on_wire: usize,
}

impl Header {
    /// Whether every field is in its range. Good captures have odd headers too, but seldom.
    fn is_regular(self) -> bool {
        self.nanoseconds < 1_000_000_000
            && (1..=self.on_wire).contains(&self.captured)
            && self.on_wire <= USUAL_FRAME
    }

    fn is_near(self, other: Self) -> bool {
        self.seconds.abs_diff(other.seconds) < DAY
    }

    fn may_follow(self, earlier: Self) -> bool {
        self.is_regular() && self.is_near(earlier)
    }

    fn has_usual_length(self) -> bool {
        (1..=USUAL_FRAME).contains(&self.captured)
    }
}

impl Pcap {
    pub(super) fn open(stream: &mut Stream<'_>) -> Result<Self, Stop> {
        let header = stream.fill(24)?;
        let variant = variant(header).ok_or(Stop::Damaged("it has no magic number".into()))?;
        let major = variant.order.read::<2>(header, 4);
        let minor = variant.order.read::<2>(header, 6);
        if major != 2 {
            let why = format!("this is pcap version {major}.{minor}, and only version 2 is read");
            return Err(Stop::Unsupported(why));
        }
        // The upper bits say whether frames end in a check sequence.
        let link = variant.order.read::<4>(header, 20) as u16;
        Ok(Self { variant, link, is_old: minor < 4, previous: None })
    }

    pub(super) fn record<'s>(&mut self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        let header = self.header(stream.fill(self.variant.record_header)?);
        if let Some(previous) = self.previous
            && !header.is_regular()
            && self.is_junk(header, previous, stream)
        {
            return self.pass_over_junk(stream, header, previous);
        }
        let length = self.length(header);
        self.await_record(length, stream);
        if self.is_doubtful(header, stream.arrived())
            && let Some(end) = self.early_end(header, stream)
        {
            let why = self.why_it_ends_at(end, header, stream.arrived());
            stream.skip(end)?;
            let octet = stream.record_start() + end as u64;
            return Ok(Record::BadFrame(format!("{why}; reading goes on at octet {octet}")));
        }
        let record = stream.fill(length)?;
        self.previous = Some(header);
        let time = Duration::from_secs(header.seconds) + Duration::from_nanos(header.nanoseconds);
        Ok(Record::Frame(Frame {
            origin: Origin { time: UNIX_EPOCH.checked_add(time), ..Origin::default() },
            link: self.link,
            data: &record[self.variant.record_header..],
            missing: header.on_wire.saturating_sub(header.captured),
        }))
    }

    #[inline]
    fn header(&self, octets: &[u8]) -> Header {
        let Variant { order, nanoseconds_per_tick, .. } = self.variant;
        let mut captured = order.length(octets, 8);
        let mut on_wire = order.length(octets, 12);
        if self.is_old && captured > on_wire {
            std::mem::swap(&mut captured, &mut on_wire);
        }
        Header {
            seconds: order.read::<4>(octets, 0),
            nanoseconds: order.read::<4>(octets, 4) * nanoseconds_per_tick,
            captured,
            on_wire,
        }
    }

    /// The header at `offset`, if that much has come.
    #[inline]
    fn header_at(&self, octets: &[u8], offset: usize) -> Option<Header> {
        let header = octets.get(offset..)?.get(..self.variant.record_header)?;
        Some(self.header(header))
    }

    /// The octets of a record with its header.
    fn length(&self, header: Header) -> usize {
        header.captured.saturating_add(self.variant.record_header)
    }

    /// Whether an irregular header is none at all. A careless writer's has a time that fits the
    /// record before it or, if the clock was set, the record after it.
    #[cold]
    fn is_junk(&self, header: Header, previous: Header, stream: &mut Stream<'_>) -> bool {
        if header.is_near(previous) {
            return header == Header::default();
        }
        if !header.has_usual_length() {
            return true;
        }
        let length = self.length(header);
        self.await_record(length, stream);
        match self.header_at(stream.arrived(), length) {
            Some(next) => !(next.is_near(header) && next.has_usual_length()),
            None => stream.arrived().len() != length,
        }
    }

    /// Waits for a record. A live pipe is waited on for the next header only if that has begun.
    #[inline]
    fn await_record(&self, length: usize, stream: &mut Stream<'_>) {
        stream.look_ahead(length.min(limits::RECORD));
        if stream.arrived().len() > length {
            stream.look_ahead(length + self.variant.record_header);
        }
    }

    /// Whether the record that `octets` start with may not end where its `header` says.
    fn is_doubtful(&self, header: Header, octets: &[u8]) -> bool {
        let length = self.length(header);
        if !header.is_regular() {
            return true;
        }
        let Some(next) = self.header_at(octets, length) else { return octets.len() != length };
        if next.may_follow(header) {
            return false;
        }
        let is_clock_set = next.is_regular() && self.is_borne_out(next, &octets[length..]);
        !is_clock_set
    }

    /// Whether a likely record, a joined capture or nothing at all follows the first of `octets`.
    fn is_borne_out(&self, header: Header, octets: &[u8]) -> bool {
        let Some(rest) = octets.get(self.length(header)..) else { return false };
        rest.is_empty()
            || has_header(rest)
            || self.header_at(rest, 0).is_some_and(|next| next.may_follow(header))
    }

    /// Whether a joined capture starts at `offset`, or a whole record whose time `fits`.
    fn is_start(
        &self,
        stream: &mut Stream<'_>,
        offset: usize,
        fits: impl Fn(Header) -> bool,
    ) -> bool {
        if has_header(&stream.arrived()[offset..]) {
            return true;
        }
        let Some(header) = self.header_at(stream.arrived(), offset) else { return false };
        if !header.is_regular() || !fits(header) {
            return false;
        }
        let length = self.length(header);
        self.await_record(offset + length, stream);
        let octets = &stream.arrived()[offset..];
        if octets.len() == length {
            // Near 1970, as in a simulation, any few small numbers in a frame pass for a header.
            return header.captured == header.on_wire;
        }
        self.is_borne_out(header, octets)
    }

    /// Where something else starts inside the current record.
    #[cold]
    fn early_end(&self, header: Header, stream: &mut Stream<'_>) -> Option<usize> {
        // The time in a damaged header may be anything.
        let fits = |next: Header| match self.previous {
            Some(previous) => {
                next.is_near(previous) || (header.is_regular() && next.is_near(header))
            }
            None => next.is_near(header) || !header.is_regular(),
        };
        let end = self.length(header).min(stream.arrived().len());
        (1..end).find(|&offset| self.is_start(stream, offset, fits))
    }

    fn why_it_ends_at(&self, end: usize, header: Header, octets: &[u8]) -> &'static str {
        if has_header(&octets[end..]) {
            "it is cut off, and another capture is joined to it"
        } else if end == header.on_wire.saturating_add(self.variant.record_header) {
            "it states more octets than its frame has"
        } else {
            "octets are missing, so that it runs into the next"
        }
    }

    /// Moves on from what should have been a header, and is none.
    #[cold]
    fn pass_over_junk(
        &self,
        stream: &mut Stream<'_>,
        junk: Header,
        previous: Header,
    ) -> Result<Record<'static>, Stop> {
        let length = self.length(junk);
        let too_long = (length > limits::RECORD).then(|| stream.too_long(length));
        let next = stream.find(|stream| {
            stream.fill(self.variant.record_header)?;
            Ok(self.is_start(stream, 0, |next| next.is_near(previous)))
        })?;
        let why = "no record starts here, so the end of that frame may be wrong too";
        match (next, too_long) {
            (Some(octet), _) => Ok(Record::Bad(format!("{why}; reading goes on at octet {octet}"))),
            (None, Some(too_long)) => Err(too_long),
            (None, None) => Ok(Record::Bad(format!("{why}; no whole record follows"))),
        }
    }
}
