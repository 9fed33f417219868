//! Text in 80 columns.

use std::io::{self, Write};

use anstyle::Style;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const COLUMNS: usize = 80;

/// Writes `lead` and then `text`, whose further lines start at the column `indent`.
pub(crate) fn write_wrapped(
    out: &mut dyn Write,
    lead: &str,
    indent: usize,
    text: &str,
    style: Style,
) -> io::Result<()> {
    let mut rest = text;
    let mut room = COLUMNS.saturating_sub(lead.width());
    out.write_all(lead.as_bytes())?;
    loop {
        let mut widths = rest.char_indices().scan(0, |width, (at, character)| {
            *width += character.width().unwrap_or(0);
            Some((at, *width))
        });
        let Some((full, _)) = widths.find(|&(_, width)| width > room) else {
            return writeln!(out, "{style}{rest}{style:#}");
        };
        let space =
            if rest[full..].starts_with(' ') { Some(full) } else { rest[..full].rfind(' ') };
        let (line, after) =
            rest.split_at(space.filter(|&at| !rest[..at].trim().is_empty()).unwrap_or(full));
        write!(out, "{style}{line}{style:#}\n{:indent$}", "")?;
        rest = after.strip_prefix(' ').unwrap_or(after);
        room = COLUMNS - indent;
    }
}
