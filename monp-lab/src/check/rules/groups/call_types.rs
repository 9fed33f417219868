//! The rules for a group call's type: how it is raised, and how and when it ends.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::Kind;

use crate::call_internals::is_same_id;
use crate::check::engine::{Frame, GroupLimits, Stamp};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, ROUNDING};
use crate::words::shown_id;

/// The changes that are remembered of one call.
const MOST_CHANGES: usize = 4;

/// The type values that one call has had. The newest is last.
#[derive(Debug, Default)]
pub(super) struct Changes(Vec<Change>);

#[derive(Clone, Copy, Debug)]
struct Change {
    kind: Kind,
    stamp: Stamp,
    first_seen: Duration,
    last_seen: Duration,
    announcements: u32,
    is_overdue: bool,
    /// Whether some radios may not have taken it (W1, W2, W8).
    is_contested: bool,
}

impl Change {
    fn of(frame: &Frame<'_>, time: Duration, kind: Kind) -> Self {
        Self {
            kind,
            stamp: frame.stamp(),
            first_seen: time,
            last_seen: time,
            announcements: 0,
            is_overdue: false,
            is_contested: false,
        }
    }

    /// Whether both are basic, and the stamps differ by more than the time that probing takes.
    fn restamps(&self, first: &Self) -> bool {
        let shift = Duration::from_secs(self.stamp.time.abs_diff(first.stamp.time));
        self.kind == Kind::Basic && (shift > ROUNDING || self.stamp.changer != first.stamp.changer)
    }

    fn is_same(&self, other: &Self) -> bool {
        self.kind == other.kind && self.stamp == other.stamp
    }
}

impl Changes {
    pub(super) fn has_been(&self, kind: Kind) -> bool {
        self.0.iter().any(|change| change.kind == kind)
    }

    /// Gives how often these type values have now been announced.
    /// `founder` is the address of the call's originator, if that is known.
    pub(super) fn check_announcement(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        founder: Option<IpAddr>,
        limits: &GroupLimits,
        findings: &mut Vec<Finding>,
    ) -> u32 {
        let this = Change::of(frame, time, frame.facts.kind());
        self.note_repeat(&this);
        if let Some(change) = self.0.iter_mut().find(|change| change.is_same(&this)) {
            check_timeout(frame, time, change, limits, findings);
            change.announcements = change.announcements.saturating_add(1);
            return change.announcements;
        }
        match self.0.last() {
            Some(before) if rank(this.kind) > rank(before.kind) => {
                self.check_stamp(frame, &this, founder, "10.2.3.4.7.1", findings);
            }
            Some(before) if rank(this.kind) < rank(before.kind) => {
                // A radio whose call is still basic may raise it to imminent peril.
                let may_be_upgrade = this.kind == Kind::ImminentPeril
                    && (before.is_contested || time <= before.first_seen + CROSSING);
                if !may_be_upgrade {
                    check_silent_end(frame, before, limits, findings);
                }
            }
            // 10.2.2.4.4.1: until its first upgrade, a basic call keeps the values of its start.
            Some(first) if self.0.len() == 1 && founder.is_some() && this.restamps(first) => {
                let text = format!(
                    "expected call {} to keep the time and user of its last change of type, \
                     saw others without a change",
                    frame.facts.call_id
                );
                findings.push(frame.finding(Rule::TypeChange, "10.2.2.4.4.1", text));
            }
            _ => {}
        }
        self.remember(Change { announcements: 1, ..this });
        1
    }

    /// 10.2.3.4.8.1 and .4: an END ends the type that the call has, and has a new stamp.
    pub(super) fn check_end(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        founder: Option<IpAddr>,
        findings: &mut Vec<Finding>,
    ) {
        let this = Change::of(frame, time, Kind::Basic);
        self.note_repeat(&this);
        if self.0.iter().any(|change| change.is_same(&this)) {
            return;
        }
        let ended = frame.facts.kind();
        if self.has_been(ended) {
            self.check_stamp(frame, &this, founder, end_clause(ended), findings);
        } else if let Some(before) = self.0.last()
            && (founder.is_some() || !frame.may_lack_announcements())
        {
            let text = format!(
                "expected call {} to be {ended} before {}, saw it {}",
                frame.facts.call_id, frame.facts.table.name, before.kind
            );
            findings.push(frame.finding(Rule::Unasked, end_clause(ended), text));
        }
        self.remember(this);
    }

