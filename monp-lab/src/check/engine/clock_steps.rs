//! Finds where the capture's own clock steps, which makes good radios look early or late.

use std::time::Duration;

use monp_call::{Kind, Service};
use monp_capture::Origin;

use super::frame::Frame;
use super::message_kind::MessageKind;
use super::reordering::WINDOW;
use crate::check::tolerances::ROUNDING;
use crate::recent::Recent;

/// Twice the longest gap in a group call, a broadcast or an alert.
const SILENCE: Duration = Duration::from_secs(30);

/// By how much a radio's clock must move against the capture's.
const DRIFT: Duration = Duration::from_secs(5);

const MOST_GAPS: usize = 32;

#[derive(Debug, Default)]
pub(crate) struct ClockSteps {
    previous: Option<Duration>,
    /// The gaps that may hide a step. Each is later and shorter than the one before it.
    gaps: Vec<Gap>,
    /// The last message of each call, alert or text.
    calls: Recent<LastMessage>,
    /// The last message of a remote push, by the address of the radio that pushes.
    pushes: Recent<LastMessage>,
    /// By sender, at its last new call.
    leads: Recent<ClockOffset>,
}

#[derive(Clone, Copy, Debug)]
struct LastMessage {
    time: Duration,
    kind: MessageKind,
}

/// A time in which the whole capture has no frame.
#[derive(Debug)]
struct Gap {
    start: Duration,
    end: Duration,
    next_frame: Origin,
}

/// How far the capture's clock was ahead of a radio's.
#[derive(Clone, Copy, Debug)]
struct ClockOffset {
    seconds: i64,
    measured_at: Duration,
}

impl ClockSteps {
    /// Notes the next frame, and says whether its time is too early to be one that is out of order.
    pub(crate) fn runs_back(&mut self, origin: &Origin, time: Duration) -> bool {
        let Some(previous) = self.previous.replace(time) else { return false };
        if time.saturating_sub(previous) > DRIFT - ROUNDING {
            self.remember(Gap { start: previous, end: time, next_frame: *origin });
        }
        previous.saturating_sub(time) > WINDOW
    }

    /// If this frame shows that the capture's clock has jumped ahead, gives the first frame after the jump.
    /// Only the radios can tell a jump from a quiet time.
    pub(crate) fn step_forward(&mut self, frame: &Frame<'_>, starts_call: bool) -> Option<Origin> {
        let time = frame.time?;
        let by_drift = if starts_call { self.step_by_drift(frame, time) } else { None };
        self.step_by_silence(frame, time).or(by_drift)
    }

    /// A radio's new calls fall further behind the capture's time.
    fn step_by_drift(&mut self, frame: &Frame<'_>, time: Duration) -> Option<Origin> {
        let seconds = time.as_secs().wrapping_sub(frame.facts.start_time).cast_signed();
        let lead = ClockOffset { seconds, measured_at: time };
        let stored = self.leads.entry(frame.keys.of(frame.sender()), || lead);
        let earlier = std::mem::replace(stored, lead);
        let drift = Duration::from_secs(lead.seconds.abs_diff(earlier.seconds));
        if lead.seconds < earlier.seconds || drift <= DRIFT {
            return None;
        }
        // If several gaps are long enough, the step is still before the end of the last.
        match self.last_gap_longer_than(drift - ROUNDING) {
            Some(gap) if gap.start >= earlier.measured_at => Some(gap.next_frame),
            _ => Some(*frame.origin),
        }
    }

    /// A call goes on after a silence that it could not have lived through.
    fn step_by_silence(&mut self, frame: &Frame<'_>, time: Duration) -> Option<Origin> {
        let this = LastMessage { time, kind: frame.facts.message_kind };
        let in_call = self.follows_in_call(frame, this);
        let in_push = self.follows_in_push(frame, this);
        let last_heard = in_push.or(in_call)?;
        let gap = self.last_gap_longer_than(SILENCE)?;
        let was_under_way = last_heard <= gap.start && gap.start - last_heard < SILENCE;
        (was_under_way && time.abs_diff(gap.end) < SILENCE).then_some(gap.next_frame)
    }

    /// The time of the last message of this call, alert or text, if this one follows that soon.
    fn follows_in_call(&mut self, frame: &Frame<'_>, this: LastMessage) -> Option<Duration> {
        use MessageKind::{
            AcceptAck, Alert, AlertAck, AlertCancel, AlertCancelAck, Announcement, Broadcast,
            BroadcastEnd, CancelAck, Message, Notification, ReleaseAck, Ringing,
        };

        // A user reads at any time, so only the copies of that report follow each other.
        let key = if frame.facts.is_read_report { frame.content } else { frame.call };
        let last = std::mem::replace(self.calls.entry(key, || this), this);
        let follows_soon = match this.kind {
            Announcement | Broadcast | BroadcastEnd => true,
            Ringing | AcceptAck | ReleaseAck | CancelAck => true,
            Alert => !matches!(last.kind, AlertCancel | AlertCancelAck),
            AlertAck | AlertCancel | AlertCancelAck => true,
            Message | Notification => true,
            _ => false,
        };
        follows_soon.then_some(last.time)
    }

    /// The same for the steps of a remote push, which have no ID in common (V7).
    fn follows_in_push(&mut self, frame: &Frame<'_>, this: LastMessage) -> Option<Duration> {
        use MessageKind::{Accept, Broadcast, PushNotify, PushRequest, PushTrying, Reject, Setup};

        let pusher = match this.kind {
            PushRequest => frame.receiver(),
            Accept | Reject if frame.facts.service == Service::Mcvideo => frame.receiver(),
            Setup if frame.facts.kind() == Kind::Push => frame.sender(),
            Broadcast if frame.facts.service == Service::Mcvideo => frame.sender(),
            PushTrying | PushNotify => frame.sender(),
            _ => return None,
        };
        let last = std::mem::replace(self.pushes.entry(frame.keys.of(pusher), || this), this);
        let follows_soon = matches!(
            (last.kind, this.kind),
            (PushRequest, PushTrying)
                | (PushTrying, Setup | Broadcast)
                | (PushRequest | PushTrying | Accept | Reject | Broadcast, PushNotify)
        );
        follows_soon.then_some(last.time)
    }

    fn last_gap_longer_than(&self, length: Duration) -> Option<&Gap> {
        self.gaps.iter().rfind(|gap| gap.length() > length)
    }

    fn remember(&mut self, gap: Gap) {
        self.gaps.retain(|earlier| earlier.length() > gap.length());
        if self.gaps.len() == MOST_GAPS {
            self.gaps.remove(0);
        }
        self.gaps.push(gap);
    }
}

impl Gap {
    fn length(&self) -> Duration {
        self.end - self.start
    }
}
