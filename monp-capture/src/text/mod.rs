//! Messages as text: one per line, per dump or per literal. No line is dropped, joined or trimmed unsaid.

mod dump;
mod encoding;
mod hex;
mod literal;
mod log;
mod remarks;
mod sink;
mod typography;
mod words;

use std::io::{self, BufRead, Read};

use crate::findings::Findings;
use crate::input::Input;
use crate::limits;
use crate::options::Format;
use crate::packet::Origin;
use crate::problem::Problem;
use dump::Dump;
pub use encoding::TextReader;
use hex::{Paragraph, prefix};
use literal::{Literal, ParsedLiteral};
use log::{Wordings, embedded};
use sink::Sink;
use typography::{as_typed, without_comment};

pub(crate) struct Lines<'r> {
    text: TextReader<'r>,
    number: u64,
    /// The octets read since anything was found or reported.
    passed_over: usize,
    block: Block,
    sink: Sink,
    wordings: Wordings,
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
    Paragraph(Paragraph),
}

impl<'r> Lines<'r> {
    pub(crate) fn new(input: Input<'r>) -> Result<Self, Problem> {
        let text = TextReader::new(input).map_err(Problem::of_io)?;
        Ok(Self {
            text,
            number: 0,
            passed_over: 0,
            block: Block::None,
            sink: Sink::default(),
            wordings: Wordings::default(),
            is_reassembled: false,
        })
    }

    /// Reads one line, and says whether there may be more.
    pub(crate) fn step(&mut self, findings: &mut Findings) -> bool {
        self.number += 1;
        let line = self.next_line(findings);
        // At the end, a blank line closes the block that is open.
        let text = match &line {
            Ok(Some(text)) => text,
            Ok(None) | Err(_) => "",
        };
        self.push(text, findings);
        if !findings.queue.is_empty() {
            self.passed_over = 0;
        }
        match line {
            Ok(Some(_)) if self.passed_over > limits::RESYNC => {
                let what = "giving up: the text passed over in search of the next message";
                findings.refuse_line(self.number, limits::over(what, limits::RESYNC));
            }
            Ok(Some(_)) => return true,
            Ok(None) => {}
            Err(error) => findings.problem(Problem::of_io(error).at(&Origin::at_line(self.number))),
        }
        self.sink.finish(findings);
        self.wordings.report(findings);
        false
    }

