//! A table with the six columns of a message, as text.

use super::columns;
use super::grid::{Entry, Grid};
use super::headings::Headings;
use super::wording::{cut, message_name, without_notes};
use crate::text::key;
use crate::word::Cell;

/// There are no more IEIs, and no real table has half as many rows.
pub(super) const MOST_ROWS: usize = 256;

/// Beside the type octet, one row too many is enough to refuse the table.
const KEPT_ROWS: usize = 1 + MOST_ROWS + 1;

#[derive(Clone)]
pub(super) struct MessageTable {
    /// The clause that the table stands in.
    pub(super) clause: String,
    /// The clause of the whole message, which may be the one above.
    pub(super) message_clause: Option<String>,
    /// What the document calls the message, in the order of trust.
    pub(super) names: Vec<String>,
    /// The one heading that is not as it should be.
    pub(super) odd_heading: Option<String>,
    /// Whether its columns are known only by what they hold.
    pub(super) lacks_headings: bool,
    /// Whether later tables of the document were taken for the rest of it.
    pub(super) is_joined: bool,
    grid: Grid,
    pub(super) rows: Vec<Cells>,
}

/// The texts of one row.
#[derive(Clone)]
pub(super) struct Cells {
    pub(super) iei: String,
    pub(super) name: String,
    /// The type's name, and where it is defined.
    pub(super) reference: String,
    pub(super) presence: String,
    pub(super) format: String,
    pub(super) length: String,
}

impl MessageTable {
    pub(super) fn read(rows: &[Vec<Cell>]) -> Option<Self> {
        // A title may stand in the table itself, above the headings.
        let start = rows.iter().take(3).position(|row| Headings::of(row).is_some())?;
        let headings = Headings::of(&rows[start])?;
        let mut table = Self::under(&headings.grid(), &rows[start + 1..]);
        table.odd_heading = headings.odd_one();
        Some(table)
    }

    /// A whole message whose columns are known only by what they hold.
    pub(super) fn read_without_headings(rows: &[Vec<Cell>]) -> Option<Self> {
        let start = rows.iter().take(3).position(|row| has_the_usual_columns(row))?;
        let mut table = Self::under(&Grid::new(&rows[start], [0, 1, 2, 3, 4, 5]), &rows[start..]);
        table.lacks_headings = true;
        table.has_a_type_octet().then_some(table)
    }

    /// Rows without headings, if they may belong under this table's.
    pub(super) fn read_more(&self, rows: &[Vec<Cell>]) -> Option<Self> {
        let has_an_ie =
            rows.iter().any(|row| row.len() > 3 && row.iter().any(is_presence_or_format));
        has_an_ie.then(|| Self::under(&self.grid, rows))
    }

    fn under(grid: &Grid, body: &[Vec<Cell>]) -> Self {
        let is_of_an_ie = |row: &&Vec<Cell>| !is_note(row) && Headings::of(row).is_none();
        let mut read: Vec<Cells> = Vec::new();
        let mut above: [Entry; 6] = Default::default();
        for row in body.iter().filter(is_of_an_ie) {
            let entries = grid.entries(row, &above);
            if entries.iter().all(|entry| entry.text.is_empty()) {
                continue;
            }
            let [iei, name, reference, presence, format, length] = &entries;
            // An IE may take two rows, with only its reference in the second.
            let goes_on = ![iei, name, presence, format, length].into_iter().any(Entry::is_new);
            match read.last_mut() {
                Some(last) if goes_on => last.add_to_reference(reference),
                _ => read.push(Cells::new(&entries)),
            }
            if read.len() == KEPT_ROWS {
                break;
            }
            above = entries;
        }
        Self {
            clause: String::new(),
            message_clause: None,
            names: Vec::new(),
            odd_heading: None,
            lacks_headings: false,
            is_joined: false,
            grid: grid.clone(),
            rows: read,
        }
    }

    pub(super) fn has_a_type_octet(&self) -> bool {
        self.rows.iter().any(Cells::is_type_octet)
    }

    pub(super) fn join(&mut self, rest: Self) {
        self.rows.extend(rest.rows);
        self.rows.truncate(KEPT_ROWS);
        self.is_joined = true;
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &String> {
        self.rows.iter().flat_map(|Cells { iei, name, reference, presence, format, length }| {
            [iei, name, reference, presence, format, length]
        })
    }

    /// Takes the names that the text around the table gives, or else the one in its first row.
    pub(super) fn name_by(&mut self, around: [Option<String>; 3]) {
        let names = around.into_iter().flatten().map(|name| message_name(&name));
        self.names = names.filter(|name| !key(name).is_empty()).collect();
        if self.names.is_empty() {
            self.names.extend(self.name_in_first_row());
        }
    }

    /// A first row is often copied from another message, and left with that one's name.
    pub(super) fn name_in_first_row(&self) -> Option<String> {
        self.rows.iter().find(|row| row.is_type_octet()).map(|row| message_name(&row.name))
    }

    pub(super) fn name(&self) -> &str {
        self.names.first().map_or("a message", String::as_str)
    }

    /// Whether it stands in this clause, or in one below it.
    pub(super) fn is_under(&self, clause: &str) -> bool {
        let rest = self.clause.strip_prefix(clause.trim().trim_end_matches('.'));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

impl Cells {
    fn new(entries: &[Entry; 6]) -> Self {
        let [iei, name, reference, presence, format, length] =
            entries.each_ref().map(|entry| entry.text.clone());
        Self { iei, name, reference, presence, format, length }
    }

    fn add_to_reference(&mut self, more: &Entry) {
        if more.is_new() {
            self.reference = cut(&format!("{} {}", self.reference, more.text));
        }
    }

    pub(super) fn is_type_octet(&self) -> bool {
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
    let text = without_notes(&cut(&cell.text));
    columns::presence(&text).is_some() || columns::format(&text).is_some()
}

fn is_note(row: &[Cell]) -> bool {
    let mut filled = row.iter().filter(|cell| !cell.is_blank());
    let begins_as_one = |cell: &Cell| key(&cut(&cell.text)).starts_with("note");
    row.len() == 1 || (filled.next().is_some_and(begins_as_one) && filled.next().is_none())
}