    /// Whoever changes the type writes the present time and their own ID.
    fn check_stamp(
        &self,
        frame: &Frame<'_>,
        this: &Change,
        founder: Option<IpAddr>,
        clause: &str,
        findings: &mut Vec<Finding>,
    ) {
        let facts = frame.facts;
        let is_stale = self.0.iter().any(|old| {
            old.stamp.time == this.stamp.time && old.first_seen + ROUNDING <= this.first_seen
        });
        let names_originator = is_same_id(facts.changer, facts.originator);
        let is_from_originator = founder == frame.sender();
        // Otherwise it may be an old change that only some radios took (W1).
        let is_new = founder.is_some() || !frame.may_lack_announcements();
        let text = if is_stale && is_new {
            format!(
                "expected the present time in this change of call {}'s type, saw the old {}",
                facts.call_id, facts.change_time
            )
        } else if founder.is_some() && names_originator != is_from_originator {
            format!(
                "expected the sender as the last user to change call {}'s type, saw {}",
                facts.call_id,
                shown_id(facts.changer)
            )
        } else {
            return;
        };
        findings.push(frame.finding(Rule::TypeChange, clause, text));
    }

    /// Older values that are heard again put the newest in doubt.
    fn note_repeat(&mut self, heard: &Change) {
        if let [older @ .., newest] = &mut self.0[..] {
            newest.is_contested |= older.iter().any(|change| change.is_same(heard));
        }
        if let Some(change) = self.0.iter_mut().find(|change| change.is_same(heard)) {
            change.last_seen = heard.last_seen;
        }
    }

    fn remember(&mut self, mut change: Change) {
        change.is_contested = self.0.iter().any(|old| {
            old.stamp.time == change.stamp.time || old.last_seen + CROSSING >= change.first_seen
        });
        if self.0.len() == MOST_CHANGES {
            self.0.remove(0);
        }
        self.0.reserve_exact(1);
        self.0.push(change);
    }
}

/// 10.2.3.4.8.8 and .9: an emergency or imminent peril ends at its limit.
fn check_timeout(
    frame: &Frame<'_>,
    time: Duration,
    change: &mut Change,
    limits: &GroupLimits,
    findings: &mut Vec<Finding>,
) {
    let age = time.saturating_sub(change.first_seen);
    if let Some(limit) = limits.of_type(frame, change.kind)
        && age > limit.length + ROUNDING
        && !change.is_overdue
    {
        change.is_overdue = true;
        let text = format!(
            "expected call {} to be basic after {:.0?} ({}), saw it {} after {age:.0?}",
            frame.facts.call_id, limit.length, limit.timer, change.kind
        );
        findings.push(frame.finding(Rule::Timing, limit.clause, text));
    }
}

/// 10.2.3.4.8.1 and .4: before its limit, only an END lowers the type.
fn check_silent_end(
    frame: &Frame<'_>,
    before: &Change,
    limits: &GroupLimits,
    findings: &mut Vec<Finding>,
) {
    // An equal or older time is stale news (W2, W3), which `disagreement` follows.
    let lasted = Duration::from_secs(frame.facts.change_time.saturating_sub(before.stamp.time));
    if let Some(limit) = limits.of_type(frame, before.kind)
        && !lasted.is_zero()
        && lasted < limit.length.saturating_sub(ROUNDING)
    {
        let text = format!(
            "expected call {} to stay {} until an END or for {:.0?} ({}), saw it {} after {lasted:.0?}",
            frame.facts.call_id,
            before.kind,
            limit.length,
            limit.timer,
            frame.facts.kind()
        );
        findings.push(frame.finding(Rule::TypeChange, end_clause(before.kind), text));
    }
}

pub(super) fn end_clause(ended: Kind) -> &'static str {
    if ended == Kind::Emergency { "10.2.3.4.8.1" } else { "10.2.3.4.8.4" }
}

fn rank(kind: Kind) -> u8 {
    match kind {
        Kind::Emergency => 2,
        Kind::ImminentPeril => 1,
        _ => 0,
    }
}