    /// The next line. One that is too long is reported, and comes back empty.
    fn next_line(&mut self, findings: &mut Findings) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        self.text.by_ref().take(limits::LINE as u64 + 1).read_until(b'\n', &mut line)?;
        self.passed_over += line.len();
        if line.len() <= limits::LINE || line.ends_with(b"\n") {
            return Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()));
        }
        self.sink.refuse(self.number, limits::over("the line", limits::LINE), findings);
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
            Block::Literal(literal) if literal.is_cut_off_by(&line) => {
                self.sink.literal(literal.finish(), self.number - 1, findings);
            }
            Block::Paragraph(paragraph) if line.is_empty() => match paragraph.finish() {
                Ok(found) => self.sink.whole(found.line, &found.octets, findings),
                Err(fault) => self.sink.refuse(fault.line, fault.why, findings),
            },
            Block::Paragraph(mut paragraph) => {
                paragraph.push(self.number, without_comment(&line));
                self.block = Block::Paragraph(paragraph);
                return;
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

    /// Reads a line that is in no block.
    fn begin(&mut self, line: &str, findings: &mut Findings) {
        let number = self.number;
        let format = findings.options.format;
        if !matches!(format, Format::Hex | Format::Wrapped)
            && let Some(dump) = Dump::begin(number, line)
        {
            self.block = Block::Dump(dump);
            return;
        }
        self.is_reassembled = line.starts_with("Reassembled ");
        let code = without_comment(line);
        if code.trim().is_empty() {
            return self.sink.end_run(findings);
        }
        match format {
            Format::Auto => self.guess(line, code, findings),
            Format::Wrapped => {
                let mut paragraph = Paragraph::new(number);
                paragraph.push(number, code);
                self.block = Block::Paragraph(paragraph);
            }
            _ => self.read_as_told(code, findings),
        }
    }

    /// Reads a line of hex, or one that stands between dumps.
    fn read_as_told(&mut self, code: &str, findings: &mut Findings) {
        let format = findings.options.format;
        let read = match hex::parse(code) {
            Ok(octets) if octets.is_empty() => Err("this line has no hex digits".into()),
            other => other,
        };
        match read {
            // Sniffers print a heading above each dump.
            Err(_) if format != Format::Hex && !hex::is_meant(code) => {
                self.sink.passed_over(self.number, findings);
            }
            _ if format == Format::Dump => {
                let why = "this is no row of a dump; `--format hex` reads hex without offsets";
                self.sink.refuse(self.number, why.into(), findings);
            }
            Ok(octets) => self.sink.whole(self.number, &octets, findings),
            Err(why) => self.sink.refuse(self.number, why, findings),
        }
    }

    /// Reads a line as a literal, as hex or as a log's, whichever fits. `code` is the line up to
    /// its comment.
    fn guess(&mut self, line: &str, code: &str, findings: &mut Findings) {
        let number = self.number;
        let mut complaint = None;
        let ends_in_base64 = embedded::ends_in_base64(code);
        if Literal::starts_in(code) && !ends_in_base64 {
            let mut literal = Literal::new(number);
            if literal.push(number, line) && literal.is_sound() {
                self.block = Block::Literal(literal);
                return;
            }
            let is_meant = literal.is_surely_meant();
            match literal.finish() {
                ParsedLiteral::Fault(Fault { why, .. }) => complaint = is_meant.then_some(why),
                ParsedLiteral::NoLiteral => {}
                verdict => return self.sink.literal(verdict, number, findings),
            }
        } else {
            match hex::parse(code) {
                Ok(octets) if octets.is_empty() => return self.sink.passed_over(number, findings),
                Ok(octets) => {
                    return match prefix::octets_behind(code, &octets, findings) {
                        Ok(None) => self.sink.hex(number, &octets, findings),
                        Ok(Some(rest)) => self.sink.picked(number, &rest, findings),
                        Err(why) => self.sink.refuse(number, why, findings),
                    };
                }
                // The groups beside a damaged one may make a message, but not the one that was sent.
                Err(why) if hex::is_damaged_groups(code) => {
                    return self.sink.refuse(number, why, findings);
                }
                Err(why) => complaint = hex::is_meant(code).then_some(why),
            }
        }
        self.read_as_log(line, complaint, findings);
    }

    /// `complaint` says what is wrong with the line as hex or a literal, if it was meant as one.
    fn read_as_log(&mut self, line: &str, complaint: Option<String>, findings: &mut Findings) {
        let number = self.number;
        let read = log::read(line, findings);
        match read {
            Some(Ok(_)) => self.wordings.had_a_message(line),
            None if complaint.is_none() => self.wordings.had_none(number, line),
            _ => {}
        }
        match (read, complaint) {
            // With no decoder to choose, a line is read only if it has just one run of hex.
            (Some(Ok(octets)), None) if findings.options.is_message.is_none() => {
                self.sink.whole(number, &octets, findings);
            }
            (Some(Ok(octets)), None) => self.sink.picked(number, &octets, findings),
            (Some(Ok(octets)), _) if findings.is_message(&octets) || log::has_heading(line) => {
                self.sink.picked(number, &octets, findings);
            }
            (_, Some(why)) | (Some(Err(why)), None) => self.sink.refuse(number, why, findings),
            (None, None) => self.sink.passed_over(number, findings),
        }
    }
}

/// A message or a frame.
struct Found {
    /// Where it starts.
    line: u64,
    octets: Vec<u8>,
}

/// Why some text cannot be read.
struct Fault {
    line: u64,
    why: String,
}

impl Fault {
    fn new(line: u64, why: impl Into<String>) -> Self {
        Self { line, why: why.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// What the text gives when only 20 more octets may be passed over. All of the limit takes long.
    fn near_the_limit(text: &str) -> Vec<String> {
        let mut lines = Lines::new(Box::new(text.as_bytes())).unwrap();
        lines.passed_over = limits::RESYNC - 20;
        let mut findings = Findings::new(Options::default());
        let mut found = Vec::new();
        let mut goes_on = true;
        while goes_on {
            goes_on = lines.step(&mut findings);
            found.extend(findings.queue.drain(..).map(|finding| match finding {
                Ok(_) => "a message".into(),
                Err(problem) => problem.to_string(),
            }));
        }
        found
    }

    #[test]
    fn short_lines_add_up_to_the_limit_until_a_message_comes() {
        let filler = "\n# a\n".repeat(5);
        let why = "line 9: giving up: the text passed over in search of the next message is over \
                   the limit of 64 MiB";
        assert_eq!(near_the_limit(&format!("{filler}01000161")), [why]);
        assert_eq!(near_the_limit(&format!("01000161\n{filler}01000161")), ["a message"; 2]);
    }
}
