//! Reads a script, line by line.

use std::collections::HashSet;
use std::time::Duration;

use monp_call::Target;

use super::arguments::Arguments;
use super::quoting::{split, split_off_json};
use super::verb::VerbKind;
use super::{Action, DropRule, Line, Message, Order, Script, Terms, expect};
use crate::team::{Roster, Vocabulary, limits};
use crate::words::unknown;

/// No user can have one of these names. A user may be called `expect`, as stored files allow.
pub(crate) const NETWORK_WORDS: [&str; 4] = ["drop", "away", "back", "inject"];

pub(crate) struct BadLine {
    /// From 0.
    pub(crate) index: usize,
    pub(crate) why: String,
}

pub(crate) fn parse(
    text: &str,
    roster: &Roster,
    terms: &Terms<'_>,
    vocabulary: Vocabulary<'_>,
) -> Result<Script, BadLine> {
    let mut parser =
        Parser { roster, terms, vocabulary, strangers: HashSet::new(), script: Script::default() };
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if !line.is_empty() && !line.starts_with('#') {
            parser.add_line(line).map_err(|why| BadLine { index, why })?;
        }
    }
    let mut script = parser.script;
    script.lines.sort_by_key(|line| line.at);
    script.expectations.sort_by_key(|expectation| expectation.start);
    Ok(script)
}

struct Parser<'p> {
    roster: &'p Roster,
    terms: &'p Terms<'p>,
    vocabulary: Vocabulary<'p>,
    /// The texts in the script's messages. A user who is named there can be a target, by ID.
    strangers: HashSet<String>,
    script: Script,
}

impl Parser<'_> {
    fn add_line(&mut self, line: &str) -> Result<(), String> {
        if self.script.lines.len() == limits::SCRIPT_LINES {
            return Err("a script has at most 200,000 lines".into());
        }
        let (time, text) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let at = self
            .terms
            .time(time)
            .map_err(|why| format!("a line starts with its time, and {why}"))?;
        limits::check_script_time(at)?;
        let text = text.trim_start();
        let action = self.action(at, text)?;
        self.script.lines.push(Line { at, text: text.into(), action });
        Ok(())
    }

    fn action(&mut self, at: Duration, text: &str) -> Result<Action, String> {
        let (head, json) = split_off_json(text);
        let words = split(head)?;
        let Some((first, rest)) = words.split_first() else {
            return Err("a user and a command must follow the time".into());
        };
        match first.as_str() {
            "drop" => {
                let rule = DropRule::parse(rest, self.roster, self.terms)?;
                Ok(Action::Drop { rule, words: words.join(" ") })
            }
            "away" => Ok(Action::Away { user: self.only_user(first, rest)? }),
            "back" => Ok(Action::Back { user: self.only_user(first, rest)? }),
            "inject" => self.inject(rest, json),
            "expect" if !self.is_a_users_line(first, rest) => self.expect(at, &words),
            name => self.users_line(name, rest, json),
        }
    }

    fn only_user(&self, verb: &str, words: &[String]) -> Result<usize, String> {
        self.roster.user(Arguments::parse(verb, "USER", words)?.plain[0])
    }

    fn inject(&mut self, words: &[String], json: &str) -> Result<Action, String> {
        match words {
            [name] if !json.is_empty() => {
                Ok(Action::Inject { user: self.roster.user(name)?, message: self.message(json)? })
            }
            _ => Err("write `inject USER JSON`".into()),
        }
    }

    fn expect(&mut self, at: Duration, words: &[String]) -> Result<Action, String> {
        self.script.expectations.push(expect::parse(at, words, self.roster, self.terms)?);
        Ok(Action::Expect)
    }

    fn is_a_users_line(&self, name: &str, words: &[String]) -> bool {
        let is_verb = |word: &String| word == "send" || VerbKind::named(word).is_some();
        self.roster.user(name).is_ok() && words.first().is_some_and(is_verb)
    }

    fn users_line(&mut self, name: &str, words: &[String], json: &str) -> Result<Action, String> {
        let Ok(user) = self.roster.user(name) else {
            let first_words = self.roster.users().chain(NETWORK_WORDS).chain(["expect"]);
            return Err(unknown("user", name, first_words));
        };
        if let [verb, rest @ ..] = words
            && verb == "send"
        {
            return self.send(user, rest, json);
        }
        let order = Order::parse(words, self.roster, &|id| self.stranger(id))?;
        Ok(Action::Order { user, order: Box::new(order) })
    }

    fn send(&mut self, user: usize, words: &[String], json: &str) -> Result<Action, String> {
        let message = match words {
            [_target] if !json.is_empty() => self.message(json)?,
            [_target, hex @ ..] if !hex.is_empty() && json.is_empty() => Message::from_hex(hex)?,
            _ => return Err("write `send TARGET HEX` or `send TARGET JSON`".into()),
        };
        let target = &words[0];
        let to = match self.roster.meant_by(target) {
            Some(index) => self.roster.members[index].id.clone(),
            None => self.stranger(target).ok_or_else(|| self.roster.unknown(target))?,
        };
        Ok(Action::Send { user, to, message: message.fitting_a_datagram()? })
    }

    fn stranger(&self, id: &str) -> Option<Target> {
        self.strangers.contains(id).then(|| Target::user(id))
    }

    fn message(&mut self, json: &str) -> Result<Message, String> {
        Message::from_json(json, self.roster, self.vocabulary, &mut self.strangers)
    }
}
