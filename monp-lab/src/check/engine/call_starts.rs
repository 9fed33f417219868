//! Tells the announcement with which a radio starts a group call from those that pass a call on.

use std::time::Duration;

use super::frame::Frame;
use super::message_kind::MessageKind;
use crate::call_internals::is_same_id;
use crate::recent::Recent;

/// A radio that joins a call stays silent for longer after its last probe, unless it answers a probe or changes the type.
const SOON: Duration = Duration::from_secs(1);

/// When each radio last probed each group.
#[derive(Debug, Default)]
pub(crate) struct CallStarts(Recent<Option<Duration>>);

impl CallStarts {
    /// Whether the frame starts a call (TS 24.379 10.2.2.4.3.1).
    pub(crate) fn note(&mut self, frame: &Frame<'_>) -> bool {
        let facts = frame.facts;
        let key = || frame.sender_in_group();
        match facts.message_kind {
            MessageKind::Probe => {
                self.0.insert(key(), frame.time);
                false
            }
            MessageKind::Announcement => {
                let last_probe = self.0.remove(key()).flatten();
                last_probe.zip(frame.time).is_some_and(|(probe, now)| now.abs_diff(probe) < SOON)
                    && !facts.is_probe_response
                    && facts.change_time.abs_diff(facts.start_time) <= 1
                    && is_same_id(facts.changer, facts.originator)
            }
            _ => false,
        }
    }
}
