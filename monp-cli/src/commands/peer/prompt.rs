//! The line editor, which has a thread of its own.

mod shown_line;

use std::borrow::Cow;
use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use monp_lab::__private::VERBS;
use monp_lab::Team;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};

use self::shown_line::ShownLine;
use super::input::{Sender, Typed};

/// Prints above the line that is being typed. Dropping it gives the terminal back as it was.
pub(super) struct Prompt {
    shown: Shown,
    #[cfg(unix)]
    terminal: nix::sys::termios::Termios,
}

impl Prompt {
    /// None if the terminal cannot have one.
    pub(super) fn start(user: &str, team: &Team, sender: Sender) -> Option<Self> {
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        // Only with colours does the editor tell its helper what it draws.
        let config = config.color_mode(ColorMode::Forced);
        let config = config.completion_type(CompletionType::List).build();
        let mut editor =
            Editor::with_history(config.clone(), MemHistory::with_config(&config)).ok()?;
        // This fails on a terminal that cannot edit a line.
        drop(editor.create_external_printer().ok()?);
        let shown = Shown::default();
        let names = team.names().map(String::from).collect();
        editor.set_helper(Some(Helper { names, shown: shown.clone() }));
        let prompt = Self {
            shown: shown.clone(),
            #[cfg(unix)]
            terminal: nix::sys::termios::tcgetattr(std::io::stdin()).ok()?,
        };
        let lead = format!("{user}> ");
        thread::spawn(move || {
            loop {
                let read = editor.readline(&lead);
                *shown.lock() = ShownLine::default();
                let typed = match read {
                    Ok(line) => Typed::Line(line),
                    Err(ReadlineError::Eof) if is_terminal_there() => {
                        Typed::Unreadable("`quit` or Ctrl-C ends".into())
                    }
                    Err(ReadlineError::Io(error))
                        if error.kind() == std::io::ErrorKind::InvalidData =>
                    {
                        Typed::Unreadable("that is not UTF-8".into())
                    }
                    Err(_) => break sender.interrupt(),
                };
                // No further prompt may come between the last lines.
                let is_last = typed.is_quit();
                if !sender.send(typed) || is_last {
                    break;
                }
            }
        });
        Some(prompt)
    }

    pub(super) fn print(&mut self, lines: String) {
        let lines = if lines.ends_with('\n') { lines } else { lines + "\n" };
        let columns = terminal_size::terminal_size().map_or(80, |(width, _)| width.0.into());
        // The lock is held while writing, so that the editor does not start to draw meanwhile.
        let shown = self.shown.lock();
        let output = shown.redrawn_below(&lines, columns);
        let mut terminal = std::io::stdout().lock();
        // If the terminal is gone, the editor's thread ends the session.
        let _ = terminal.write_all(output.as_bytes()).and_then(|()| terminal.flush());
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
    std::io::IsTerminal::is_terminal(&std::io::stdin())
}

/// The editor's thread cannot be stopped while it waits for a key, so its raw mode is undone from here.
impl Drop for Prompt {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use nix::sys::termios::{SetArg, tcsetattr};
            // Lets the editor finish drawing.
            thread::sleep(std::time::Duration::from_millis(20));
            let _ = tcsetattr(std::io::stdin(), SetArg::TCSADRAIN, &self.terminal);
            let _ = std::io::stdout().write_all(b"\r\x1b[K");
        }
    }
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
        let (before, word): (Vec<_>, _) =
            (line[..start].split_whitespace().collect(), &line[start..end]);
        let choices: Vec<&str> = match before[..] {
            [] => VERBS.iter().map(|verb| verb.0).chain(["calls", "help", "quit"]).collect(),
            [.., "--service"] => vec!["mcptt", "mcvideo", "mcdata"],
            [verb, .., "--notify"] if verb != "push" => vec!["delivery", "read", "both"],
            [verb, ..] if word.starts_with('-') => {
                let usages = VERBS.iter().filter(|it| it.0 == verb).map(|it| it.1);
                usages.flat_map(|usage| usage.split([' ', '[', ']'])).chain(["--service"]).collect()
            }
            _ => self.names.iter().map(String::as_str).collect(),
        };
        Ok((
            start,
            choices
                .into_iter()
                .filter(|it| it.starts_with(word))
                .map(|it| format!("{it} "))
                .collect(),
        ))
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
