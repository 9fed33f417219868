//! The rules for a group's probes, and for the announcement that answers or follows them.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::Kind;

use crate::check::engine::{Frame, Memory};
use crate::check::report::{Finding, Rule, in_capture_order};
use crate::check::tolerances::{MUCH, ROUNDING};

/// A probe is answered within 1/12 s. This leaves room for one that the radio missed.
const ANSWER_WITHIN: Duration = Duration::from_millis(125);

/// Several radios may answer one probe, for about this long.
const ANSWERS_END: Duration = Duration::from_millis(500);

/// A new call that comes later than this has nothing to do with its sender's probes.
const UNRELATED_AFTER: Duration = Duration::from_secs(10);

#[derive(Debug, Default)]
pub(super) struct Probes {
    /// By group and sender.
    series: Memory<Series>,
    /// By group.
    searches: Memory<Search>,
}

/// One radio's probes for one call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Series {
    pub(super) first: Duration,
    pub(super) last: Duration,
    count: u32,
    /// The last probe that was out of step, as when the user leaves and calls again (10.2.2.4.5.6).
    restart: Duration,
}

#[derive(Debug, Default)]
struct Search {
    last_call: Option<u64>,
    last_announced: Option<Duration>,
    last_probe: Option<Duration>,
    /// Until when a merge may have put off a probe response.
    put_off_until: Duration,
    waiting: Option<Waiting>,
    /// Held back until it is clear that the prober can hear the other radio at all.
    ignored: Option<Box<Finding>>,
}

/// A probe without an answer so far.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    since: Duration,
    prober: Option<IpAddr>,
    /// The call that was announced last before it.
    call: Option<u64>,
}

impl Series {
    /// Whether the radio may still be waiting for TFG1.
    pub(super) fn is_fresh(&self, frame: &Frame<'_>, time: Duration) -> bool {
        time.abs_diff(self.last) <= frame.settings.tfg1 * MUCH
    }
}

impl Probes {
    pub(super) fn entries(&self) -> usize {
        self.series.len() + self.searches.len()
    }

    pub(super) fn note(&mut self, frame: &Frame<'_>, time: Duration) {
        let new_series = Series { first: time, last: time, count: 0, restart: time };
        let series = self.series.entry(frame.sender_in_group(), || new_series);
        if !series.is_fresh(frame, time) {
            *series = new_series;
        }
        let tfg3 = frame.settings.tfg3;
        if time.abs_diff(series.last + tfg3) > tfg3 / 50 {
            series.restart = time;
        }
        series.last = time;
        series.count = series.count.saturating_add(1);
        let is_first = series.count == 1;

        let search = self.search(frame);
        search.last_probe = Some(time);
        if is_first || search.waiting.is_none() {
            let call = search.last_call;
            search.waiting = Some(Waiting { since: time, prober: frame.sender(), call });
        }
    }

    /// The latest probes of this frame's sender, in its group.
    pub(super) fn of_sender(&self, frame: &Frame<'_>) -> Option<Series> {
        self.series.get(frame.sender_in_group()).copied()
    }

