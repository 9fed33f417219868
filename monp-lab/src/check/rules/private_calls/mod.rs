//! `mode`, `unasked`, `repeats` and `wrong_call`: each message of a private call has a row in the call's state.

mod parties;

use std::time::Duration;

use monp_call::Service;

use super::pace::may_lack_earlier_copy;
use crate::check::engine::{Frame, Memory, MessageKind, in_either_order};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, JITTER, PATIENCE};
use parties::{Parties, Users, clause_of};

#[derive(Debug, Default)]
pub(crate) struct PrivateCalls {
    parties: Parties,
    calls: Memory<Call>,
    /// The last call that two users set up, by service and users.
    latest: Memory<LatestCall>,
}

#[derive(Clone, Copy, Debug)]
struct LatestCall {
    call: u64,
    call_id: u16,
    time: Option<Duration>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Call {
    /// The last SETUP REQUEST, if the capture has one.
    setup: Option<Setup>,
    stage: Stage,
    /// Whether the call was accepted. The refusal of an upgrade does not undo that.
    is_up: bool,
    counts: Counts,
    last_release: Option<Duration>,
    /// One finding is enough for a call: the messages after it go wrong for the same reason.
    is_reported: bool,
}

/// How often each message of a call has been sent.
#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    setups: u16,
    ringings: u16,
    rejects: u16,
    accepts: u16,
    accept_acks: u16,
    releases: u16,
    release_acks: u16,
    cancels: u16,
    cancel_acks: u16,
}

#[derive(Clone, Copy, Debug)]
struct Setup {
    time: Option<Duration>,
    users: Users,
    is_manual: bool,
    is_emergency: bool,
    is_upgrade: bool,
    /// Whether its first copies, and so its first answer, may have come before the capture began.
    may_lack_copies: bool,
}

/// The call that two users have under another ID than a message's.
struct OtherCall {
    call_id: u16,
    is_under_way: bool,
}

/// How far the answer to the last SETUP REQUEST has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Unanswered,
    Ringing,
    Accepted,
    Rejected,
}

/// A message that has no row.
struct Fault {
    rule: Rule,
    clause: &'static str,
    text: String,
    /// Whether what it lacks is an earlier message, which may have had another call ID or come before the capture.
    lacks_request: bool,
}

impl PrivateCalls {
    pub(crate) fn entries(&self) -> usize {
        self.parties.entries() + self.calls.len() + self.latest.len()
    }

    pub(crate) fn check(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let facts = frame.facts;
        if !facts.message_kind.is_private() {
            return;
        }
        let users = Users::of(frame);
        let wrong_parties = self.parties.check(frame, users);
        let pair = frame.keys.of((facts.service, in_either_order(users.caller, users.callee)));
        let other_call = self.other_call(frame, pair);

        // A call that rang before the capture began may be answered until TFP2.
        let may_have_rung = matches!(facts.message_kind, MessageKind::Accept | MessageKind::Reject)
            && !self.latest.contains(pair)
            && frame.is_in_first(frame.settings.tfp2 + PATIENCE);

        let call = self.calls.entry(frame.call, Call::default);
        let is_unknown = call.setup.is_none();
        let mut fault = call.fault(frame, users);
        if is_unknown && let Some(other) = other_call {
            fault = other.fault(frame, fault.as_ref()).or(fault);
        }
        call.advance(frame, users);
        if facts.message_kind == MessageKind::Setup {
            let latest = LatestCall { call: frame.call, call_id: facts.call_id, time: frame.time };
            self.latest.insert(pair, latest);
        }

        if let Some(finding) = wrong_parties {
            call.is_reported = true;
            findings.push(finding);
        } else if let Some(fault) = fault
            && !call.is_reported
            && !(fault.lacks_request
                && is_unknown
                && (may_have_rung || frame.is_at_capture_start()))
        {
            call.is_reported = true;
            findings.push(frame.finding(fault.rule, fault.clause, fault.text));
        }
    }

    /// The call that these users have under another ID, unless it is over.
    fn other_call(&self, frame: &Frame<'_>, pair: u64) -> Option<OtherCall> {
        let latest = self.latest.get(pair).filter(|latest| latest.call != frame.call)?;
        let call = self.calls.get(latest.call)?;
        let longest = if call.is_up { frame.settings.tfp5 } else { frame.settings.tfp9 };
        let is_over = call.counts.release_acks > 0 || frame.age_of(latest.time) > longest;
        // Without its ACK, an ACCEPT may have come after the caller gave up.
        let is_under_way = call.counts.accept_acks > 0 && call.counts.releases == 0;
        (!is_over).then_some(OtherCall { call_id: latest.call_id, is_under_way })
    }
}

