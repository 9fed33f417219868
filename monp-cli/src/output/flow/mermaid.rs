//! The diagram as a Mermaid sequence diagram.

use std::io::{self, Write};

use super::Diagram;
use super::arrow::Arrow;

/// Mermaid's default `maxTextSize`.
pub(crate) const MOST_CHARACTERS: usize = 50_000;

pub(crate) fn write(out: &mut impl Write, diagram: &Diagram) -> io::Result<()> {
    writeln!(out, "sequenceDiagram")?;
    for (column, address) in diagram.addresses.iter().enumerate() {
        writeln!(out, "    participant P{column} as {address}")?;
    }
    let mut date = String::new();
    for arrow in &diagram.arrows {
        if let Some(date) = arrow.new_date(&mut date) {
            writeln!(out, "    Note over P0: {date} UTC")?;
        }
        let Arrow { from, to, .. } = arrow;
        let label = format!("{} {}{}", arrow.clock(), arrow.words(), escaped(arrow.wire_text()));
        match arrow.complaint() {
            Some(complaint) => {
                writeln!(out, "    P{from}--xP{to}: {label} ({})", escaped_words(complaint))?;
            }
            None => writeln!(out, "    P{from}->>P{to}: {label}")?,
        }
    }
    Ok(())
}

/// The same as [`escaped`], for words that may hold a file's name.
fn escaped_words(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || ":@.-_/ ".contains(c));
    if is_plain { text.into() } else { escaped(text) }
}

/// Text in which Mermaid sees no syntax, markup or formula. Beside an entity even a colon is syntax
/// to it, so one odd character has all the punctuation escaped.
fn escaped(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || ":@.-_".contains(c)) {
        return text.into();
    }
    let entity =
        |c: char| if c.is_alphanumeric() { c.into() } else { format!("#{};", u32::from(c)) };
    text.chars().map(entity).collect()
}