    /// 10.2.2.4.2.3: a radio in the call answers a probe within 1/12 s, and sets the flag only then.
    pub(super) fn check_answer(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        call: u64,
        findings: &mut Vec<Finding>,
    ) {
        let search = self.search(frame);
        let is_same_call = search.last_call.replace(call) == Some(call);
        if let Some(ignored) = search.ignored.take()
            && is_same_call
        {
            findings.push(*ignored);
        }

        // 10.2.2.4.6.1: when two new calls merge, TFG2 restarts, and a response that is due waits for it.
        let is_recent =
            |then: Option<Duration>| then.is_some_and(|then| time <= then + ANSWERS_END);
        let last_announced = search.last_announced.replace(time);
        if !is_same_call && is_recent(last_announced) && is_recent(search.last_probe) {
            search.put_off_until = time + frame.facts.longest_tfg2() + ANSWERS_END;
        }
        let has_prober_joined = search
            .waiting
            .is_some_and(|probe| probe.prober == frame.sender() && probe.call == Some(call));
        if time < search.put_off_until || has_prober_joined {
            search.waiting = None;
            return;
        }

        let waiting = search.waiting.filter(|waiting| waiting.prober != frame.sender());
        let delay = waiting.map_or(Duration::ZERO, |waiting| time.saturating_sub(waiting.since));
        if frame.facts.is_probe_response {
            search.waiting = None;
            // A merge before the capture may have put the response off.
            let quiet_since =
                search.last_probe.unwrap_or(frame.capture_start + frame.facts.longest_tfg2());
            if delay > ANSWER_WITHIN {
                let text =
                    format!("expected the answer to a probe within 83ms, saw it after {delay:.1?}");
                findings.push(frame.finding(Rule::Late, "10.2.2.4.2.3", text));
            } else if waiting.is_none() && time > quiet_since + ANSWERS_END {
                let text = "expected GROUP CALL PROBE before a probe response, saw none";
                findings.push(frame.finding(Rule::Unasked, "10.2.2.4.4.1", text.into()));
            }
        } else if waiting.is_some_and(|probe| probe.call != Some(call)) {
            // The call may not have existed when the probe came.
            search.waiting = None;
        } else if delay > ANSWER_WITHIN {
            search.waiting = None;
            let text = format!(
                "expected a probe response from call {} to the probe {delay:.1?} ago, saw none",
                frame.facts.call_id
            );
            search.ignored = Some(frame.finding(Rule::Unanswered, "10.2.2.4.2.3", text).into());
        }
    }

    /// 10.2.2.4.2.1, .2.2 and .3.1: a new call follows a probe every TFG3, for TFG1.
    pub(super) fn check_new_call(
        &self,
        frame: &Frame<'_>,
        time: Duration,
        findings: &mut Vec<Finding>,
    ) {
        let tfg1 = frame.settings.tfg1;
        let tfg3 = frame.settings.tfg3;
        let call_id = frame.facts.call_id;
        let is_related = |series: &Series| {
            series.is_fresh(frame, time) || time.abs_diff(series.last) <= UNRELATED_AFTER
        };
        let would_have_the_first = time >= frame.capture_start + tfg1;
        let Some(series) = self.of_sender(frame).filter(is_related) else {
            // A call that began just before the capture may be upgraded, or announced again.
            let may_be_older = frame.is_in_first(ROUNDING)
                && (frame.facts.kind() != Kind::Basic || frame.facts.shortest_tfg2() < ROUNDING);
            if would_have_the_first && !may_be_older {
                let text =
                    format!("expected GROUP CALL PROBE before the new call {call_id}, saw none");
                findings.push(frame.finding(Rule::Timing, "10.2.2.4.2.1", text));
            }
            return;
        };

        let length = time.saturating_sub(series.first);
        let due = length.min(tfg1).as_micros().div_ceil(tfg3.as_micros().max(1));
        // A timer that runs a little late fits one probe fewer, and leaves no hole at the end.
        let has_drifted = time.saturating_sub(series.last) <= tfg3 * 3 / 2;
        let has_restarted = time.abs_diff(series.restart + tfg1) <= tfg3 / 4;
        let is_late = length > tfg1 * 3 / 2 + tfg3 && !has_restarted;
        if is_late || (length < tfg1 * 2 / 3 && would_have_the_first) {
            let text = format!(
                "expected the new call {call_id} {tfg1:.0?} (TFG1) after the first probe, \
                 saw it after {length:.1?}"
            );
            findings.push(frame.finding(Rule::Timing, "10.2.2.4.3.1", text));
        } else if u128::from(series.count) + u128::from(has_drifted) < due {
            let text = format!(
                "expected {due} probes {tfg3:.0?} (TFG3) apart before the new call {call_id}, saw {}",
                series.count
            );
            findings.push(frame.finding(Rule::Repeats, "10.2.2.4.2.2", text));
        }
    }

    pub(super) fn finish(self, findings: &mut Vec<Finding>) {
        let ignored = self.searches.into_values().filter_map(|search| search.ignored);
        findings.extend(in_capture_order(ignored.map(|finding| *finding)));
    }

    fn search(&mut self, frame: &Frame<'_>) -> &mut Search {
        self.searches.entry(frame.group(), Search::default)
    }
}
