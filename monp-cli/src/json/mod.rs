//! Messages from JSON: one object, an array or JSON Lines.

mod message;
mod split;
mod strict;

use crate::console::{Console, Outcome, Status};
use crate::input::{Source, Text};
pub(crate) use message::Outgoing;
use split::Splitter;

/// Hands over each message, which `take` may still refuse with a reason. Anything bad is reported
/// with its line, and reading goes on.
pub(crate) fn for_each_message(
    source: Source<'_>,
    console: &Console<'_>,
    mut take: impl FnMut(Outgoing) -> Outcome<Result<(), String>>,
) -> Outcome {
    let mut splitter = Splitter::new(Text::new(source.unzipped()?)?);
    let mut is_empty = true;
    while let Some((line, object)) = splitter.next()? {
        is_empty = false;
        let (status, outcome) = match object.map(Outgoing::from_json) {
            Ok(Ok(message)) => (Status::BadMessage, take(message)?),
            Ok(Err(why)) => (Status::BadMessage, Err(why)),
            Err(why) => (Status::Unreadable, Err(why)),
        };
        if let Err(why) = outcome {
            console.complain(status, splitter.text.at(line, why));
        }
    }
    if is_empty {
        splitter.text.note_no_messages(console);
    }
    Ok(())
}
