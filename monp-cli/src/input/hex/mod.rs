//! Messages as hex: one per line, per dump block or per literal.

mod dump;
mod literal;
mod plain;
mod string;

use super::source::Source;
use super::text::Text;
use crate::console::{Console, Outcome, Status};
use crate::limits;
use dump::Dump;
use literal::Literal;

/// A message, or the line that could not be read and why.
type Item = Result<Vec<u8>, (usize, String)>;

/// Reads command-line words: one message, unless they have line ends.
pub(crate) fn from_words(words: &str) -> Result<Vec<Vec<u8>>, String> {
    let mut parser = Parser::default();
    let lines = words.lines().chain([""]).enumerate();
    let items = lines.flat_map(|(number, line)| parser.push(number, line)).flatten();
    match items.collect::<Result<Vec<_>, _>>() {
        Ok(messages) if messages.is_empty() => Err("it has no octets".into()),
        other => other.map_err(|(_, why)| why),
    }
}

/// Hands over each message. What cannot be read is reported, and reading goes on.
pub(crate) fn for_each_message(
    source: Source<'_>,
    console: &Console<'_>,
    mut take: impl FnMut(&[u8]) -> Outcome,
) -> Outcome {
    let mut text = Text::new(source)?;
    let mut parser = Parser::default();
    let mut is_empty = true;
    loop {
        let (number, line) = (text.line, next_line(&mut text, console));
        // At the end, a blank line closes the block that is open.
        let content = line.as_ref().ok().and_then(Option::as_deref).unwrap_or_default();
        for item in parser.push(number, content).into_iter().flatten() {
            is_empty = false;
            match item {
                Ok(octets) => take(&octets)?,
                Err((number, why)) => console.complain(Status::Unreadable, text.at(number, why)),
            }
        }
        if line?.is_none() {
            break;
        }
    }
    if is_empty {
        text.note_no_messages(console);
    }
    Ok(())
}

/// The next line. One that is too long is reported, and comes back empty.
fn next_line(text: &mut Text<'_>, console: &Console<'_>) -> Outcome<Option<String>> {
    let mut line = Vec::new();
    loop {
        match text.next()? {
            None if line.is_empty() => return Ok(None),
            None | Some(b'\n') => return Ok(Some(String::from_utf8_lossy(&line).into_owned())),
            Some(octet) if line.len() < limits::LINE => line.push(octet),
            Some(_) => break,
        }
    }
    let why = format!("the line is over {}", limits::mebibytes(limits::LINE));
    console.complain(Status::Unreadable, text.at(text.line, why));
    text.skip_until(|octet| octet == b'\n')?;
    Ok(Some(String::new()))
}

/// Tells the forms apart, and holds a block that runs over several lines.
#[derive(Default)]
enum Parser {
    #[default]
    Idle,
    Dump(Dump),
    Literal(Literal),
}

impl Parser {
    /// Gives the dump that `line` ends, and the message that it completes.
    fn push(&mut self, number: usize, line: &str) -> [Option<Item>; 2] {
        match std::mem::take(self) {
            Self::Idle => [None, self.begin(number, line)],
            Self::Literal(literal) => [None, self.extend(literal, number, line)],
            Self::Dump(mut dump) => match dump.push(number, line) {
                true => {
                    *self = Self::Dump(dump);
                    [None, None]
                }
                false => [Some(dump.finish()), self.begin(number, line)],
            },
        }
    }

    fn begin(&mut self, number: usize, line: &str) -> Option<Item> {
        if let Some(dump) = Dump::begin(number, line) {
            *self = Self::Dump(dump);
            return None;
        }
        let code = line.split('#').next().unwrap_or_default();
        if Literal::starts_in(code) {
            return self.extend(Literal::new(number), number, line);
        }
        match plain::parse(code.split("//").next().unwrap_or_default()) {
            Ok(octets) => (!octets.is_empty()).then_some(Ok(octets)),
            Err(why) => Some(Err((number, why))),
        }
    }

    fn extend(&mut self, mut literal: Literal, number: usize, line: &str) -> Option<Item> {
        if literal.push(number, line) {
            *self = Self::Literal(literal);
            return None;
        }
        literal.finish()
    }
}
