//! Where the headings of a message table put its six columns, and what a row has in each.

use std::ops::Range;

use crate::text::{key, tidy};
use crate::word::Cell;

#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    /// How many cells the row of headings has.
    width: usize,
    /// For each column, the index of its cell in that row.
    places: [usize; 6],
    /// For each column, those of Word's grid that it covers.
    spans: [Range<usize>; 6],
}

/// What a row has in one of the six columns.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) text: String,
    /// Whether the text is that of the row above, with which the cell is merged.
    is_merged: bool,
}

impl Entry {
    pub(super) fn is_new(&self) -> bool {
        !self.is_merged && !self.text.is_empty()
    }
}

impl Grid {
    pub(super) fn new(row: &[Cell], places: [usize; 6]) -> Self {
        let end = |place: usize| row.get(place + 1).map_or(usize::MAX, |next| next.column);
        Self { width: row.len(), places, spans: places.map(|place| row[place].column..end(place)) }
    }

    pub(super) fn entries(&self, row: &[Cell], above: &[Entry; 6]) -> [Entry; 6] {
        std::array::from_fn(|column| match self.cell_in(column, row) {
            Some(cell) if cell.continues_above => {
                Entry { text: above[column].text.clone(), is_merged: true }
            }
            Some(cell) => Entry { text: tidy(&cell.text), is_merged: false },
            None => Entry::default(),
        })
    }

    /// The text of the cells that none of the six columns takes.
    pub(super) fn rest(&self, row: &[Cell]) -> String {
        let taken: Vec<_> = (0..6).filter_map(|column| self.cell_in(column, row)).collect();
        let others = row.iter().filter(|cell| taken.iter().all(|own| own.column != cell.column));
        tidy(&others.map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" "))
    }

    /// Rows that were pasted in often have a grid of their own, so Word's counts only where cells are merged.
    fn cell_in<'c>(&self, column: usize, row: &'c [Cell]) -> Option<&'c Cell> {
        if row.len() == self.width {
            return row.get(self.places[column]);
        }
        let mut under = row.iter().filter(|cell| self.spans[column].contains(&cell.column));
        under.clone().find(|cell| !cell.is_blank()).or(under.next())
    }
}

/// How the heading of each column begins, in the usual order.
const HEADINGS: [&str; 6] = ["iei", "informationelement", "type", "presence", "format", "length"];
const LONGEST_HEADING: usize = 64;

pub(super) struct Headings<'r> {
    row: &'r [Cell],
    /// For each of [`HEADINGS`], the index of its cell.
    places: [usize; 6],
}

impl<'r> Headings<'r> {
    /// Of exactly six headings, one may be odd.
    pub(super) fn of(row: &'r [Cell]) -> Option<Self> {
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

    pub(super) fn grid(&self) -> Grid {
        Grid::new(self.row, self.places)
    }

    pub(super) fn odd_one(&self) -> Option<String> {
        self.places.iter().zip(HEADINGS).find_map(|(&place, expected)| {
            let text = &self.row[place].text;
            (!is_heading(&key(text), expected)).then(|| tidy(text))
        })
    }
}

fn is_heading(key: &str, heading: &str) -> bool {
    key.starts_with(heading) || (heading == "type" && key.starts_with("reference"))
}
