//! Messages from JSON: one object, an array or JSON Lines.

mod message;
mod split;
mod text;

use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome, Status};
use crate::source::Source;
pub(crate) use message::Outgoing;
use split::Splitter;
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
    while let Some((line, message)) =
        splitter.next(|object| Outgoing::from_json(object, catalogue))?
    {
        is_empty = false;
        let complaint = match message {
            Ok(Ok(message)) => match take(&message)? {
                Ok(()) => message.note.map(|note| (Status::Good, note)),
                Err(why) => Some((Status::BadMessage, why)),
            },
            Ok(Err(why)) => Some((Status::BadMessage, why)),
            Err(why) => Some((Status::Unreadable, why)),
        };
        if let Some((status, why)) = complaint {
            console.complain(status, splitter.text.at(line, why));
        }
    }
    if is_empty {
        console
            .complain(Status::Good, format_args!("{}: there are no messages", splitter.text.name));
    }
    Ok(())
}
