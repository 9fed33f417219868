//! The script: a time, and then a user's command, a change to the network or an expectation.

mod arguments;
mod expect;
mod message;
mod order;

use std::collections::HashSet;
use std::time::Duration;

use monp_call::Target;
use monp_core::table::Table;
use monp_net::Service;

use crate::duration::parse_duration;
use crate::expectation::Expectation;
use crate::limits;
use crate::names::Names;
use crate::suggestion::unknown;
use crate::vocabulary::Vocabulary;
use arguments::Arguments;
pub(crate) use message::Message;
pub(crate) use order::reason;
pub use order::{Order, VERBS, Verb};

/// No user can have one of these names. `expect` is not among them, because a user could before it was a line.
pub(crate) const NETWORK_WORDS: [&str; 4] = ["drop", "away", "back", "inject"];

/// Both lists are in the order of their times.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub(crate) lines: Vec<Line>,
    pub(crate) expectations: Vec<Expectation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) at: Duration,
    /// As the file has it, after the time.
    pub(crate) text: Box<str>,
    pub(crate) action: Action,
}

/// Users are given by their place in the file.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Order(usize, Box<Order>),
    Send {
        user: usize,
        to: Target,
        message: Message,
    },
    Drop(DropRule, String),
    Range {
        user: usize,
        is_away: bool,
    },
    Inject(usize, Message),
    /// It is among the script's expectations.
    Expect,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DropRule {
    pub(crate) type_name: &'static str,
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(crate) count: u64,
}

/// The script, or the index of a bad line and what is wrong with it.
pub(crate) fn parse(
    text: &str,
    names: &Names,
    vocabulary: Vocabulary<'_>,
) -> Result<Script, (usize, String)> {
    let mut parser =
        Parser { names, vocabulary, strangers: HashSet::new(), script: Script::default() };
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        } else if parser.script.lines.len() == limits::SCRIPT_LINES {
            return Err((index, "a script has at most 100,000 lines".into()));
        }
        parser.add_line(line).map_err(|why| (index, why))?;
    }
    let mut script = parser.script;
    script.lines.sort_by_key(|line| line.at);
    script.expectations.sort_by_key(|expectation| expectation.start);
    Ok(script)
}

pub(crate) fn split(line: &str) -> Result<Vec<String>, String> {
    shlex::split(line)
        .ok_or_else(|| "a quote is not closed; write an apostrophe inside \"..\"".into())
}

/// A user's line without their name, which may be quoted.
pub(crate) fn split_off_user(text: &str) -> &str {
    let mut spaces = text.match_indices(char::is_whitespace).map(|(index, _)| index);
    let end_of_name = spaces.find(|&index| shlex::split(&text[..index]).is_some());
    text[end_of_name.unwrap_or(0)..].trim_start()
}

/// A user's command, with a name in the place of each ID that only the test's own file has.
pub(crate) fn for_an_operator(text: &str, names: &Names) -> String {
    let command = split_off_user(text);
    let words = shlex::split(command).unwrap_or_default();
    let name_for = |word: &String| Some(&names.members[names.find_replaced(word.as_bytes())?].name);
    if words.iter().all(|word| name_for(word).is_none()) {
        return command.into();
    }
    let named = words.iter().map(|word| name_for(word).unwrap_or(word).as_str());
    shlex::try_join(named).unwrap_or_else(|_| command.into())
}

struct Parser<'p> {
    names: &'p Names,
    vocabulary: Vocabulary<'p>,
    /// The texts in the script's messages. A user who is named there can be a target, by ID.
    strangers: HashSet<String>,
    script: Script,
}

