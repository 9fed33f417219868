//! Shows messages, tables, diagrams, stories and verdicts, and writes captures.

pub(crate) mod capture_file;
pub(crate) mod columns;
pub(crate) mod description;
pub(crate) mod escape;
pub(crate) mod flow;
pub(crate) mod json;
pub(crate) mod markdown;
mod meaning;
pub(crate) mod narration;
pub(crate) mod origin;
mod text;
pub(crate) mod verdict;
pub(crate) mod wireshark;
pub(crate) mod wrap;

use std::io::Write;

use monp_call::Kind;
use monp_capture::Origin;
use monp_lab::__private::abbreviated;

use crate::catalogue::{Catalogue, Hints, Reading};
use crate::console::{Console, Outcome, Status};

/// Shows decoded messages as text or JSON.
pub(crate) struct Printer<'c, 's> {
    console: &'c Console<'s>,
    /// None for text.
    json: Option<json::Line>,
    is_first: bool,
    hints: Hints<'c>,
}

impl<'c, 's> Printer<'c, 's> {
    pub(crate) fn new(json: bool, catalogue: &'c Catalogue, console: &'c Console<'s>) -> Self {
        Self {
            console,
            json: json.then(json::Line::default),
            is_first: true,
            hints: Hints::new(catalogue),
        }
    }

    /// Shows each message of a datagram, and says whether all are good.
    pub(crate) fn print(&mut self, origin: &Origin, reading: &Reading<'_>) -> Outcome<bool> {
        if !reading.is_floor() {
            return self.print_message(origin, reading);
        }
        let mut is_good = true;
        for message in reading.floor_messages() {
            is_good &= self.print_message(origin, &message)?;
        }
        if !is_good {
            self.hints.give(reading.octets(), reading.mode(), self.console);
        }
        Ok(is_good)
    }

    fn print_message(&mut self, origin: &Origin, reading: &Reading<'_>) -> Outcome<bool> {
        let mut out = self.console.out();
        let mut may_be_doubtful = true;
        let is_good = match &mut self.json {
            Some(line) => {
                let is_good = line.make(origin, reading)?;
                may_be_doubtful = !line.is_whole;
                line.json.push(b'\n');
                escape::write_json(&mut *out, &line.json)?;
                is_good
            }
            None => {
                if !std::mem::take(&mut self.is_first) {
                    writeln!(out)?;
                }
                text::write(&mut *out, origin, reading, self.console.colour)?
            }
        };
        drop(out);
        if may_be_doubtful && !reading.is_floor() {
            self.hints.give(reading.octets(), reading.mode(), self.console);
        }
        if !is_good {
            self.console.raise(Status::BadMessage);
        }
        Ok(is_good)
    }
}

/// The kind of a call, as JSON names it.
fn kind_in_json(kind: Kind) -> String {
    kind.to_string().replace(' ', "_")
}

/// Whether words about a call name its kind. The others go without saying.
fn is_notable_kind(kind: Kind) -> bool {
    !matches!(kind, Kind::Basic | Kind::Broadcast)
}
