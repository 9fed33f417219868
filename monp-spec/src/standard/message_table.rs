//! A table with the six columns of a message, as text.

use super::outline::cut;
use crate::names::key;
use crate::word::Cell;

/// What the heading of each column contains, in the order of [`Cells`].
const HEADINGS: [&str; 6] = ["iei", "informationelement", "type", "presence", "format", "length"];

pub(super) struct MessageTable {
    /// The clause that the table stands in.
    pub(super) clause: String,
    /// The clause of the whole message, which may be the one above.
    pub(super) message_clause: Option<String>,
    /// What the document calls the message, in the order of trust.
    pub(super) names: Vec<String>,
    /// The one heading that is not as it should be.
    pub(super) odd_heading: Option<String>,
    pub(super) rows: Vec<Cells>,
}

#[derive(Clone, Default)]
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
        let (start, places) =
            rows.iter().take(3).enumerate().find_map(|(index, row)| Some((index, places(row)?)))?;
        let heading = &rows[start];
        let mut read: Vec<Cells> = Vec::new();
        let mut above: [String; 6] = Default::default();
        for row in
            rows[start + 1..].iter().filter(|row| !is_note(row) && self::places(row).is_none())
        {
            let cells = places.map(|place| cell_under(heading, place, row));
            let is_merged = |column: usize| cells[column].is_some_and(|cell| cell.continues_above);
            let texts: [String; 6] = std::array::from_fn(|column| match cells[column] {
                _ if is_merged(column) => above[column].clone(),
                Some(cell) => without_notes(&cut(&cell.text)),
                None => String::new(),
            });
            match read.last_mut() {
                _ if texts.iter().all(String::is_empty) => continue,
                // An IE may take two rows, with only its reference in the second.
                Some(last)
                    if (is_merged(1) || texts[1].is_empty())
                        && (3..6).all(|column| is_merged(column) || texts[column].is_empty())
                        && (is_merged(0) || texts[0].is_empty()) =>
                {
                    if !is_merged(2) {
                        last.reference = cut(&format!("{} {}", last.reference, texts[2]));
                    }
                }
                _ => {
                    let [iei, name, reference, presence, format, length] = texts.clone();
                    read.push(Cells { iei, name, reference, presence, format, length });
                }
            }
            above = texts;
        }
        let odd_heading = places.iter().zip(HEADINGS).find_map(|(&place, expected)| {
            let text = &heading[place].text;
            (!is_heading(&key(text), expected)).then(|| cut(text))
        });
        Some(Self {
            clause: String::new(),
            message_clause: None,
            names: Vec::new(),
            odd_heading,
            rows: read,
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
}

impl Cells {
    pub(super) fn is_type_octet(&self) -> bool {
        let name = key(&self.name);
        self.iei.is_empty()
            && (key(&self.reference).contains("messagetype")
                || name.ends_with("messagetype")
                || name.ends_with("messageidentity"))
    }
}

/// Where each of the six columns is, if this row has their headings. Of exactly six, one may be odd.
fn places(row: &[Cell]) -> Option<[usize; 6]> {
    if row.len() < HEADINGS.len() || row.iter().any(|cell| cell.text.len() > 64) {
        return None;
    }
    let keys: Vec<String> = row.iter().map(|cell| key(&cell.text)).collect();
    let found = HEADINGS.map(|heading| keys.iter().position(|key| is_heading(key, heading)));
    let mut unclaimed =
        (0..keys.len()).filter(|&place| keys.len() == 6 && !found.contains(&Some(place)));
    let mut spare = unclaimed.next();
    let mut places = [0; 6];
    for (place, found) in places.iter_mut().zip(found) {
        *place = found.or_else(|| spare.take())?;
    }
    Some(places)
}

fn is_heading(key: &str, heading: &str) -> bool {
    key.starts_with(heading) || (heading == "type" && key.starts_with("reference"))
}

/// The cell of `row` under a heading. Rows that were pasted in often have a grid of their own, so
/// the grid counts only where cells are merged.
fn cell_under<'r>(heading: &[Cell], place: usize, row: &'r [Cell]) -> Option<&'r Cell> {
    if row.len() == heading.len() {
        return row.get(place);
    }
    let end = heading.get(place + 1).map_or(usize::MAX, |next| next.column);
    let mut under = row.iter().filter(|cell| (heading[place].column..end).contains(&cell.column));
    under.clone().find(|cell| !cell.text.trim().is_empty()).or(under.next())
}

fn is_note(row: &[Cell]) -> bool {
    let first = row.iter().find(|cell| !cell.text.trim().is_empty());
    let is_alone = row.iter().filter(|cell| !cell.text.trim().is_empty()).count() == 1;
    row.len() == 1
        || (is_alone && first.is_some_and(|cell| key(&cut(&cell.text)).starts_with("note")))
}

/// The text without any "(NOTE 1)" or "(see note)".
pub(super) fn without_notes(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some((before, bracket)) = rest.split_once('(') {
        let (inside, after) = bracket.split_once(')').unwrap_or((bracket, ""));
        kept += before;
        if !["note", "seenote"].iter().any(|start| key(inside).starts_with(start)) {
            kept += &rest[before.len()..rest.len() - after.len()];
        }
        rest = after;
    }
    cut(&(kept + rest))
}

/// A caption or heading without the words that follow the name. In capitals, "MESSAGE" is part of the name.
pub(super) fn message_name(text: &str) -> String {
    let text = without_notes(&text.replace('_', " "));
    let mut name = text.trim_end_matches(['.', ' ']);
    for suffix in [" contents", " content", " identity", " type", " message"] {
        name = name.strip_suffix(suffix).unwrap_or(name);
    }
    name.into()
}
