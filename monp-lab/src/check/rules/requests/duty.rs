//! What each request asks of its receiver and its sender.

use std::time::Duration;

use super::video_push::Stage;
use crate::check::engine::{Frame, MessageKind};
use crate::check::rules::pace::Pace;
use crate::check::tolerances::PATIENCE;

#[derive(Clone, Copy, Debug)]
pub(super) struct Duty {
    pub(super) answer: &'static str,
    pub(super) clause: &'static str,
    /// How long the answer may take, if a later one is a finding here.
    pub(super) limit: Option<Duration>,
    /// How long the user may take on top of that, if the call is manual.
    pub(super) user_time: Duration,
    /// How often it is sent at most, or 0 if no counter says.
    pub(super) most_copies: u32,
    /// None if the sender need not repeat it until the answer, or may go on after that.
    pub(super) repeats: Option<Pace>,
}

impl Duty {
    pub(super) fn of(frame: &Frame<'_>) -> Option<Self> {
        let settings = frame.settings;
        let repeated = |answer, clause| Self::new(answer, clause).repeated(Pace::of(frame)?);
        match frame.facts.message_kind {
            MessageKind::Setup => {
                let duty = repeated("RINGING, ACCEPT or REJECT", "11.2.2.4.3")?;
                Some(Self { user_time: frame.time_for_the_user(), ..duty })
            }
            MessageKind::Ringing => {
                Some(Self::new("ACCEPT or REJECT", "11.2.2.4.4.2").within(settings.tfp2 + PATIENCE))
            }
            MessageKind::Accept => repeated("ACCEPT ACK", "11.2.2.4.2.8"),
            MessageKind::Release => repeated("RELEASE ACK", "11.2.2.4.5.4"),
            MessageKind::Cancel => repeated("EMERGENCY CANCEL ACK", "11.2.3.4.6.5"),
            MessageKind::Alert => Some(Self::new("ALERT ACK", "12.2.3.3")),
            MessageKind::AlertCancel => Some(Self::new("ALERT CANCEL ACK", "12.2.3.6")),
            MessageKind::Message if frame.facts.wants_delivery_report => {
                Some(Self { most_copies: settings.cfs1, ..Self::new("a NOTIFICATION", "9.3.2.4") })
            }
            _ => None,
        }
    }

    pub(super) fn of_push(stage: Stage) -> Option<Self> {
        let duty = match stage {
            Stage::Requested => Self::new("TRYING RESPONSE, NOTIFY or the push", "13.3.2.2.2"),
            Stage::Trying => Self::new("the push or NOTIFY", "13.3.2.2.3"),
            Stage::Accepted => Self::new("NOTIFY to the requester", "13.3.2.2.6"),
            Stage::Calling | Stage::Done => return None,
        };
        Some(duty.within(PATIENCE))
    }

    fn new(answer: &'static str, clause: &'static str) -> Self {
        Self {
            answer,
            clause,
            limit: None,
            user_time: Duration::ZERO,
            most_copies: 0,
            repeats: None,
        }
    }

    fn within(self, limit: Duration) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// The sender gives up when the timer ends after the last copy.
    fn repeated(self, pace: Pace) -> Option<Self> {
        let most_copies = pace.counter?.limit;
        let limit = Some(pace.timer.length * most_copies);
        Some(Self { limit, most_copies, repeats: Some(pace), ..self })
    }
}
