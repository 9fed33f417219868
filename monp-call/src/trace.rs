//! The steps that the machines take, for an application that has asked for them.

use alloc::string::String;
use core::mem;

use monp_mcptt::CallId;

use crate::call::{Call, Target};
use crate::client::context::Context;
use crate::output::Output;
use crate::service::Service;

/// Which steps are given out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trace {
    /// None.
    #[default]
    Off,
    /// Those that change a machine's state.
    States,
    /// Every row that is taken.
    Rows,
    /// Every row, and each input that is dropped, with the reason in [`Step::discarded`].
    Discards,
}

/// A row of the standard's procedures that a machine took, or an input that it dropped. It is for logs and tests.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The machine's service.
    pub service: Service,
    /// The machine.
    pub machine: Machine,
    /// The group, or the other user.
    pub with: Target,
    /// A broadcast's call ID.
    pub call_id: Option<CallId>,
    /// The standard's code for the state after it, such as `S3`; none if the machine is gone, has no
    /// states, or was not reached by the input.
    pub state: Option<&'static str>,
    /// Whether that is another state than before.
    pub is_change: bool,
    /// The clause of the service's standard, or the reading that stands in for one. A dropped input has none.
    pub clause: String,
    /// Which of that clause's rows it is, if it has several.
    pub row: Option<char>,
    /// Why the input was dropped, if it was. Only [`Trace::Discards`] gives such steps.
    pub discarded: Option<&'static str>,
}

/// One of the standard's state machines, or a procedure without states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named for its procedure")]
pub enum Machine {
    GroupCall,
    GroupCallType,
    Broadcast,
    PrivateCall,
    PrivateCallType,
    EmergencyAlert,
    VideoPush,
    ShortData,
    /// The client itself, which drops a message that belongs to no procedure.
    Client,
    Floor,
}

impl Machine {
    /// The name in JSON, such as `group_call`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::GroupCall => "group_call",
            Self::GroupCallType => "group_call_type",
            Self::Broadcast => "broadcast",
            Self::PrivateCall => "private_call",
            Self::PrivateCallType => "private_call_type",
            Self::EmergencyAlert => "emergency_alert",
            Self::VideoPush => "video_push",
            Self::ShortData => "short_data",
            Self::Client => "client",
            Self::Floor => "floor",
        }
    }
}

/// A row's clause in TS 24.379, and its letter if the clause has several rows.
pub(crate) type Row = &'static str;

/// Why an input is dropped, in words.
pub(crate) type Why = &'static str;

pub(crate) mod why {
    //! The reasons that several machines have.

    use super::Why;

    pub(crate) const NO_ROW: Why = "this state has no row for it";
    pub(crate) const NO_PROCEDURE: Why = "no procedure takes such a message";
    pub(crate) const NOT_A_MEMBER: Why = "the user is not in that group";
    pub(crate) const FOR_ANOTHER_USER: Why = "it is for another user";
    pub(crate) const FROM_THIS_USER: Why = "it names this user as its sender";
    pub(crate) const WRONG_CALL_TYPE: Why = "its call type does not fit the message";
}

/// The codes of a machine's state around a row. There is none while the machine does not exist.
#[derive(Clone, Copy)]
pub(crate) struct States {
    pub(crate) before: Option<&'static str>,
    pub(crate) after: Option<&'static str>,
}

impl Context {
    /// Notes the row that a machine took. `call` is asked only if the step is wanted.
    #[inline]
    pub(crate) fn note(
        &mut self,
        machine: Machine,
        row: Row,
        states: States,
        call: impl FnOnce(&Self) -> Call,
    ) {
        let is_wanted = match self.trace {
            Trace::Off => false,
            Trace::States => states.before != states.after,
            Trace::Rows | Trace::Discards => true,
        };
        if is_wanted {
            self.add_step(machine, row, states, call(self));
        }
    }

    /// Notes a row of a procedure that has no states.
    #[cfg(any(feature = "mcvideo", feature = "mcdata"))]
    pub(crate) fn note_row(&mut self, machine: Machine, row: Row, with: &Target) {
        self.note(machine, row, States { before: None, after: None }, |cx| cx.call(with));
    }

    /// Notes an input that a machine in this state drops. `call` is asked only if the step is wanted.
    #[inline]
    pub(crate) fn discard_in(
        &mut self,
        machine: Machine,
        state: Option<&'static str>,
        why: Why,
        call: impl FnOnce(&Self) -> Call,
    ) {
        if self.trace == Trace::Discards {
            self.add_discard(machine, state, why, call(self));
        }
    }

    /// Notes a message that is dropped whatever the state.
    #[inline]
    pub(crate) fn discard(
        &mut self,
        machine: Machine,
        with: &(impl Clone + Into<Target>),
        why: Why,
    ) {
        self.discard_in(machine, None, why, |cx| cx.call(with.clone()));
    }

    /// Notes a message that reaches no machine. Its step names the user themselves.
    pub(crate) fn discard_unrouted(&mut self, why: Why) {
        self.discard_in(Machine::Client, None, why, |cx| cx.call(cx.me().clone()));
    }

    #[cold]
    fn add_discard(&mut self, machine: Machine, state: Option<&'static str>, why: Why, call: Call) {
        self.steps.push(Step {
            service: call.service,
            machine,
            with: call.with,
            call_id: call.broadcast,
            state,
            is_change: false,
            clause: String::new(),
            row: None,
            discarded: Some(why),
        });
    }

    #[cold]
    fn add_step(&mut self, machine: Machine, row: Row, states: States, call: Call) {
        let (clause, letter) = row.split_once(' ').unwrap_or((row, ""));
        self.steps.push(Step {
            service: call.service,
            machine,
            with: call.with,
            call_id: call.broadcast,
            state: states.after,
            is_change: states.before != states.after,
            clause: clause_in(call.service, clause),
            row: letter.chars().next(),
            discarded: None,
        });
    }

    #[cold]
    pub(crate) fn give_out_steps(&mut self) {
        let steps = mem::take(&mut self.steps);
        self.outputs.extend(steps.into_iter().map(Output::Step));
    }
}

/// The clause in a service's own standard, of a row that is named as in TS 24.379.
pub fn clause_in(service: Service, clause: &str) -> String {
    let renumbered: &[(&str, &str)] = match service {
        Service::Mcptt => &[],
        Service::Mcvideo => &[
            ("10.2.3.4.8.8", "9.3.3.4.8.7"),
            ("10.2.3.4.8.9", "9.3.3.4.8.8"),
            ("10.3.2.4.12", "9.4.2.4.10"),
            ("10.3.2.4.13", "9.4.2.4.8"),
            ("10.2.", "9.3."),
            ("10.3.", "9.4."),
            ("11.2.", "10.3."),
            ("12.2.", "11.3."),
        ],
        Service::Mcdata => &[("12.2.", "16.3.")],
    };
    for (in_mcptt, in_service) in renumbered {
        if let Some(rest) = clause.strip_prefix(in_mcptt) {
            return [in_service, rest].concat();
        }
    }
    clause.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exception_comes_before_its_chapter() {
        assert_eq!(clause_in(Service::Mcvideo, "10.2.3.4.8.8"), "9.3.3.4.8.7");
        assert_eq!(clause_in(Service::Mcvideo, "10.2.3.4.8.1"), "9.3.3.4.8.1");
    }

    #[test]
    fn a_clause_without_a_twin_stays() {
        assert_eq!(clause_in(Service::Mcptt, "12.2.3.1"), "12.2.3.1");
        assert_eq!(clause_in(Service::Mcdata, "9.3.2.4"), "9.3.2.4");
    }
}
