//! Splits a snapshot into its blocks: a title, indented lines, and `+` lines.

use super::lines::{self, Line, Title};
use super::notes::{self, Note};
use crate::read_error::ReadError;
use crate::text::shown;

/// The title of the block that has the set's own rules.
pub(super) const SET: &str = "(set)";
const MARK_START: &str = "(snapshot format ";
const FORMAT: u64 = 2;

pub(super) struct Snapshot<'t> {
    is_marked: bool,
    pub(super) blocks: Vec<Block<'t>>,
}

impl Snapshot<'_> {
    /// Format 1 has no `+` lines. A file of format 2 may lack the mark.
    pub(super) fn shows_rules(&self) -> bool {
        let has_rules =
            |block: &Block<'_>| !block.notes.is_empty() || !block.hidden_lines.is_empty();
        self.is_marked || self.blocks.iter().any(has_rules)
    }
}

pub(super) struct Block<'t> {
    pub(super) title: &'t str,
    /// The title's parts, if it is that of a message.
    pub(super) message: Option<Title<'t>>,
    pub(super) lines: Vec<Line<'t>>,
    /// The `+ layout` lines.
    pub(super) hidden_lines: Vec<Line<'t>>,
    /// The other `+` lines.
    pub(super) notes: Vec<Note<'t>>,
    /// Whether it has a `+ tag` line, so that its values are the cases of an enum with data.
    pub(super) has_cases: bool,
}

impl<'t> Block<'t> {
    fn new(title: &'t str) -> Self {
        Self {
            title,
            message: lines::title(title),
            lines: Vec::new(),
            hidden_lines: Vec::new(),
            notes: Vec::new(),
            has_cases: false,
        }
    }

    pub(super) fn notes(&self, key: &str) -> impl Iterator<Item = &'t str> {
        self.notes.iter().filter(move |note| note.key == key).map(|note| note.text)
    }

    pub(super) fn note(&self, key: &str) -> Option<&'t str> {
        self.notes(key).next()
    }

    /// The text of a note that begins with this field, without the field.
    pub(super) fn field_note(&self, key: &str, field: &str) -> Option<&'t str> {
        self.notes(key).find_map(|text| text.strip_prefix(field)?.strip_prefix(' '))
    }

    /// Gives nothing if the line is none that this block can have.
    fn add(&mut self, number: usize, line: &'t str) -> Option<()> {
        let Some(note) = line.trim_start().strip_prefix("+ ") else {
            let line = lines::line(line)?;
            if self.title == SET || (self.message.is_some() && !matches!(line, Line::Row(_))) {
                return None;
            }
            self.lines.push(line);
            return Some(());
        };
        let (key, text) = note.split_once(' ').unwrap_or((note, ""));
        self.has_cases |= key == "tag";
        match key {
            "layout" if self.message.is_some() || self.title == SET => return None,
            "layout" => self.hidden_lines.push(lines::line(text)?),
            _ => self.notes.push(Note { line: number, key, text }),
        }
        Some(())
    }

    fn len(&self) -> usize {
        self.lines.len() + self.hidden_lines.len() + self.notes.len()
    }
}

pub(super) fn split(text: &str) -> Result<Snapshot<'_>, ReadError> {
    const MOST_LINES_IN_A_BLOCK: usize = 4096;

    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut numbered = (1..).zip(text.lines().map(str::trim_end)).peekable();
    // insta puts its header between two such lines.
    if numbered.next_if(|(_, line)| *line == "---").is_some() {
        numbered.find(|(_, line)| *line == "---");
    }
    let mut numbered = numbered.filter(|(_, line)| !line.is_empty()).peekable();
    let mark = numbered.next_if(|(_, line)| line.starts_with(MARK_START));
    if let Some((number, line)) = mark {
        check_mark(number, line)?;
    }
    let mut blocks: Vec<Block<'_>> = Vec::new();
    for (number, line) in numbered {
        match blocks.last_mut() {
            None if lines::title(line).is_none() => return Err(no_snapshot(line)),
            Some(block) if block.len() == MOST_LINES_IN_A_BLOCK => {
                return Err(ReadError(format!(
                    "line {number}: a block of a snapshot has at most {MOST_LINES_IN_A_BLOCK} lines"
                )));
            }
            Some(block) if line.starts_with(' ') => {
                block.add(number, line).ok_or_else(|| bad_line(number, line))?
            }
            _ if line.starts_with(MARK_START) => return Err(bad_line(number, line)),
            _ if lines::title(line).is_some() || lines::is_type_title(line) => {
                blocks.push(Block::new(line));
            }
            _ => return Err(bad_line(number, line)),
        }
    }
    if blocks.is_empty() {
        return Err(ReadError("it is empty; give a table snapshot, such as `mcptt.snap`".into()));
    }
    if let Some(Note { line, key, text }) = blocks.iter().find_map(notes::first_wrong) {
        return Err(bad_line(*line, format!("+ {key} {text}").trim_end()));
    }
    Ok(Snapshot { is_marked: mark.is_some(), blocks })
}

fn check_mark(number: usize, line: &str) -> Result<(), ReadError> {
    let digits = line.strip_prefix(MARK_START).and_then(|rest| rest.strip_suffix(')'));
    match digits.and_then(|digits| digits.parse::<u64>().ok()) {
        Some(FORMAT) => Ok(()),
        Some(later) if later > FORMAT => Err(ReadError(format!(
            "this snapshot has format {later}, and this monp reads formats up to {FORMAT}; \
             compare it with a later monp"
        ))),
        _ => Err(bad_line(number, line)),
    }
}

fn bad_line(number: usize, line: &str) -> ReadError {
    ReadError(format!(
        "line {number} is no line of a table snapshot, or is out of place: `{}`; \
         make the snapshot again",
        shown(line.trim_start())
    ))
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