impl OtherCall {
    /// Every message but a fresh SETUP REQUEST carries the stored call ID (R13).
    /// `own_fault` is what the message has wrong in the call that it names.
    fn fault(&self, frame: &Frame<'_>, own_fault: Option<&Fault>) -> Option<Fault> {
        let facts = frame.facts;
        let clause = match facts.message_kind {
            MessageKind::Setup if facts.is_emergency_setup() && self.is_under_way => "11.2.3.4.5.1",
            MessageKind::Release | MessageKind::Cancel => clause_of(facts.message_kind)?,
            _ => own_fault.filter(|fault| fault.lacks_request)?.clause,
        };
        let name = facts.table.name;
        let text =
            format!("expected {name} to have call ID {}, saw {}", self.call_id, facts.call_id);
        Some(Fault { rule: Rule::WrongCall, clause, text, lacks_request: false })
    }
}

impl Counts {
    fn add(&mut self, kind: MessageKind) {
        // An ACK before the first request is of one that the capture lacks.
        match kind {
            MessageKind::Accept if self.accepts == 0 => self.accept_acks = 0,
            MessageKind::Release if self.releases == 0 => self.release_acks = 0,
            MessageKind::Cancel if self.cancels == 0 => self.cancel_acks = 0,
            _ => {}
        }
        let count = match kind {
            MessageKind::Setup => &mut self.setups,
            MessageKind::Ringing => &mut self.ringings,
            MessageKind::Reject => &mut self.rejects,
            MessageKind::Accept => &mut self.accepts,
            MessageKind::AcceptAck => &mut self.accept_acks,
            MessageKind::Release => &mut self.releases,
            MessageKind::ReleaseAck => &mut self.release_acks,
            MessageKind::Cancel => &mut self.cancels,
            MessageKind::CancelAck => &mut self.cancel_acks,
            _ => return,
        };
        *count = count.saturating_add(1);
    }

    /// No timer repeats these answers, so only another copy of the request can.
    fn has_answered_every_copy(self, answer: MessageKind) -> bool {
        let (answers, requests) = match answer {
            MessageKind::Ringing => (self.ringings, self.setups),
            MessageKind::Reject => (self.rejects, self.setups),
            MessageKind::AcceptAck => (self.accept_acks, self.accepts),
            MessageKind::ReleaseAck => (self.release_acks, self.releases),
            MessageKind::CancelAck => (self.cancel_acks, self.cancels),
            _ => return false,
        };
        requests > 0 && answers >= requests
    }
}

