//! The line editor, which has a thread of its own.

mod shown_line;

use std::borrow::Cow;
use std::io::{self, Write};
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use monp_lab::Team;
use monp_net::Service;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};

use self::shown_line::ShownLine;
use super::input::{Sender, Typed};
use super::terminal::Terminal;
use crate::input::team_file::{Playable, VERBS};

/// Dropping it gives the terminal back as it was.
pub(super) struct Prompt {
    screen: Screen,
}

impl Prompt {
    /// None if the terminal cannot have one. In the background, it appears only after `fg`.
    pub(super) fn start(
        user: &str,
        team: &Team,
        sender: Sender,
        outlives_terminal: bool,
    ) -> Option<Self> {
        let terminal = Terminal::open()?;
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        // Only with colours does the editor tell its helper what it draws.
        let config = config.color_mode(ColorMode::Forced);
        // After a Ctrl-Z of its own, the editor would take the terminal even in the background.
        let config = config.enable_signals(terminal.sends_signals());
        let config = config.completion_type(CompletionType::List).build();
        let mut editor =
            Editor::with_history(config.clone(), MemHistory::with_config(&config)).ok()?;
        // This fails on a terminal that cannot edit a line.
        drop(editor.create_external_printer().ok()?);
        let screen = Screen { shown: Shown::default(), terminal };
        let names = team.names().map(String::from).collect();
        editor.set_helper(Some(Helper { names, shown: screen.shown.clone() }));
        let prompt = Self { screen: screen.clone() };
        let lead = format!("{user}> ");
        thread::spawn(move || {
            let has_quit = read_lines(editor, &lead, &screen, &sender);
            if !has_quit && !outlives_terminal && !screen.terminal.is_closed() {
                sender.interrupt();
            }
        });
        Some(prompt)
    }

    pub(super) fn screen(&self) -> Screen {
        self.screen.clone()
    }

    pub(super) fn terminal(&self) -> Terminal {
        self.screen.terminal.clone()
    }
}

/// The editor's thread cannot be stopped while it waits for a key, so its raw mode is undone from here.
impl Drop for Prompt {
    fn drop(&mut self) {
        self.screen.terminal.close();
    }
}

/// Says whether the user has ended the session. Otherwise the terminal is gone or closed.
fn read_lines(
    mut editor: Editor<Helper, MemHistory>,
    lead: &str,
    screen: &Screen,
    sender: &Sender,
) -> bool {
    let mut unfinished = String::new();
    while screen.terminal.lend() {
        let read = editor.readline_with_initial(lead, (&mem::take(&mut unfinished), ""));
        let shown = mem::take(&mut *screen.shown.lock());
        let typed = match read {
            Ok(line) => Typed::Line(line),
            Err(ReadlineError::Interrupted) => {
                sender.interrupt();
                return true;
            }
            Err(_) if !screen.terminal.is_lent() => {
                unfinished = shown.text;
                continue;
            }
            Err(ReadlineError::Eof) if is_terminal_there() => {
                Typed::Unreadable("`quit` or Ctrl-C ends".into())
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Typed::Unreadable("that is not UTF-8".into())
            }
            Err(_) => break,
        };
        // No further prompt may come between the last lines.
        let is_last = typed.is_quit();
        if !sender.send(typed) || is_last {
            return true;
        }
    }
    false
}

/// Prints above the line that is being typed. It waits for the terminal, so it is not for the radio's thread.
#[derive(Clone)]
pub(super) struct Screen {
    shown: Shown,
    terminal: Terminal,
}

impl Screen {
    /// Once the prompt is dropped, this erases it, also if there are no `lines`.
    pub(super) fn print(&self, lines: &[u8], out: &mut impl Write) -> io::Result<()> {
        let lines = String::from_utf8_lossy(lines);
        let columns = terminal_size::terminal_size().map_or(80, |(width, _)| width.0.into());
        // The lock is held while writing, so that the editor does not start to draw meanwhile.
        let mut shown = self.shown.lock();
        let is_drawn = !shown.lead.is_empty();
        let output = if is_drawn && self.terminal.is_closed() {
            mem::take(&mut *shown).erased(columns) + &lines
        } else if is_drawn && self.terminal.is_lent() {
            shown.redrawn_below(&lines, columns)
        } else {
            lines.into_owned()
        };
        out.write_all(output.as_bytes())?;
        out.flush()
    }
}

#[derive(Clone, Default)]
struct Shown(Arc<Mutex<ShownLine>>);

impl Shown {
    fn lock(&self) -> MutexGuard<'_, ShownLine> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn is_terminal_there() -> bool {
    io::IsTerminal::is_terminal(&io::stdin())
}

/// Completes words, and notes what the editor draws.
struct Helper {
    /// The names of the groups and users.
    names: Vec<String>,
    shown: Shown,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..end].rfind(' ').map_or(0, |space| space + 1);
        let before: Vec<_> = line[..start].split_whitespace().collect();
        let word = &line[start..end];
        let choices: Vec<&str> = match before[..] {
            [] => VERBS.iter().map(|verb| verb.word).chain(["calls", "help", "quit"]).collect(),
            [.., "--service"] => Service::ALL.iter().map(|service| service.name()).collect(),
            [verb, .., "--notify"] if verb != "push" => vec!["delivery", "read", "both"],
            [verb, ..] if word.starts_with('-') => {
                let usages = VERBS.iter().filter(|other| other.word == verb).map(|verb| verb.usage);
                usages.flat_map(|usage| usage.split([' ', '[', ']'])).chain(["--service"]).collect()
            }
            _ => self.names.iter().map(String::as_str).collect(),
        };
        let matching = choices.into_iter().filter(|choice| choice.starts_with(word));
        Ok((start, matching.map(|choice| format!("{choice} ")).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, lead: &'p str, _: bool) -> Cow<'b, str> {
        self.shown.lock().lead = lead.into();
        lead.into()
    }

    fn highlight<'l>(&self, text: &'l str, cursor: usize) -> Cow<'l, str> {
        let mut shown = self.shown.lock();
        shown.text = text.into();
        shown.cursor = cursor;
        text.into()
    }

    /// Has the whole line drawn after every key, so that no change is missed.
    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}

impl rustyline::Helper for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}
