//! `disagreement`: radios that go on announcing different calls or call types in one group.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::Kind;

use crate::call_internals::is_same_id;
use crate::check::engine::{Frame, Stamp};
use crate::check::report::{Finding, Rule};

/// The different announcements that are followed in one group.
const MOST_OPINIONS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Opinions {
    /// The one heard last is last.
    heard: Vec<Opinion>,
    last_end: Option<Stamp>,
}

/// What some radios hold, and when they have announced it.
#[derive(Clone, Copy, Debug)]
struct Opinion {
    call: u64,
    kind: Kind,
    stamp: Stamp,
    call_id: u16,
    start_time: u64,
    is_as_started: bool,
    sender: Option<IpAddr>,
    since: Duration,
    last: Duration,
    is_reported: bool,
}

impl Opinions {
    pub(super) fn note_end(&mut self, frame: &Frame<'_>) {
        self.last_end = Some(frame.stamp());
    }

    pub(super) fn check(&mut self, frame: &Frame<'_>, call: u64, findings: &mut Vec<Finding>) {
        let Some(time) = frame.time else { return };
        // The longest gap is 4/3 of the interval, and one frame may be missed.
        let time_to_settle = frame.facts.timed_interval() * 3;
        self.heard.retain(|other| other.last.abs_diff(time) < time_to_settle);

        let mut this = Opinion::of(frame, call, time);
        let is_same = |other: &Opinion| other.agrees_with(&this) && other.stamp == this.stamp;
        if let Some(index) = self.heard.iter().position(is_same) {
            let earlier = self.heard.remove(index);
            this.since = earlier.since;
            this.is_reported = earlier.is_reported;
        } else if self.heard.len() == MOST_OPINIONS {
            self.heard.remove(0);
        }

        let still_differs = |other: &&mut Opinion| {
            !other.agrees_with(&this)
                && other.last >= other.since.max(this.since) + time_to_settle
                && !(other.is_reported && this.is_reported)
        };
        if let Some(other) = self.heard.iter_mut().find(still_differs) {
            other.is_reported = true;
            this.is_reported = true;
            let clause = if other.call == call { "10.2.3.4.7.2" } else { "10.2.2.4.6.1" };
            let text = format!(
                "expected one call in the group after three refresh intervals, saw {} and {}{}",
                this.words(),
                other.words(),
                weakness(&this, other, self.last_end),
            );
            findings.push(frame.finding(Rule::Disagreement, clause, text));
        }
        self.heard.reserve_exact(1);
        self.heard.push(this);
    }
}

impl Opinion {
    fn of(frame: &Frame<'_>, call: u64, time: Duration) -> Self {
        let facts = frame.facts;
        Self {
            call,
            kind: facts.kind(),
            stamp: frame.stamp(),
            call_id: facts.call_id,
            start_time: facts.start_time,
            is_as_started: facts.change_time == facts.start_time
                && is_same_id(facts.changer, facts.originator),
            sender: frame.sender(),
            since: time,
            last: time,
            is_reported: false,
        }
    }

    fn agrees_with(&self, other: &Self) -> bool {
        self.call == other.call && self.kind == other.kind
    }

    fn words(&self) -> String {
        let sender = self.sender.map(|sender| format!(" from {sender}")).unwrap_or_default();
        format!("{} call {}{sender}", self.kind, self.call_id)
    }
}

/// The known weakness of the standard that explains two opinions, if one does.
fn weakness(this: &Opinion, other: &Opinion, last_end: Option<Stamp>) -> &'static str {
    let basic = [this, other].into_iter().find(|opinion| opinion.kind == Kind::Basic);
    if this.call != other.call {
        let never_merge = this.kind == other.kind
            && this.start_time == other.start_time
            && this.call_id == other.call_id;
        if never_merge { "; that is W4, two calls of which neither wins" } else { "" }
    } else if this.stamp != other.stamp {
        let is_stale = this.stamp.changer != other.stamp.changer;
        if is_stale { "; that is W2, stale news of the call type" } else { "" }
    } else if basic.is_none_or(|opinion| opinion.is_as_started || last_end == Some(opinion.stamp)) {
        "; that is W1, two changes of type in one second"
    } else {
        "; that is W3, stale news that only some radios heard"
    }
}
