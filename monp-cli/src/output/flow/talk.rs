//! Gathers RTP packets into bursts of talk.
//!
//! Much else looks like RTP. So a stream counts only if its SSRC sent a floor message from that
//! address, or once two of its packets are in sequence (RFC 3550 A.1).

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, SystemTime};

use crate::limits;

/// A longer silence ends a burst.
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

/// How far a sequence number may advance and still show that two packets are of one stream.
const LONGEST_STEP: u16 = 16;

/// An address, and an SSRC.
type Talker = (IpAddr, u32);

#[derive(Default)]
pub(super) struct Talk {
    /// By who talks, and to where.
    bursts: BTreeMap<(Talker, SocketAddr), Burst>,
    participants: BTreeSet<Talker>,
}

#[derive(Clone, Copy)]
pub(super) struct Burst {
    /// The place of its first packet among all datagrams.
    pub(super) order: u64,
    pub(super) start: Option<SystemTime>,
    end: Option<SystemTime>,
    pub(super) packets: u64,
    sequence_number: u16,
    /// Its index in the diagram, once it is drawn.
    pub(super) arrow: Option<usize>,
}

impl Burst {
    pub(super) fn duration(&self) -> Option<Duration> {
        self.end?.duration_since(self.start?).ok()
    }
}

impl Talk {
    /// Notes the sender of a floor message, which may show that its burst is over.
    pub(super) fn hear(&mut self, talker: Talker, is_over: bool) {
        if self.participants.len() == limits::RTP_STREAMS {
            self.participants.clear();
        }
        self.participants.insert(talker);
        if is_over {
            self.bursts.retain(|(other, _), _| *other != talker);
        }
    }

    /// Gives the packet's burst, if it is known to be one.
    pub(super) fn add(
        &mut self,
        (src, dst): (SocketAddr, SocketAddr),
        time: Option<SystemTime>,
        order: u64,
        packet: &[u8],
    ) -> Option<&mut Burst> {
        let &[_, _, high, low, _, _, _, _, ssrc @ ..] = packet.first_chunk::<12>()?;
        let sequence_number = u16::from_be_bytes([high, low]);
        let talker = (src.ip(), u32::from_be_bytes(ssrc));
        if self.bursts.len() == limits::RTP_STREAMS {
            self.forget_the_older_half();
        }
        let new = Burst { order, start: time, end: time, packets: 0, sequence_number, arrow: None };
        let burst = self.bursts.entry((talker, dst)).or_insert(new);
        let pause = time.zip(burst.end).and_then(|(now, last)| now.duration_since(last).ok());
        if pause.is_some_and(|pause| pause > LONGEST_PAUSE) {
            *burst = new;
        }
        let step = sequence_number.wrapping_sub(burst.sequence_number);
        burst.sequence_number = sequence_number;
        burst.end = time;
        burst.packets += 1;
        let is_talk = burst.arrow.is_some()
            || (1..=LONGEST_STEP).contains(&step)
            || self.participants.contains(&talker);
        is_talk.then_some(burst)
    }

    /// Those that are not drawn go first.
    fn forget_the_older_half(&mut self) {
        let mut bursts = Vec::from_iter(std::mem::take(&mut self.bursts));
        bursts.sort_by_key(|(_, burst)| (burst.arrow.is_some(), burst.end));
        self.bursts.extend(bursts.split_off(bursts.len() / 2));
    }
}
