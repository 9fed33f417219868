//! Printing above the line that is being typed.
//!
//! While rustyline 18's own printer exists, the editor stalls on keys that arrive together, as in a paste.

use unicode_width::UnicodeWidthChar;

/// What the editor last drew.
#[derive(Default)]
pub(super) struct ShownLine {
    pub(super) lead: String,
    pub(super) text: String,
    /// An offset in `text`.
    pub(super) cursor: usize,
}

#[derive(Default)]
struct Place {
    row: usize,
    column: usize,
}

impl ShownLine {
    /// What to write so that `lines` take this line's place, and it follows them.
    pub(super) fn redrawn_below(&self, lines: &str, columns: usize) -> String {
        let cursor = self.place_of(self.cursor, columns);
        let end = self.place_of(self.text.len(), columns);
        let mut output = self.erased(columns) + lines + &self.lead + &self.text;
        // A terminal stays on a row that is exactly full.
        if end.row > 0 && end.column == 0 {
            output.push('\n');
        }
        output + &up(end.row - cursor.row) + &format!("\x1b[{}G", cursor.column + 1)
    }

    /// What to write so that this line is gone.
    pub(super) fn erased(&self, columns: usize) -> String {
        up(self.place_of(self.cursor, columns).row) + "\r\x1b[J"
    }

    fn place_of(&self, offset: usize, columns: usize) -> Place {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let mut place = Place::default();
        for character in self.lead.chars().chain(before.chars()) {
            let width = character.width().unwrap_or(0);
            if place.column + width > columns {
                place = Place { row: place.row + 1, column: 0 };
            }
            place.column += width;
        }
        if place.column >= columns {
            place = Place { row: place.row + 1, column: 0 };
        }
        place
    }
}

fn up(rows: usize) -> String {
    "\x1b[A".repeat(rows)
}
