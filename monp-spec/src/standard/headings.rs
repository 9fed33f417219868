//! The row that names the six columns of a message table.

use super::grid::Grid;
use crate::text::{key, tidy};
use crate::word::Cell;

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
