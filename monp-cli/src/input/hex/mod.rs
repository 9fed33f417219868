//! Messages as hex.

mod plain;

use super::source::Source;
use super::text::Text;
use crate::console::{Console, Outcome, Status};
use crate::limits;

/// Reads command-line words as one message.
pub(crate) fn one_message(words: &str) -> Result<Vec<u8>, String> {
    plain::parse(words)
}

/// Hands over each message. What cannot be read is reported, and reading goes on.
pub(crate) fn for_each_message(
    source: Source<'_>,
    console: &Console<'_>,
    mut take: impl FnMut(&[u8]) -> Outcome,
) -> Outcome {
    let mut text = Text::new(source)?;
    while let Some((number, line)) = next_line(&mut text, console)? {
        match plain::parse(line.split('#').next().unwrap_or_default()) {
            Ok(octets) if octets.is_empty() => {}
            Ok(octets) => take(&octets)?,
            Err(why) => console.complain(Status::Unreadable, text.at(number, why)),
        }
    }
    Ok(())
}

/// The next line and its number. One that is too long is reported, and comes back empty.
fn next_line(text: &mut Text<'_>, console: &Console<'_>) -> Outcome<Option<(usize, String)>> {
    let (number, mut line) = (text.line, Vec::new());
    loop {
        match text.next()? {
            None if line.is_empty() => return Ok(None),
            None | Some(b'\n') => {
                return Ok(Some((number, String::from_utf8_lossy(&line).into_owned())));
            }
            Some(octet) if line.len() < limits::LINE => line.push(octet),
            Some(_) => break,
        }
    }
    let why = format!("the line is over {}", limits::mebibytes(limits::LINE));
    console.complain(Status::Unreadable, text.at(number, why));
    text.skip_until(|octet| octet == b'\n')?;
    Ok(Some((number, String::new())))
}
