//! `disagreement`: radios that go on announcing different calls or call types in one group.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::__private::{is_same_id, usable_refresh_interval};
use monp_call::Kind;

use super::facts::Facts;
use super::finding::{Finding, Rule};
use super::frame::Frame;

/// The different announcements that are followed in one group.
const MOST_OPINIONS: usize = 4;

/// The refresh interval as a radio times it (R5).
pub(super) fn refresh_interval(facts: &Facts<'_>) -> Duration {
    usable_refresh_interval(facts.refresh_interval)
}

#[derive(Debug, Default)]
pub(super) struct Opinions {
    /// The one heard last is last.
    heard: Vec<Opinion>,
    /// The time and the changer in the last END.
    ended: Option<(u64, u64)>,
}

/// What some radios hold, and when they have announced it.
#[derive(Clone, Copy, Debug)]
struct Opinion {
    call: u64,
    kind: Kind,
    /// The time and the changer's key.
    change: (u64, u64),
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
        self.ended = Some((frame.facts.change_time, frame.keys.id(frame.facts.changer)));
    }

    pub(super) fn check(&mut self, frame: &Frame<'_>, call: u64, findings: &mut Vec<Finding>) {
        let Some(time) = frame.time else { return };
        let facts = frame.facts;
        let interval = refresh_interval(facts);
        let mut this = Opinion {
            call,
            kind: facts.kind(),
            change: (facts.change_time, frame.keys.id(facts.changer)),
            call_id: facts.call_id,
            start_time: facts.start_time,
            is_as_started: facts.change_time == facts.start_time
                && is_same_id(facts.changer, facts.originator),
            sender: frame.sender(),
            since: time,
            last: time,
            is_reported: false,
        };
        // The longest gap is 4/3 of the interval, and one frame may be missed.
        self.heard.retain(|other| other.last.abs_diff(time) < interval * 3);
        let same = self.heard.iter().position(|opinion| {
            (opinion.call, opinion.kind, opinion.change) == (call, this.kind, this.change)
        });
        if let Some(index) = same.or((self.heard.len() == MOST_OPINIONS).then_some(0)) {
            let earlier = self.heard.remove(index);
            if same.is_some() {
                this.since = earlier.since;
                this.is_reported = earlier.is_reported;
            }
        }
        let lasts = |other: &&mut Opinion| {
            (other.call, other.kind) != (call, this.kind)
                && other.last >= other.since.max(this.since) + interval * 3
                && !(other.is_reported && this.is_reported)
        };
        if let Some(other) = self.heard.iter_mut().find(lasts) {
            other.is_reported = true;
            this.is_reported = true;
            let clause = if other.call == call { "10.2.3.4.7.2" } else { "10.2.2.4.6.1" };
            let text = format!(
                "expected one call in the group after three refresh intervals, saw {} and {}{}",
                this.words(),
                other.words(),
                weakness(&this, other, self.ended),
            );
            findings.push(frame.finding(Rule::Disagreement, clause, text));
        }
        self.heard.reserve_exact(1);
        self.heard.push(this);
    }
}

impl Opinion {
    fn words(&self) -> String {
        let sender = self.sender.map(|sender| format!(" from {sender}")).unwrap_or_default();
        format!("{} call {}{sender}", self.kind, self.call_id)
    }
}

/// The known weakness of the standard that explains two opinions, if one does.
fn weakness(this: &Opinion, other: &Opinion, ended: Option<(u64, u64)>) -> &'static str {
    let basic = [this, other].into_iter().find(|opinion| opinion.kind == Kind::Basic);
    let identity = |opinion: &Opinion| (opinion.kind, opinion.start_time, opinion.call_id);
    if this.call != other.call {
        let never_merge = identity(this) == identity(other);
        if never_merge { "; that is W4, two calls of which neither wins" } else { "" }
    } else if this.change != other.change {
        let is_stale = this.change.1 != other.change.1;
        if is_stale { "; that is W2, stale news of the call type" } else { "" }
    } else if basic.is_none_or(|opinion| opinion.is_as_started || ended == Some(opinion.change)) {
        "; that is W1, two changes of type in one second"
    } else {
        "; that is W3, stale news that only some radios heard"
    }
}
