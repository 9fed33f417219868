//! A table with the six columns of a message, as text.

use std::sync::Arc;

use super::grid::{Entry, Grid, Headings};
use crate::standard::columns;
use crate::standard::wording::{LONGEST_NAME, is_note, is_under, message_name};
use crate::text::{key, tidy, without_notes};
use crate::transcript::{Line, Role, RowText};
use crate::word::Cell;

#[derive(Clone, Debug, Default)]
pub(crate) struct MessageTable {
    /// The clause that the table stands in.
    pub(crate) clause: String,
    /// The clause of the whole message, which may be the one above.
    pub(crate) message_clause: Option<String>,
    /// What the document calls the message, in the order of trust.
    pub(crate) names: Vec<String>,
    /// The one heading that is not as it should be.
    pub(crate) odd_heading: Option<String>,
    /// Whether its columns are known only by what they hold.
    pub(crate) lacks_headings: bool,
    /// Whether later tables of the document were taken for the rest of it.
    pub(crate) is_joined: bool,
    grid: Grid,
    pub(crate) rows: Vec<Cells>,
    /// The rows that are no IE: a title, the headings and the notes.
    pub(crate) other_lines: Vec<Line>,
}

/// The texts of one row, without their references to notes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    pub(crate) iei: String,
    pub(crate) name: String,
    /// The type's name, and where it is defined.
    pub(crate) reference: String,
    pub(crate) presence: String,
    pub(crate) format: String,
    pub(crate) length: String,
    /// Why the row cannot be used, whatever its texts say.
    pub(crate) flaw: Option<String>,
    pub(crate) written: RowText,
}

impl MessageTable {
    pub(crate) fn read(rows: &[Vec<Cell>]) -> Option<Self> {
        // A title may stand in the table itself, above the headings.
        let start = rows.iter().take(3).position(|row| Headings::of(row).is_some())?;
        let headings = Headings::of(&rows[start])?;
        let mut table = Self::under(&headings.grid(), rows, start);
        table.odd_heading = headings.odd_one();
        Some(table)
    }

    /// A whole message whose columns are known only by what they hold.
    pub(crate) fn read_without_headings(rows: &[Vec<Cell>]) -> Option<Self> {
        let start = rows.iter().take(3).position(|row| has_the_usual_columns(row))?;
        let mut table = Self::under(&Grid::new(&rows[start], [0, 1, 2, 3, 4, 5]), rows, start);
        table.lacks_headings = true;
        table.has_a_type_octet().then_some(table)
    }

    /// Rows without headings, if they may belong under this table's.
    pub(crate) fn read_more(&self, rows: &[Vec<Cell>]) -> Option<Self> {
        let has_an_ie =
            rows.iter().any(|row| row.len() > 3 && row.iter().any(is_presence_or_format));
        has_an_ie.then(|| Self::under(&self.grid, rows, 0))
    }

    /// `start` is the number of rows that may be a title.
    fn under(grid: &Grid, rows: &[Vec<Cell>], start: usize) -> Self {
        let mut table = Self { grid: grid.clone(), ..Self::default() };
        let mut above: [Entry; 6] = Default::default();
        for (index, row) in rows.iter().enumerate() {
            let filled: Vec<_> = row.iter().filter(|cell| !cell.is_blank()).collect();
            let role = match filled[..] {
                [] => continue,
                [only] => (index < start || is_note(&only.text)).then_some(Role::Words),
                _ if index < start && !row.iter().any(is_presence_or_format) => {
                    Some(Role::Headings)
                }
                _ => Headings::of(row).map(|_| Role::Headings),
            };
            if let Some(role) = role {
                let texts: Vec<_> = filled.iter().map(|cell| cell.text.as_str()).collect();
                table.other_lines.push(Line { text: tidy(&texts.join(" ")), role });
                continue;
            }
            let entries = grid.entries(row, &above);
            let cells = Cells::new(&entries, grid.rest(row), row);
            let [iei, name, reference, presence, format, length] = &entries;
            // An IE may take two rows, with only its reference in the second.
            let goes_on = reference.is_new()
                && cells.flaw.is_none()
                && cells.written.rest.is_empty()
                && ![iei, name, presence, format, length].into_iter().any(Entry::is_new);
            match table.rows.last_mut() {
                Some(last) if goes_on && last.reference.len() < LONGEST_NAME => {
                    last.add_to_reference(&cells);
                }
                _ => table.rows.push(cells),
            }
            // A long text is not copied into each row that is merged with it.
            above =
                entries.map(
                    |entry| {
                        if entry.text.len() > LONGEST_NAME { Entry::default() } else { entry }
                    },
                );
        }
        table
    }

