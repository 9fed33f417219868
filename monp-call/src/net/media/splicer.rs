//! Makes one RTP stream (RFC 3550 5.1) of the bursts of many talkers.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use monp_mcptt::Bytes;

/// A talker whose numbers jump further than these has started again.
const LONGEST_SKIP: u16 = 100;
const LONGEST_DRIFT: Duration = Duration::from_secs(1);

/// The least time between bursts, so that a burst does not begin inside the last frame.
const FRAME: Duration = Duration::from_millis(20);

const MARKER: u8 = 0x80;

/// Gives packets one SSRC, and numbers each burst on from the last. Within a burst, loss and
/// disorder stay visible, so that a player can mend them.
#[derive(Debug)]
pub struct Splicer {
    ssrc: u32,
    /// The furthest packet that was given out, and when.
    sequence: u16,
    timestamp: u32,
    given_at: Option<Duration>,
    burst: Option<Burst>,
}

#[derive(Clone, Copy, Debug)]
struct Burst {
    talker: u32,
    sequence_shift: u16,
    timestamp_shift: u32,
    /// How far the sequence numbers have advanced in it.
    length: u16,
}

impl Default for Splicer {
    fn default() -> Self {
        let ssrc = RandomState::new().hash_one(()) as u32;
        Self { ssrc, sequence: 0, timestamp: 0, given_at: None, burst: None }
    }
}

impl Splicer {
    /// Makes the next packet start a burst, even if the talker is the same.
    pub(super) fn end_burst(&mut self) {
        self.burst = None;
    }

    /// The packet as a player should get it. There is none for one from before its burst began.
    pub fn splice(&mut self, packet: &[u8], clock_rate: u32, now: Duration) -> Option<Bytes> {
        let &[_, _, s0, s1, t0, t1, t2, t3, a, b, c, d] = packet.first_chunk()?;
        let sequence = u16::from_be_bytes([s0, s1]);
        let timestamp = u32::from_be_bytes([t0, t1, t2, t3]);
        let talker = u32::from_be_bytes([a, b, c, d]);
        let ticks = |time: Duration| (time.as_micros() * u128::from(clock_rate) / 1_000_000) as u32;
        let pause = now.saturating_sub(self.given_at.unwrap_or(now));
        let expected = self.timestamp.wrapping_add(ticks(pause.max(FRAME)));
        let step_in = |burst: &Burst| {
            sequence.wrapping_add(burst.sequence_shift).wrapping_sub(self.sequence).cast_signed()
        };
        let goes_on = |burst: &Burst| {
            let drift = timestamp.wrapping_add(burst.timestamp_shift).wrapping_sub(expected);
            burst.talker == talker
                && step_in(burst).unsigned_abs() <= LONGEST_SKIP
                && drift.cast_signed().unsigned_abs() <= ticks(LONGEST_DRIFT)
        };

        let mut packet = packet.to_vec();
        let mut burst = self.burst.filter(goes_on).unwrap_or_else(|| {
            packet[1] |= MARKER;
            Burst {
                talker,
                sequence_shift: self.sequence.wrapping_add(1).wrapping_sub(sequence),
                timestamp_shift: expected.wrapping_sub(timestamp),
                length: 0,
            }
        });
        let step = step_in(&burst);
        let sequence = sequence.wrapping_add(burst.sequence_shift);
        let timestamp = timestamp.wrapping_add(burst.timestamp_shift);
        if step > 0 {
            burst.length = burst.length.saturating_add(step.unsigned_abs());
            self.sequence = sequence;
            self.timestamp = timestamp;
            self.given_at = Some(now);
        } else if step.unsigned_abs() >= burst.length {
            return None;
        }
        self.burst = Some(burst);
        packet[2..4].copy_from_slice(&sequence.to_be_bytes());
        packet[4..8].copy_from_slice(&timestamp.to_be_bytes());
        packet[8..12].copy_from_slice(&self.ssrc.to_be_bytes());
        Some(packet.into())
    }
}
