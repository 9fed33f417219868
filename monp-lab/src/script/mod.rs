//! The script: a time, and then a user's command or a change to the network.

mod arguments;
mod order;

use std::collections::HashSet;
use std::time::Duration;

use monp_call::Target;
use monp_net::Service;
use serde_json::Value;

use crate::limits;
use crate::team::{Team, Vocabulary};
use crate::words::{parse_duration, unknown};
use arguments::Arguments;
pub(crate) use order::SERVICES;
pub use order::{Order, VERBS, Verb};

pub(crate) const NETWORK_WORDS: [&str; 4] = ["drop", "away", "back", "inject"];

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) at: Duration,
    pub(crate) action: Action,
}

/// Users are given by their place in the file.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Order(usize, Box<Order>),
    Drop(DropRule, String),
    Range { user: usize, is_away: bool },
    Inject(usize, Injected),
}

#[derive(Clone, Debug)]
pub(crate) struct Injected {
    pub(crate) octets: Vec<u8>,
    /// Whether its JSON names a dialect. Otherwise it is the standard's, whatever the team speaks.
    pub(crate) is_in_dialect: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DropRule {
    pub(crate) type_name: &'static str,
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(crate) count: u64,
}

/// The lines in the order of their times, or the index of a bad one and what is wrong with it.
pub(crate) fn parse(
    text: &str,
    team: &Team,
    vocabulary: Vocabulary<'_>,
) -> Result<Vec<Line>, (usize, String)> {
    let mut parser = Parser { team, vocabulary, injected: HashSet::new() };
    let mut lines = Vec::new();
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        } else if lines.len() == limits::SCRIPT_LINES {
            return Err((index, "a script has at most 100,000 lines".into()));
        }
        lines.push(parser.line(line).map_err(|why| (index, why))?);
    }
    lines.sort_by_key(|line| line.at);
    Ok(lines)
}

pub(crate) fn split(line: &str) -> Result<Vec<String>, String> {
    shlex::split(line)
        .ok_or_else(|| "a quote is not closed; write an apostrophe inside \"..\"".into())
}

struct Parser<'p> {
    team: &'p Team,
    vocabulary: Vocabulary<'p>,
    /// The texts in injected messages. A user who is named there can be a target, by ID.
    injected: HashSet<String>,
}

impl Parser<'_> {
    fn line(&mut self, line: &str) -> Result<Line, String> {
        let (time, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let at = parse_duration(time)
            .map_err(|why| format!("a line starts with its time, and {why}"))?;
        if at > limits::TIME {
            return Err(format!("a script lasts at most {} days", limits::DAYS));
        }
        let is_inject = rest.split_whitespace().next() == Some("inject");
        let (head, json) =
            rest.split_at(rest.find('{').filter(|_| is_inject).unwrap_or(rest.len()));
        let words = split(head)?;
        let team = self.team;
        let action = match (words.first().map(String::as_str), words.get(1..).unwrap_or_default()) {
            (None, _) => return Err("a user and a command must follow the time".into()),
            (Some("drop"), rest) => Action::Drop(drop_rule(rest, team)?, words.join(" ")),
            (Some(word @ ("away" | "back")), rest) => {
                let user = team.index_of(Arguments::parse(word, "USER", rest)?.plain[0])?;
                Action::Range { user, is_away: word == "away" }
            }
            (Some("inject"), [user]) if !json.is_empty() => {
                Action::Inject(team.index_of(user)?, self.message(json)?)
            }
            (Some("inject"), _) => return Err("write `inject USER JSON`".into()),
            (Some(name), rest) => {
                let users = team.users.iter().map(|user| user.name.as_str());
                let user = team
                    .index_of(name)
                    .map_err(|_| unknown("user", name, users.chain(NETWORK_WORDS)))?;
                let stranger = |id: &str| self.injected.contains(id).then(|| Target::user(id));
                Action::Order(user, Order::parse(rest, team, &stranger)?.into())
            }
        };
        Ok(Line { at, action })
    }

    fn message(&mut self, text: &str) -> Result<Injected, String> {
        if text.len() > 1 << 20 {
            return Err("a message has at most 1 MiB of JSON".into());
        }
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        let value = values.next().transpose().map_err(|error| {
            format!("bad JSON: {error}. If it has backslashes, put the script between ''' and '''")
        })?;
        let (json, rest) = text.split_at(values.byte_offset());
        if !rest.trim_start().starts_with('#') && !rest.is_empty() {
            return Err("only a comment may follow the JSON".into());
        }
        let fields = value.iter().filter_map(Value::as_object).flat_map(|it| it.values());
        self.injected.extend(
            fields.filter_map(Value::as_str).filter(|it| it.contains(':')).map(String::from),
        );
        let is_in_dialect = value.is_some_and(|message| message["dialect"].is_string());
        Ok(Injected { octets: (self.vocabulary.encode)(json)?, is_in_dialect })
    }
}

fn drop_rule(words: &[String], team: &Team) -> Result<DropRule, String> {
    let given = Arguments::parse("drop", "TYPE [--from USER] [--to USER] [--count N|all]", words)?;
    let types =
        || Service::ALL.iter().flat_map(|service| service.tables()).map(|table| table.type_name);
    let type_name = types().find(|name| *name == given.plain[0]);
    let user = |option| given.value(option).map(|name| team.index_of(name)).transpose();
    Ok(DropRule {
        type_name: type_name.ok_or_else(|| unknown("message", given.plain[0], types()))?,
        from: user("--from")?,
        to: user("--to")?,
        count: match given.value("--count").unwrap_or("1") {
            "all" => u64::MAX,
            count => count
                .parse()
                .ok()
                .filter(|&it| it > 0)
                .ok_or("`--count` is a number from 1, or `all`")?,
        },
    })
}
