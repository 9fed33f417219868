//! Splits a snapshot into its blocks: a title, indented lines, and `+` lines.

use super::lines::{self, Line, Title};
use crate::read_error::ReadError;
use crate::text::shown;

/// The first words of `+` lines. One that is not known might hide a change, so it is an error.
const KEYS: &str = "check conditional with value longer inner holds layout count tag namesake type \
                    carrier accept_bare long_unknown_ies";

pub(super) struct Block<'t> {
    pub(super) title: &'t str,
    /// The title's parts, if it is that of a message.
    pub(super) message: Option<Title<'t>>,
    pub(super) lines: Vec<Line<'t>>,
    /// The `+ layout` lines.
    pub(super) hidden_lines: Vec<Line<'t>>,
    /// The other `+` lines.
    pub(super) notes: Vec<Note<'t>>,
}

/// A line such as `+ check count_is_exact`.
pub(super) struct Note<'t> {
    key: &'t str,
    pub(super) text: &'t str,
}

impl<'t> Block<'t> {
    pub(super) fn new(title: &'t str) -> Self {
        Self {
            title,
            message: lines::title(title),
            lines: Vec::new(),
            hidden_lines: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub(super) fn notes(&self, key: &str) -> impl Iterator<Item = &'t str> {
        self.notes.iter().filter(move |note| note.key == key).map(|note| note.text)
    }

    pub(super) fn add_note(&mut self, key: &'t str, text: &'t str) {
        self.notes.push(Note { key, text });
    }

    pub(super) fn note(&self, key: &str) -> Option<&'t str> {
        self.notes(key).next()
    }

    /// The text of a note that begins with this field, without the field.
    pub(super) fn field_note(&self, key: &str, field: &str) -> Option<&'t str> {
        self.notes(key).find_map(|text| text.strip_prefix(field)?.strip_prefix(' '))
    }

    /// Gives nothing if the line is none that this block can have.
    fn add(&mut self, line: &'t str) -> Option<()> {
        let Some(note) = line.trim_start().strip_prefix("+ ") else {
            let line = lines::line(line)?;
            if self.message.is_some() && !matches!(line, Line::Row(_)) {
                return None;
            }
            self.lines.push(line);
            return Some(());
        };
        let (key, text) = note.split_once(' ').unwrap_or((note, ""));
        match key {
            "layout" => self.hidden_lines.push(lines::line(text)?),
            _ if KEYS.split(' ').any(|known| known == key) => self.add_note(key, text),
            _ => return None,
        }
        Some(())
    }

    fn len(&self) -> usize {
        self.lines.len() + self.hidden_lines.len() + self.notes.len()
    }
}

pub(super) fn split(text: &str) -> Result<Vec<Block<'_>>, ReadError> {
    const MOST_LINES_IN_A_BLOCK: usize = 4096;

    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut numbered = (1..).zip(text.lines().map(str::trim_end)).peekable();
    // insta puts its header between two such lines.
    if numbered.next_if(|(_, line)| *line == "---").is_some() {
        numbered.find(|(_, line)| *line == "---");
    }
    let mut blocks: Vec<Block<'_>> = Vec::new();
    for (number, line) in numbered.filter(|(_, line)| !line.is_empty()) {
        let bad_line = || {
            ReadError(format!(
                "line {number} is no line of a table snapshot: `{}`; make the snapshot again",
                shown(line.trim_start())
            ))
        };
        match blocks.last_mut() {
            None if lines::title(line).is_none() => return Err(no_snapshot(line)),
            Some(block) if block.len() == MOST_LINES_IN_A_BLOCK => {
                return Err(ReadError(format!(
                    "line {number}: a block of a snapshot has at most {MOST_LINES_IN_A_BLOCK} lines"
                )));
            }
            Some(block) if line.starts_with(' ') => block.add(line).ok_or_else(bad_line)?,
            _ if lines::title(line).is_some() || lines::is_type_title(line) => {
                blocks.push(Block::new(line));
            }
            _ => return Err(bad_line()),
        }
    }
    if blocks.is_empty() {
        return Err(ReadError("it is empty; give a table snapshot, such as `mcptt.snap`".into()));
    }
    Ok(blocks)
}

fn no_snapshot(first_line: &str) -> ReadError {
    ReadError(if first_line.starts_with("fullest:") {
        "this is the snapshot of one message's octets; give that of the set's tables, \
         which is `SET.snap` and not `SET.TYPE.snap`"
            .into()
    } else {
        format!(
            "this is no table snapshot, which begins like `GROUP CALL PROBE, type 01`; it begins `{}`",
            shown(first_line)
        )
    })
}
