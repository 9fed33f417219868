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
    fold: Fold,
}

/// What else a line stands for.
enum Fold {
    Nothing,
    /// The user did it several times in a row.
    Repeats {
        count: u64,
        until: Duration,
    },
    /// Others did the same at the same instant. Only the first few are named.
    Others {
        named: Vec<String>,
        unnamed: usize,
    },
}

impl Line {
    /// Takes in one more doing of the same thing, and says whether it could.
    fn absorb(&mut self, at: Duration, user: &str) -> bool {
        let is_same_user = user == self.user;
        let is_same_instant = at == self.at;
        match &mut self.fold {
            Fold::Nothing if is_same_user => self.fold = Fold::Repeats { count: 2, until: at },
            Fold::Nothing if is_same_instant => {
                self.fold = Fold::Others { named: vec![user.into()], unnamed: 0 };
            }
            Fold::Repeats { count, until } if is_same_user => {
                *count += 1;
                *until = at;
            }
            Fold::Others { named, .. } if is_same_instant && named.len() < NAMED => {
                named.push(user.into())
            }
            Fold::Others { unnamed, .. } if is_same_instant => *unnamed += 1,
            _ => return false,
        }
        true
    }
}

impl Fold {
    fn suffix(&self) -> String {
        match self {
            Self::Nothing => String::new(),
            Self::Repeats { count, until } => format!(" (x{count}, until {})", seconds(*until)),
            Self::Others { named, unnamed: 0 } => format!(" (also {})", named.join(", ")),
            Self::Others { named, unnamed } => {
                format!(" (also {} and {unnamed} more)", named.join(", "))
            }
        }
    }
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
        if let Some(line) = &mut self.waiting
            && line.text == text
            && line.absorb(at, user)
        {
            return Ok(());
        }
        self.flush(out)?;
        self.waiting = Some(Line { at, user: user.into(), style, text, fold: Fold::Nothing });
        Ok(())
    }

    pub(super) fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let Some(Line { at, user, style, text, fold }) = self.waiting.take() else {
            return Ok(());
        };
        let padding = self.name_width.saturating_sub(user.width());
        let lead = format!("{:>8}  {user}{:padding$}  ", seconds(at), "");
        let style = if self.colour { style } else { Style::new() };
        write_wrapped(out, &lead, self.name_width + 16, &(text + &fold.suffix()), style)
    }
}

fn seconds(time: Duration) -> String {
    format!("{}.{:03}", time.as_secs(), time.subsec_millis())
}
