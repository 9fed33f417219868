//! Notes the rows that the machines take, for an application that has asked for them.

use core::mem;

use crate::call::Call;
use crate::clause::clause_in;
use crate::context::Context;
use crate::output::{Machine, Output, Step, Trace};
#[cfg(any(feature = "mcvideo", feature = "mcdata"))]
use crate::target::Target;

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
