//! A table with the six columns of a message, as text.

use super::columns;
use super::wording::{cut, message_name, without_notes};
use crate::text::key;
use crate::word::Cell;

/// There are no more IEIs, and no real table has half as many rows.
pub(super) const MOST_ROWS: usize = 256;

/// Beside the type octet, one row too many is enough to refuse the table.
const KEPT_ROWS: usize = 1 + MOST_ROWS + 1;

/// How the heading of each column begins, in the order of [`Cells`].
const HEADINGS: [&str; 6] = ["iei", "informationelement", "type", "presence", "format", "length"];
const LONGEST_HEADING: usize = 64;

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
    pub(super) rows: Vec<Cells>,
}

/// The texts of one row.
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
        let headed_at = rows.iter().take(3).position(|row| Headings::of(row).is_some());
        let (headings, body) = match headed_at {
            Some(start) => (Headings::of(&rows[start])?, &rows[start + 1..]),
            None => {
                let start = rows.iter().take(3).position(|row| reads_as_an_ie(row))?;
                // Headings that are too odd to be known may stand above it.
                let is_headed = key(&cut(&rows[0].first()?.text)).starts_with(HEADINGS[0]);
                (Headings::in_usual_order(&rows[start]), &rows[usize::from(is_headed)..])
            }
        };
        let is_of_an_ie = |row: &&Vec<Cell>| !is_note(row) && Headings::of(row).is_none();
        let mut read: Vec<Cells> = Vec::new();
        let mut above: [Entry; 6] = Default::default();
        for row in body.iter().filter(is_of_an_ie) {
            let entries = headings.entries(row, &above);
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
        Some(Self {
            clause: String::new(),
            message_clause: None,
            names: Vec::new(),
            odd_heading: headed_at.and_then(|_| headings.odd_one()),
            lacks_headings: headed_at.is_none(),
            is_joined: false,
            rows: read,
        })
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

/// What a row has in one of the six columns.
#[derive(Default)]
struct Entry {
    text: String,
    /// Whether the text is that of the row above, with which the cell is merged.
    is_merged: bool,
}

impl Entry {
    fn is_new(&self) -> bool {
        !self.is_merged && !self.text.is_empty()
    }
}

/// The row that names the columns.
struct Headings<'r> {
    row: &'r [Cell],
    /// For each of [`HEADINGS`], the index of its cell.
    places: [usize; 6],
}

impl<'r> Headings<'r> {
    /// Of exactly six headings, one may be odd.
    fn of(row: &'r [Cell]) -> Option<Self> {
        if row.len() < HEADINGS.len() || row.iter().any(|cell| cell.text.len() > LONGEST_HEADING) {
            return None;
        }
        let keys: Vec<String> = row.iter().map(|cell| key(&cell.text)).collect();
        let found = HEADINGS.map(|heading| keys.iter().position(|key| is_heading(key, heading)));
        let mut odd_place = None;
        if keys.len() == HEADINGS.len() {
            odd_place = (0..keys.len()).find(|&place| !found.contains(&Some(place)));
        }
        let mut places = [0; 6];
        for (place, found) in places.iter_mut().zip(found) {
            *place = found.or_else(|| odd_place.take())?;
        }
        Some(Self { row, places })
    }

    /// For a table without headings. `row` shows where its columns are.
    fn in_usual_order(row: &'r [Cell]) -> Self {
        Self { row, places: [0, 1, 2, 3, 4, 5] }
    }

    fn odd_one(&self) -> Option<String> {
        self.places.iter().zip(HEADINGS).find_map(|(&place, expected)| {
            let text = &self.row[place].text;
            (!is_heading(&key(text), expected)).then(|| cut(text))
        })
    }

    fn entries(&self, row: &[Cell], above: &[Entry; 6]) -> [Entry; 6] {
        std::array::from_fn(|column| match self.cell_under(self.places[column], row) {
            Some(cell) if cell.continues_above => {
                Entry { text: above[column].text.clone(), is_merged: true }
            }
            Some(cell) => Entry { text: without_notes(&cut(&cell.text)), is_merged: false },
            None => Entry::default(),
        })
    }

    /// Rows that were pasted in often have a grid of their own, so the grid counts only where cells are merged.
    fn cell_under<'c>(&self, place: usize, row: &'c [Cell]) -> Option<&'c Cell> {
        if row.len() == self.row.len() {
            return row.get(place);
        }
        let start = self.row[place].column;
        let end = self.row.get(place + 1).map_or(usize::MAX, |next| next.column);
        let mut under = row.iter().filter(|cell| (start..end).contains(&cell.column));
        under.clone().find(|cell| !cell.is_blank()).or(under.next())
    }
}

fn reads_as_an_ie(row: &[Cell]) -> bool {
    let [_, _, _, presence, format, _] = row else { return false };
    let text = |cell: &Cell| without_notes(&cut(&cell.text));
    columns::presence(&text(presence)).is_some() && columns::format(&text(format)).is_some()
}

fn is_heading(key: &str, heading: &str) -> bool {
    key.starts_with(heading) || (heading == "type" && key.starts_with("reference"))
}

fn is_note(row: &[Cell]) -> bool {
    let mut filled = row.iter().filter(|cell| !cell.is_blank());
    let begins_as_one = |cell: &Cell| key(&cut(&cell.text)).starts_with("note");
    row.len() == 1 || (filled.next().is_some_and(begins_as_one) && filled.next().is_none())
}
