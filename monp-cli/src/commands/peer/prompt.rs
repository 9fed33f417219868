//! The line editor, which has a thread of its own.

use std::thread;

use monp_lab::__private::VERBS;
use monp_lab::Team;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Context, Editor, ExternalPrinter};

use super::input::{Sender, Typed};

/// Prints above the line that is being typed. Dropping it gives the terminal back as it was.
pub(super) struct Prompt {
    printer: Box<dyn ExternalPrinter>,
    #[cfg(unix)]
    terminal: nix::sys::termios::Termios,
}

impl Prompt {
    /// None if the terminal cannot have one.
    pub(super) fn start(user: &str, team: &Team, sender: Sender) -> Option<Self> {
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        let config = config.completion_type(CompletionType::List).build();
        let mut editor =
            Editor::with_history(config.clone(), MemHistory::with_config(&config)).ok()?;
        editor.set_helper(Some(Completions(team.names().map(String::from).collect())));
        let prompt = Self {
            printer: Box::new(editor.create_external_printer().ok()?),
            #[cfg(unix)]
            terminal: nix::sys::termios::tcgetattr(std::io::stdin()).ok()?,
        };
        let lead = format!("{user}> ");
        thread::spawn(move || {
            loop {
                let typed = match editor.readline(&lead) {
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
        // If the terminal is gone, the editor's thread ends the session.
        let _ = self.printer.print(lines);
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
            // Lets the editor print what it was last given.
            thread::sleep(std::time::Duration::from_millis(20));
            let _ = tcsetattr(std::io::stdin(), SetArg::TCSADRAIN, &self.terminal);
            let _ = std::io::Write::write_all(&mut std::io::stdout(), b"\r\x1b[K");
        }
    }
}

/// The names of the groups and users.
struct Completions(Vec<String>);

impl Completer for Completions {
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
            _ => self.0.iter().map(String::as_str).collect(),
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

impl rustyline::Helper for Completions {}
impl rustyline::highlight::Highlighter for Completions {}
impl rustyline::validate::Validator for Completions {}
impl rustyline::hint::Hinter for Completions {
    type Hint = String;
}