    pub(crate) fn has_a_type_octet(&self) -> bool {
        self.rows.iter().any(Cells::is_type_octet)
    }

    pub(crate) fn join(&mut self, rest: Self) {
        self.rows.extend(rest.rows);
        self.other_lines.extend(rest.other_lines);
        self.is_joined = true;
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &String> {
        let cells = self.rows.iter().flat_map(|row| {
            let RowText { iei, name, reference, presence, format, length, rest, .. } = &row.written;
            [iei, name, reference, presence, format, length, rest]
        });
        cells.chain(self.other_lines.iter().map(|line| &line.text))
    }

    /// Takes the names that the text around the table gives, or else the one in its first row.
    pub(crate) fn name_by(&mut self, around: [Option<String>; 3]) {
        let names = around.into_iter().flatten().map(|name| message_name(&name));
        self.names = names.filter(|name| !key(name).is_empty()).collect();
        if self.names.is_empty() {
            self.names.extend(self.name_in_first_row());
        }
    }

    /// A first row is often copied from another message, and left with that one's name.
    pub(crate) fn name_in_first_row(&self) -> Option<String> {
        self.rows.iter().find(|row| row.is_type_octet()).map(|row| message_name(&row.name))
    }

    pub(crate) fn name(&self) -> &str {
        self.names.first().map_or("a message", String::as_str)
    }

    /// Whether it stands in this clause, or in one below it.
    pub(crate) fn is_under(&self, clause: &str) -> bool {
        is_under(&self.clause, clause)
    }
}

impl Cells {
    fn new(entries: &[Entry; 6], rest: String, row: &[Cell]) -> Self {
        let texts = entries.each_ref().map(|entry| entry.text.clone());
        let flaw = if let Some(markup) = row.iter().find_map(|cell| cell.markup) {
            Some(format!("a cell has {markup}"))
        } else if texts.iter().any(|text| text.len() > LONGEST_NAME) {
            Some(format!("a cell has more than {LONGEST_NAME} octets"))
        } else {
            (row.len() == 1).then(|| "the row is one cell, and is not a note".into())
        };
        let usable = |text: &String| match text.len() {
            ..=LONGEST_NAME => without_notes(text),
            _ => text.chars().take(LONGEST_NAME / 4).collect(),
        };
        let [iei, name, reference, presence, format, length] = texts.each_ref().map(usable);
        let written = {
            let [iei, name, reference, presence, format, length] = texts;
            RowText { iei, name, reference, presence, format, length, rest, definition: None }
        };
        // A row without a name is known by its first cell.
        let name = if name.is_empty() { iei.clone() } else { name };
        Self { iei, name, reference, presence, format, length, flaw, written }
    }

    /// The text of the type octet's row. Its table of types is compared once, for all the messages.
    pub(crate) fn as_type_row(&self) -> RowText {
        RowText { definition: Some(Arc::default()), ..self.written.clone() }
    }

    fn add_to_reference(&mut self, more: &Self) {
        self.reference = tidy(&format!("{} {}", self.reference, more.reference));
        self.written.reference += &format!(" {}", more.written.reference);
    }

    pub(crate) fn is_type_octet(&self) -> bool {
        let name = key(&self.name);
        self.iei.is_empty()
            && (key(&self.reference).contains("messagetype")
                || name.ends_with("messagetype")
                || name.ends_with("messageidentity"))
    }
}

fn has_the_usual_columns(row: &[Cell]) -> bool {
    let [_, _, _, presence, format, _] = row else { return false };
    is_presence_or_format(presence) && is_presence_or_format(format)
}

fn is_presence_or_format(cell: &Cell) -> bool {
    let text = without_notes(&cell.text);
    columns::presence(&text).is_some() || columns::format(&text).is_some()
}
