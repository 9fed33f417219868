//! What `check` says to a person.

pub(crate) mod json;

use std::collections::HashMap;
use std::io::{self, Write};
use std::net::IpAddr;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use jiff::Timestamp;
use monp_capture::Origin;
use monp_lab::{CallSummary, Finding, Level, Report, Rule};

use super::is_notable_kind;
use super::wrap::write_wrapped;
use crate::input::FileNames;

/// The different findings that wait for their repeats. With one more, they are all printed.
const MOST_WAITING: usize = 1000;

/// A finding, and those like it.
struct Repeated {
    level: Level,
    first: Finding,
    repeats: u64,
    last: Origin,
}

/// What findings have in common if one repeats the other.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    rule: Rule,
    sender: Option<IpAddr>,
    words: String,
}

impl Likeness {
    fn of(finding: &Finding) -> Self {
        // A measured gap or a call ID differs from one repeat to the next, and the clause stands for the rest.
        let varies = matches!(finding.rule, Rule::Timing | Rule::Clock);
        let words = if varies { &finding.clause } else { &finding.text };
        Self {
            rule: finding.rule,
            sender: finding.origin.src.map(|src| src.ip()),
            words: words.clone(),
        }
    }
}

/// The findings for people, with repeats folded.
#[derive(Default)]
pub(crate) struct Verdict {
    waiting: Vec<Repeated>,
    /// Indices of `waiting`.
    places: HashMap<Likeness, usize>,
    errors: u64,
    warnings: u64,
    colour: bool,
    names: FileNames,
}

impl Verdict {
    pub(crate) fn new(colour: bool, names: FileNames) -> Self {
        Self { colour, names, ..Self::default() }
    }

    pub(crate) fn add(
        &mut self,
        out: &mut dyn Write,
        finding: Finding,
        level: Level,
    ) -> io::Result<()> {
        match level {
            Level::Error => self.errors += 1,
            Level::Warning => self.warnings += 1,
        }
        let likeness = Likeness::of(&finding);
        if let Some(&index) = self.places.get(&likeness) {
            self.waiting[index].repeats += 1;
            self.waiting[index].last = finding.origin;
            return Ok(());
        }
        if self.waiting.len() == MOST_WAITING {
            self.flush(out)?;
        }
        self.places.insert(likeness, self.waiting.len());
        self.waiting.push(Repeated { level, last: finding.origin, first: finding, repeats: 0 });
        Ok(())
    }

    fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.places.clear();
        self.waiting.sort_by_key(|Repeated { first: Finding { origin, .. }, .. }| {
            // Each of several files numbers its frames anew, and their order is that of time.
            (origin.file.and(origin.time), origin.file, origin.frame, origin.line)
        });
        for Repeated { level, first, repeats, last } in self.waiting.drain(..) {
            let Finding { rule, origin, spec, clause, text, .. } = &first;
            let colour = if level == Level::Error { AnsiColor::Red } else { AnsiColor::Yellow };
            let style = if self.colour { colour.on_default().bold() } else { Style::new() };
            let sender = origin.src.map(|src| format!(" from {}", src.ip())).unwrap_or_default();
            let heading = format!(
                "{}[{}]: {}{sender}, {spec} {clause}",
                level.name(),
                rule.name(),
                self.names.place(origin)
            );
            write_wrapped(out, "", 4, &heading, style)?;
            write_wrapped(out, "  ", 2, text, Style::new())?;
            if repeats > 0 {
                writeln!(out, "  and {repeats} more like it, up to {}", self.names.place(&last))?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        self.flush(out)?;
        if self.errors + self.warnings > 0 {
            writeln!(out)?;
        }
        report.calls.iter().try_for_each(|call| write_call(out, call))?;
        if !report.calls.is_empty() {
            writeln!(out)?;
        }
        let errors = counted(self.errors, "error");
        let warnings = counted(self.warnings, "warning");
        let datagrams = counted(report.datagrams, "datagram");
        writeln!(out, "{errors} and {warnings} in {datagrams}")
    }
}

fn counted(count: u64, thing: &str) -> String {
    if count == 1 { format!("1 {thing}") } else { format!("{count} {thing}s") }
}

fn write_call(out: &mut dyn Write, call: &CallSummary) -> io::Result<()> {
    let CallSummary { service, what, from, to, ending, .. } = call;
    let start = call.start.and_then(|time| Timestamp::try_from(time).ok());
    let lead = start.map(|time| time.strftime("%T%.3f  ").to_string()).unwrap_or_default();
    let kind = if is_notable_kind(call.kind) { format!(" ({})", call.kind) } else { String::new() };
    let id = call.call_id.map(|id| format!(" {id}")).unwrap_or_default();
    let seconds = |time: Duration| format!("{:.3} s", time.as_secs_f64());
    let setup = call.setup.map(|time| format!("set up in {}; ", seconds(time))).unwrap_or_default();
    let length = start.map(|_| format!(" after {}", seconds(call.length))).unwrap_or_default();
    let indent = " ".repeat(lead.len().max(2));
    write_wrapped(out, &lead, indent.len(), &format!("{service} {what}{id}{kind}"), Style::new())?;
    write_wrapped(out, &indent, indent.len(), &format!("{from} to {to}"), Style::new())?;
    write_wrapped(out, &indent, indent.len(), &format!("{setup}{ending}{length}"), Style::new())
}
