//! Messages from JSON: one object, an array or JSON Lines.

mod message;
pub(crate) mod object;
mod scan;
mod split;
mod text;

use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome, Status};
use crate::input::Source;
pub(crate) use message::Outgoing;
use split::{Item, Splitter};
use text::Text;

/// Hands over each message, which `take` may still refuse with a reason. Anything bad is reported
/// with its line, and reading goes on.
pub(crate) fn for_each_message(
    source: Source<'_, '_>,
    catalogue: &Catalogue,
    console: &Console<'_>,
    mut take: impl FnMut(&Outgoing) -> Outcome<Result<(), String>>,
) -> Outcome {
    let mut splitter = Splitter::new(Text::new(source)?);
    let mut is_empty = true;
    while let Some(Item { line, outcome }) =
        splitter.next(|object| Outgoing::from_json(object, catalogue))?
    {
        is_empty = false;
        let complain = |status, why: &str| console.complain(status, splitter.text.at(line, why));
        match outcome {
            Ok(Ok(message)) => match (take(&message)?, &message.note) {
                (Ok(()), None) => {}
                (Ok(()), Some(note)) => complain(Status::Good, note),
                (Err(why), _) => complain(Status::BadMessage, &why),
            },
            Ok(Err(why)) => complain(Status::BadMessage, &why),
            Err(why) => complain(Status::Unreadable, &why),
        }
    }
    if is_empty {
        console.remark(format_args!("{}: there are no messages", splitter.text.name));
    }
    Ok(())
}