impl Parser<'_> {
    fn add_line(&mut self, line: &str) -> Result<(), String> {
        let (time, text) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let at = parse_duration(time)
            .map_err(|why| format!("a line starts with its time, and {why}"))?;
        if at > limits::TIME {
            return Err(format!("a script lasts at most {} days", limits::DAYS));
        }
        let text = text.trim_start();
        let action = self.action(at, text)?;
        self.script.lines.push(Line { at, text: text.into(), action });
        Ok(())
    }

    fn action(&mut self, at: Duration, text: &str) -> Result<Action, String> {
        let (head, json) = split_off_json(text);
        let words = split(head)?;
        let names = self.names;
        let Some((first, rest)) = words.split_first() else {
            return Err("a user and a command must follow the time".into());
        };
        Ok(match (first.as_str(), rest) {
            ("drop", _) => Action::Drop(drop_rule(rest, names)?, words.join(" ")),
            (word @ ("away" | "back"), _) => {
                let user = names.user(Arguments::parse(word, "USER", rest)?.plain[0])?;
                Action::Range { user, is_away: word == "away" }
            }
            ("inject", [user]) if !json.is_empty() => {
                Action::Inject(names.user(user)?, self.message(json)?)
            }
            ("inject", _) => return Err("write `inject USER JSON`".into()),
            ("expect", _) if !self.is_a_users_line("expect", rest) => {
                if self.script.expectations.len() == limits::EXPECTATIONS {
                    return Err("a script has at most 10,000 expectations".into());
                }
                self.script.expectations.push(expect::parse(at, &words.join(" "), rest, names)?);
                Action::Expect
            }
            (name, _) => {
                let first_words = || names.users().chain(NETWORK_WORDS).chain(["expect"]);
                let user = names.user(name).map_err(|_| unknown("user", name, first_words()))?;
                match rest {
                    [verb, rest @ ..] if verb == "send" => self.send(user, rest, json)?,
                    _ => Action::Order(
                        user,
                        Order::parse(rest, names, &|id| self.stranger(id))?.into(),
                    ),
                }
            }
        })
    }

    fn is_a_users_line(&self, name: &str, rest: &[String]) -> bool {
        let is_verb = |word: &String| word == "send" || VERBS.iter().any(|verb| verb.word == word);
        self.names.user(name).is_ok() && rest.first().is_some_and(is_verb)
    }

    fn stranger(&self, id: &str) -> Option<Target> {
        self.strangers.contains(id).then(|| Target::user(id))
    }

    fn send(&mut self, user: usize, words: &[String], json: &str) -> Result<Action, String> {
        let (to, message) = match words {
            [to] if !json.is_empty() => (to, self.message(json)?),
            [to, hex @ ..] if !hex.is_empty() && json.is_empty() => (to, Message::from_hex(hex)?),
            _ => return Err("write `send TARGET HEX` or `send TARGET JSON`".into()),
        };
        let member = self.names.meant_by(to).map(|index| self.names.members[index].id.clone());
        let to = member.or_else(|| self.stranger(to)).ok_or_else(|| self.names.unknown(to))?;
        Ok(Action::Send { user, to, message: message.fitting_a_datagram()? })
    }

    fn message(&mut self, json: &str) -> Result<Message, String> {
        Message::from_json(json, self.names, self.vocabulary, &mut self.strangers)
    }
}

/// The words of a line, and the JSON of an `inject` or a `send`, which is not quoted as they are.
fn split_off_json(text: &str) -> (&str, &str) {
    let head = text.split('{').next().unwrap_or(text);
    let takes_json = match shlex::split(head).as_deref() {
        _ if text.split_whitespace().next() == Some("inject") => true,
        Some([_, verb, _]) => verb == "send" && !head.contains(" #"),
        _ => false,
    };
    text.split_at(if takes_json { head.len() } else { text.len() })
}

/// The table that each service has for a message. There is at least one.
fn tables_named(type_name: &str) -> Result<Vec<&'static Table>, String> {
    let all = || Service::ALL.iter().flat_map(|service| service.tables()).copied();
    let tables: Vec<_> = all().filter(|table| table.type_name == type_name).collect();
    if tables.is_empty() {
        return Err(unknown("message", type_name, all().map(|table| table.type_name)));
    }
    Ok(tables)
}

fn drop_rule(words: &[String], names: &Names) -> Result<DropRule, String> {
    let given = Arguments::parse("drop", "TYPE [--from USER] [--to USER] [--count N|all]", words)?;
    let user = |option| given.value(option).map(|name| names.user(name)).transpose();
    Ok(DropRule {
        type_name: tables_named(given.plain[0])?[0].type_name,
        from: user("--from")?,
        to: user("--to")?,
        count: match given.value("--count").unwrap_or("1") {
            "all" => u64::MAX,
            count => count
                .parse()
                .ok()
                .filter(|&count| count > 0)
                .ok_or("`--count` is a number from 1, or `all`")?,
        },
    })
}
