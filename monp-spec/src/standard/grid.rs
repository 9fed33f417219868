//! Where the six columns of a message table lie, and what a row has in each.

use std::ops::Range;

use crate::text::tidy;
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
