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
}

/// A row of the standard's procedures that a machine took. It is for logs and tests.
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
    /// The standard's code for the state after it, such as `S3`; none if the machine is gone, or has no states.
    pub state: Option<&'static str>,
    /// Whether that is another state than before.
    pub is_change: bool,
    /// The clause of the service's standard, or the reading that stands in for one.
    pub clause: String,
    /// Which of that clause's rows it is, if it has several.
    pub row: Option<char>,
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
        }
    }
}

/// A row's clause in TS 24.379, and its letter if the clause has several rows.
pub(crate) type Row = &'static str;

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
            Trace::Rows => true,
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
