//! What the readers have found and not yet handed over.

use std::collections::VecDeque;
use std::fmt::Display;

use crate::options::Options;
use crate::packet::{Origin, Packet};
use crate::problem::{Problem, Severity};
use crate::sip;

pub(crate) struct Findings {
    pub(crate) options: Options,
    pub(crate) queue: VecDeque<Result<Packet, Problem>>,
    /// Whether a packet, or a problem that is more than a note, was found.
    pub(crate) has_any: bool,
    /// SIP messages without an MCData part.
    other_sip: u64,
}

impl Findings {
    pub(crate) fn new(options: Options) -> Self {
        Self { options, queue: VecDeque::new(), has_any: false, other_sip: 0 }
    }

    pub(crate) fn is_message(&self, octets: &[u8]) -> bool {
        match &self.options.is_message {
            Some(is_message) => is_message(octets),
            None => !octets.is_empty(),
        }
    }

    /// Hands over a payload, or the MCData parts of a SIP message.
    pub(crate) fn payload(&mut self, origin: Origin, payload: &[u8]) {
        // Hex was typed on purpose, so its octets may all be printable.
        let is_typed = origin.line.is_some() && origin.src.is_none() && !sip::begins(payload);
        if !self.options.sip_bodies || is_typed {
            return self.packet(origin, payload.to_vec());
        }
        let parts = sip::parts(payload, &|octets| self.is_message(octets));
        if parts.is_empty() {
            self.other_sip += 1;
        }
        for part in parts {
            match part {
                Ok(part) => self.packet(origin, part),
                Err(why) => self.report(Severity::Loss, &origin, why),
            }
        }
    }

    fn packet(&mut self, origin: Origin, payload: Vec<u8>) {
        self.has_any = true;
        self.queue.push_back(Ok(Packet { origin, payload }));
    }

    pub(crate) fn problem(&mut self, problem: Problem) {
        self.has_any |= problem.severity != Severity::Note;
        self.queue.push_back(Err(problem));
    }

    pub(crate) fn report(&mut self, severity: Severity, origin: &Origin, why: impl Display) {
        self.problem(Problem::new(severity, why).at(origin));
    }

    pub(crate) fn refuse_line(&mut self, line: u64, why: impl Display) {
        self.report(Severity::Unreadable, &Origin::at_line(line), why);
    }

    /// Says something of the whole input.
    pub(crate) fn summarise(&mut self, severity: Severity, what: impl Display) {
        self.problem(Problem::new(severity, what));
    }

    pub(crate) fn finish(&mut self) {
        if self.other_sip > 0 && !self.has_any {
            let count = self.other_sip;
            self.summarise(Severity::Note, format!("none of the {count} SIP messages has MCData"));
        }
    }
}
