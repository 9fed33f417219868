//! Lays a story out in 80 columns, and folds what is repeated.

use std::io::{self, Write};
use std::time::Duration;

use anstyle::Style;
use monp_lab::Team;
use unicode_width::UnicodeWidthStr;

use crate::output::wrap::write_wrapped;

/// A longer name pushes its text aside.
const WIDEST_NAME: usize = 16;

/// The other users that a folded line names.
const NAMED: usize = 3;

pub(super) struct Story {
    name_width: usize,
    colour: bool,
    waiting: Option<Line>,
}

struct Line {
    at: Duration,
    user: String,
    style: Style,
    text: String,
    /// How often in a row this user did it, and when last.
    repeats: (u64, Duration),
    /// The first of the others who did the same at the same instant, and how many there are.
    others: (Vec<String>, usize),
}

impl Story {
    pub(super) fn new(team: &Team, colour: bool) -> Self {
        let widest = team.users().iter().map(|user| user.name.width()).max().unwrap_or(0);
        Self { name_width: widest.min(WIDEST_NAME), colour, waiting: None }
    }

    pub(super) fn add(
        &mut self,
        out: &mut dyn Write,
        at: Duration,
        user: &str,
        style: Style,
        text: String,
    ) -> io::Result<()> {
        match self.waiting.as_mut().filter(|line| line.text == text) {
            Some(line) if line.user == user && line.others.1 == 0 => {
                line.repeats = (line.repeats.0 + 1, at)
            }
            Some(Line { at: first, repeats: (1, _), others: (names, count), .. })
                if *first == at =>
            {
                names.extend((*count < NAMED).then(|| user.into()));
                *count += 1;
            }
            _ => {
                self.flush(out)?;
                self.waiting = Some(Line {
                    at,
                    user: user.into(),
                    style,
                    text,
                    repeats: (1, at),
                    others: (Vec::new(), 0),
                });
            }
        }
        Ok(())
    }

    pub(super) fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let Some(Line { at, user, style, mut text, repeats, others }) = self.waiting.take() else {
            return Ok(());
        };
        match (repeats, others) {
            ((1, _), (_, 0)) => {}
            ((1, _), (names, count)) if count <= NAMED => {
                text += &format!(" (also {})", names.join(", "))
            }
            ((1, _), (names, count)) => {
                text += &format!(" (also {} and {} more)", names.join(", "), count - NAMED)
            }
            ((count, last), _) => text += &format!(" (x{count}, until {})", seconds(last)),
        }
        let padding = self.name_width.saturating_sub(user.width());
        let lead = format!("{:>8}  {user}{:padding$}  ", seconds(at), "");
        write_wrapped(
            out,
            &lead,
            self.name_width + 16,
            &text,
            if self.colour { style } else { Style::new() },
        )
    }
}

fn seconds(time: Duration) -> String {
    format!("{}.{:03}", time.as_secs(), time.subsec_millis())
}
