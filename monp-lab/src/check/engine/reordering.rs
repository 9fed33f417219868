//! Puts frames that are slightly out of order back into it, for the rules that follow a procedure.

use std::collections::VecDeque;
use std::time::Duration;

use monp_capture::Origin;

use super::floor_facts::FloorFacts;
use super::frame::Frame;
use super::message_kind::MessageKind;
use crate::recent::Recent;

/// How long a frame is held for earlier ones that the capture has later.
pub(crate) const WINDOW: Duration = Duration::from_millis(100);

/// How long before its request an answer may be stamped, as by two taps. No default timer is as short.
const SKEW: Duration = Duration::from_millis(20);

const MOST_FRAMES: usize = 256;
const MOST_OCTETS: usize = 1 << 20;

/// A message that waits for its turn.
#[derive(Debug, Default)]
pub(crate) struct HeldFrame {
    pub(crate) origin: Origin,
    pub(crate) time: Option<Duration>,
    pub(crate) content: u64,
    pub(crate) number: u64,
    pub(crate) call: u64,
    /// As the standard writes it, whatever the dialect.
    pub(crate) octets: Vec<u8>,
    /// A floor message or an RTP packet has these, and no octets or keys.
    pub(crate) floor: Option<FloorFacts>,
    /// The key by which an answer finds it.
    as_request: Option<u64>,
    /// The key of the request that it answers.
    answers: Option<u64>,
}

#[derive(Debug, Default)]
pub(crate) struct Reordering {
    /// The earliest is first.
    held: VecDeque<HeldFrame>,
    octets: usize,
    /// The requests that have had their turn.
    requests: Recent<()>,
}

impl Reordering {
    pub(crate) fn hold(&mut self, frame: &Frame<'_>, octets: &[u8]) {
        let kind = frame.facts.message_kind;
        let key = |request: MessageKind| match request {
            MessageKind::Announcement => frame.call_id_in_group(),
            _ => frame.keys.of((request, frame.call)),
        };
        self.octets += octets.len();
        self.insert(HeldFrame {
            origin: *frame.origin,
            time: frame.time,
            content: frame.content,
            number: frame.number,
            call: frame.call,
            octets: octets.to_vec(),
            floor: None,
            as_request: kind.is_request().then(|| key(kind)),
            answers: kind.request().map(key),
        });
    }

    pub(crate) fn hold_floor(
        &mut self,
        origin: &Origin,
        time: Option<Duration>,
        facts: FloorFacts,
    ) {
        self.insert(HeldFrame {
            origin: *origin,
            time,
            floor: Some(facts),
            ..HeldFrame::default()
        });
    }

    /// The next frame that no earlier one can follow. With no time, that is any frame.
    pub(crate) fn next_due(&mut self, now: Option<Duration>) -> Option<HeldFrame> {
        loop {
            let times = self.held.front()?.time.zip(now);
            let is_young = times.is_some_and(|(time, now)| now.saturating_sub(time) < WINDOW);
            if is_young && self.held.len() <= MOST_FRAMES && self.octets <= MOST_OCTETS {
                return None;
            }
            let mut first = self.held.pop_front()?;
            // No message answers its own answer, so this ends.
            if let Some(time) = self.time_of_later_request(&first) {
                first.time = Some(time);
                self.insert(first);
                continue;
            }
            if let Some(key) = first.as_request {
                self.requests.insert(key, ());
            }
            self.octets -= first.octets.len();
            return Some(first);
        }
    }

    fn insert(&mut self, frame: HeldFrame) {
        let is_later = |held: &&HeldFrame| frame.time.is_some() && held.time > frame.time;
        let later = self.held.iter().rev().take_while(is_later).count();
        self.held.insert(self.held.len() - later, frame);
    }

    /// If this is an answer whose request has not come yet, but comes just after it.
    fn time_of_later_request(&self, answer: &HeldFrame) -> Option<Duration> {
        let key = answer.answers.filter(|&key| !self.requests.contains(key))?;
        let latest = answer.time?.saturating_add(SKEW);
        let mut soon = self.held.iter().take_while(|held| held.time <= Some(latest));
        soon.find(|held| held.as_request == Some(key) && held.origin.src != answer.origin.src)?.time
    }
}
