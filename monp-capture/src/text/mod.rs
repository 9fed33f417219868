//! Messages as text: one per line, per dump or per literal. No line is dropped unsaid.

mod dump;
mod literal;
mod log;
mod numbers;
mod plain;
mod row;
mod sink;
mod string;

use std::io::{self, BufRead, Read};

use crate::findings::Findings;
use crate::input::Input;
use crate::limits;
use crate::packet::Origin;
use crate::problem::Problem;
use crate::text_reader::TextReader;
use dump::Dump;
use literal::{Literal, Verdict};
use sink::Sink;

pub(crate) struct Lines<'r> {
    text: TextReader<'r>,
    number: u64,
    block: Block,
    sink: Sink,
    /// Whether the line before says that a dump repeats what the frames above it hold.
    is_reassembled: bool,
}

/// What runs over several lines.
#[derive(Default)]
enum Block {
    #[default]
    None,
    Dump(Dump),
    Literal(Literal),
}

impl<'r> Lines<'r> {
    pub(crate) fn new(input: Input<'r>) -> Result<Self, Problem> {
        let text = TextReader::new(input).map_err(Problem::of_io)?;
        Ok(Self {
            text,
            number: 0,
            block: Block::None,
            sink: Sink::default(),
            is_reassembled: false,
        })
    }

    /// Reads one line, and says whether there may be more.
    pub(crate) fn step(&mut self, findings: &mut Findings) -> bool {
        self.number += 1;
        let line = self.next_line(findings);
        // At the end, a blank line closes the block that is open.
        self.push(line.as_ref().ok().and_then(Option::as_deref).unwrap_or_default(), findings);
        match line {
            Ok(Some(_)) => return true,
            Ok(None) => {}
            Err(error) => findings.problem(Problem::of_io(error).at(&Origin::at_line(self.number))),
        }
        self.sink.finish(findings);
        false
    }

    /// The next line. One that is too long is reported, and comes back empty.
    fn next_line(&mut self, findings: &mut Findings) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        self.text.by_ref().take(limits::LINE as u64 + 1).read_until(b'\n', &mut line)?;
        if line.len() <= limits::LINE || line.ends_with(b"\n") {
            return Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()));
        }
        findings.refuse_line(self.number, limits::over("the line", limits::LINE));
        if self.text.by_ref().take(limits::RESYNC as u64).skip_until(b'\n')? == limits::RESYNC {
            return Err(io::Error::other(limits::over("giving up: the line", limits::RESYNC)));
        }
        Ok(Some(String::new()))
    }

    fn push(&mut self, line: &str, findings: &mut Findings) {
        let line = as_typed(line);
        match std::mem::take(&mut self.block) {
            Block::None => {}
            Block::Literal(literal) if literal.awaits_value() && !Literal::starts_in(&line) => {
                self.sink.passed_over(self.number - 1, findings);
            }
            Block::Literal(mut literal) => {
                if literal.push(self.number, &line) {
                    self.block = Block::Literal(literal);
                } else {
                    self.sink.literal(literal.finish(), self.number, findings);
                }
                return;
            }
            Block::Dump(mut dump) => {
                if dump.push(self.number, &line) {
                    self.block = Block::Dump(dump);
                    return;
                }
                self.sink.dump(dump, std::mem::take(&mut self.is_reassembled), findings);
            }
        }
        self.begin(&line, findings);
    }

    fn begin(&mut self, line: &str, findings: &mut Findings) {
        let number = self.number;
        if let Some(dump) = Dump::begin(number, line) {
            self.block = Block::Dump(dump);
            return;
        }
        self.is_reassembled = line.starts_with("Reassembled ");
        let code = line.split('#').next().unwrap_or_default();
        let code = code.split("//").next().unwrap_or_default();
        if code.trim().is_empty() || code.starts_with("```") {
            return self.sink.end_wrapped(findings);
        }
        let mut complaint = None;
        let ends_in_base64 = code.split_whitespace().last().is_some_and(log::is_base64);
        if Literal::starts_in(code) && !ends_in_base64 {
            let mut literal = Literal::new(number);
            if literal.push(number, line) && literal.is_sound() {
                self.block = Block::Literal(literal);
                return;
            }
            let is_meant = literal.is_surely_meant();
            match literal.finish() {
                Verdict::Fault(_, why) => complaint = is_meant.then_some(why),
                Verdict::NoLiteral => {}
                verdict => return self.sink.literal(verdict, number, findings),
            }
        } else {
            match plain::parse(code) {
                Ok(octets) if octets.is_empty() => return self.sink.passed_over(number, findings),
                Ok(octets) => {
                    let read = log::without_prefix(code, octets, findings);
                    return self.sink.line(number, read, findings);
                }
                Err(why) => complaint = plain::is_meant(code).then_some(why),
            }
        }
        match (log::read(line, findings), complaint) {
            (Some(Ok(octets)), _) if findings.is_message(&octets) => {
                self.sink.line(number, Ok(octets), findings);
            }
            (_, Some(why)) => self.sink.line(number, Err(why), findings),
            (Some(read), None) => self.sink.line(number, read, findings),
            (None, None) => self.sink.passed_over(number, findings),
        }
    }
}

/// The line without what mail, chat and word processors do to it.
fn as_typed(line: &str) -> String {
    let mut line = line.trim_end();
    while let Some(quoted) = line.trim_start().strip_prefix('>') {
        line = quoted.strip_prefix(' ').unwrap_or(quoted);
    }
    let typed = |c: char| match c {
        '\u{200b}' | '\u{feff}' => None,
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201c}' | '\u{201d}' => Some('"'),
        _ if c.is_whitespace() && c != '\t' => Some(' '),
        _ => Some(c),
    };
    // In a string with escapes, each character stands for its own octets.
    if line.is_ascii() || line.contains('\\') {
        line.into()
    } else {
        line.chars().filter_map(typed).collect()
    }
}
