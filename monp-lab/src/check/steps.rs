//! Finds where the capture's own clock steps, which makes good radios look early or late.

use std::time::Duration;

use super::facts::MessageKind;
use super::frame::Frame;
use super::order::WINDOW;
use crate::recent::Recent;

/// Twice the longest gap in a group call, a broadcast or an alert.
const SILENCE: Duration = Duration::from_secs(30);

/// The seconds by which a radio's clock must move against the capture's. Its stamps are whole seconds.
const DRIFT: u64 = 5;

#[derive(Debug, Default)]
pub(super) struct Steps {
    previous: Option<Duration>,
    /// When the last silence of the whole capture began, and when it ended.
    silence: Option<(Duration, Duration)>,
    /// When each call was last heard.
    calls: Recent<Duration>,
    /// By how many seconds the capture's clock was ahead of each radio's, at its last new call.
    leads: Recent<i64>,
}

impl Steps {
    /// Whether the time of the next frame is too early to be one that is out of order.
    pub(super) fn runs_back(&mut self, time: Duration) -> bool {
        let Some(previous) = self.previous.replace(time) else { return false };
        if time.saturating_sub(previous) > SILENCE {
            self.silence = Some((previous, time));
        }
        previous.saturating_sub(time) > WINDOW
    }

    /// Whether the capture's clock seems to have jumped ahead. Only the radios can tell that from a quiet time.
    pub(super) fn has_jumped(&mut self, frame: &Frame<'_>, starts_call: bool) -> bool {
        let Some(time) = frame.time else { return false };
        let has_drifted = starts_call && self.has_drifted(frame, time);
        self.goes_on_after_silence(frame, time) || has_drifted
    }

    fn has_drifted(&mut self, frame: &Frame<'_>, time: Duration) -> bool {
        let lead = time.as_secs().wrapping_sub(frame.facts.start_time).cast_signed();
        let earlier = self.leads.entry(frame.keys.of(frame.sender()), || lead);
        let earlier = std::mem::replace(earlier, lead);
        lead > earlier && lead.abs_diff(earlier) > DRIFT
    }

    fn goes_on_after_silence(&mut self, frame: &Frame<'_>, time: Duration) -> bool {
        let last_heard = std::mem::replace(self.calls.entry(frame.call, || time), time);
        let Some((start, end)) = self.silence else { return false };
        let follows_soon = matches!(
            frame.facts.message_kind,
            MessageKind::Announcement
                | MessageKind::Broadcast
                | MessageKind::Ringing
                | MessageKind::AcceptAck
                | MessageKind::ReleaseAck
                | MessageKind::CancelAck
        );
        follows_soon
            && last_heard <= start
            && start - last_heard < SILENCE
            && time.abs_diff(end) < SILENCE
    }
}