impl Call {
    fn fault(&self, frame: &Frame<'_>, users: Users) -> Option<Fault> {
        use MessageKind::{
            Accept, AcceptAck, Cancel, CancelAck, Reject, Release, ReleaseAck, Ringing,
        };

        let facts = frame.facts;
        let name = facts.table.name;
        let fault = |rule, clause, text| Some(Fault { rule, clause, text, lacks_request: false });
        let without = |request: &str| {
            let clause = clause_of(facts.message_kind)?;
            let text = format!("expected {request} before this {name}, saw none");
            Some(Fault { rule: Rule::Unasked, clause, text, lacks_request: true })
        };
        let after = |earlier: &str, clause| {
            fault(Rule::Unasked, clause, format!("expected no {name} after {earlier}, saw one"))
        };
        let without_ringing = || {
            let text = format!("expected RINGING before the {name} of a manual call, saw none");
            fault(Rule::Mode, "11.2.2.4.4.1", text)
        };
        let counts = self.counts;
        let is_at_once = self.setup.is_some_and(|setup| frame.age_of(setup.time) <= PATIENCE);
        let is_unasked = self.setup.is_none() && self.stage == Stage::Unanswered;
        let is_automatic = self.setup.is_some_and(|setup| !setup.is_manual);
        // What follows a SETUP REQUEST at once is taken for its first answer.
        let may_lack_answer = u32::from(counts.setups) < frame.settings.cfp1
            && self
                .setup
                .is_some_and(|setup| setup.may_lack_copies && frame.age_of(setup.time) > JITTER);
        let must_ring = !may_lack_answer
            && self.setup.is_some_and(|setup| setup.is_manual && !setup.is_upgrade);
        let is_ordinary = self.setup.is_some_and(|setup| !setup.is_emergency);
        // MCVideo has no upgrade that could swap the two.
        let is_swapped_video = facts.service == Service::Mcvideo
            && self.setup.is_some_and(|setup| setup.users.swapped() == users);

        match (facts.message_kind, self.stage) {
            (MessageKind::Setup, _) if self.is_upgraded_by(frame) && facts.is_manual => {
                let text = "expected an upgrade to be automatic, saw manual".into();
                fault(Rule::Mode, "11.2.3.4.5.1", text)
            }

            (Ringing, _) if is_unasked => without("SETUP REQUEST"),
            (Ringing, _) if is_automatic => {
                let text = format!("expected ACCEPT or REJECT for an automatic call, saw {name}");
                fault(Rule::Mode, "11.2.2.4.3.2", text)
            }
            (Ringing, Stage::Accepted) => after("ACCEPT", "11.2.2.4.4.1"),
            (Ringing, Stage::Rejected) => after("REJECT", "11.2.2.4.4.1"),

            (Accept, _) if is_unasked => without("SETUP REQUEST"),
            (Accept, _) if counts.release_acks > 0 => after("RELEASE ACK", "11.2.2.4.4.8"),
            (Accept, Stage::Rejected) => after("REJECT", "11.2.2.4.4.7"),
            (Accept, Stage::Unanswered) if must_ring => without_ringing(),

            (Reject, _) if is_unasked => without("SETUP REQUEST"),
            (Reject, Stage::Accepted) => after("ACCEPT", "11.2.2.4.4.7"),
            (Reject, Stage::Unanswered) if must_ring && !is_at_once => without_ringing(),

            (AcceptAck, _) if !self.is_up && !may_lack_answer => without("ACCEPT"),

            (Release | ReleaseAck, _) if is_swapped_video => {
                let text = format!(
                    "expected {name} to have the caller and callee of its SETUP REQUEST, saw them swapped"
                );
                fault(Rule::WrongCall, clause_of(facts.message_kind)?, text)
            }
            (ReleaseAck, _) if counts.releases == 0 => without("RELEASE"),

            (Cancel, _) if is_ordinary => without("an emergency SETUP REQUEST"),
            // An ACK that names one user twice (R17) does not say whose call it is of.
            (CancelAck, _) if counts.cancels == 0 && users.caller != users.callee => {
                without("EMERGENCY CANCEL")
            }

            (answer, _) if counts.has_answered_every_copy(answer) => {
                let text =
                    format!("expected at most one {name} for each copy of its request, saw more");
                fault(Rule::Repeats, clause_of(answer)?, text)
            }
            _ => None,
        }
    }

    fn advance(&mut self, frame: &Frame<'_>, users: Users) {
        match frame.facts.message_kind {
            MessageKind::Setup => self.note_setup(frame, users),
            MessageKind::Ringing => self.stage = Stage::Ringing,
            MessageKind::Accept | MessageKind::AcceptAck => {
                self.stage = Stage::Accepted;
                self.is_up = true;
            }
            MessageKind::Reject => self.stage = Stage::Rejected,
            MessageKind::Release => self.last_release = frame.time,
            _ => {}
        }
        // An ACCEPT is also a request.
        if frame.facts.message_kind == MessageKind::Accept || !frame.may_answer_missed_copy() {
            self.counts.add(frame.facts.message_kind);
        }
    }

    fn note_setup(&mut self, frame: &Frame<'_>, users: Users) {
        // An upgrade may cross the other side's RELEASE, and then starts no new call.
        let crosses_release =
            frame.time_since(self.last_release).is_some_and(|age| age <= CROSSING);
        if crosses_release || self.is_repeated_by(frame, users) {
            return;
        }
        let is_upgrade = self.is_upgraded_by(frame);
        if is_upgrade {
            self.stage = Stage::Unanswered;
        } else if self.setup.is_some() || !frame.is_at_capture_start() {
            // Otherwise this is a later copy, and the capture has begun with its answer.
            *self = Self::default();
        }
        self.setup = Some(Setup {
            time: frame.time,
            users,
            is_manual: frame.facts.is_manual,
            is_emergency: frame.facts.is_emergency_setup(),
            is_upgrade,
            may_lack_copies: may_lack_earlier_copy(frame),
        });
    }

    fn is_repeated_by(&self, frame: &Frame<'_>, users: Users) -> bool {
        self.setup.is_some_and(|setup| {
            setup.users == users
                && setup.is_emergency == frame.facts.is_emergency_setup()
                && frame.age_of(setup.time) <= frame.time_for_a_setup() + frame.settings.tfp7
        })
    }

    fn is_upgraded_by(&self, frame: &Frame<'_>) -> bool {
        frame.facts.is_emergency_setup()
            && self.is_up
            && self.counts.releases == 0
            && !self.is_first_setup_repeated_by(frame)
    }

    fn is_first_setup_repeated_by(&self, frame: &Frame<'_>) -> bool {
        self.setup.is_some_and(|setup| !setup.is_upgrade)
            && self.is_repeated_by(frame, Users::of(frame))
    }
}
