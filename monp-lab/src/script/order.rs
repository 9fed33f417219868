//! A user's command, as a script or a prompt has it.

use monp_call::{Command, Octets, Reports, Service, Target};

use super::arguments::Arguments;
use crate::team::{Team, reason};
use crate::words::unknown;

pub(crate) const SERVICES: [Service; 3] = [Service::Mcptt, Service::Mcvideo, Service::Mcdata];

/// A command's word, what may follow it beside `--service`, and what it does.
#[derive(Clone, Copy, Debug)]
pub struct Verb(pub &'static str, pub &'static str, pub &'static str);

/// Every command.
#[rustfmt::skip]
pub const VERBS: &[Verb] = &[
    Verb("call", "TARGET [--emergency | --imminent-peril] [--manual] [--confirm]", "call a user or a group, or join"),
    Verb("broadcast", "GROUP", "start a broadcast call"),
    Verb("accept", "TARGET [--broadcast]", "answer a call"),
    Verb("reject", "TARGET [--broadcast] [--reason NAME]", "refuse a call"),
    Verb("release", "TARGET [--broadcast]", "leave a call, or withdraw it"),
    Verb("upgrade", "TARGET --emergency | --imminent-peril", "raise a call's type"),
    Verb("downgrade", "TARGET", "make a call an ordinary one again"),
    Verb("alert", "GROUP [--location TEXT]", "raise an emergency alert"),
    Verb("locate", "GROUP [--location TEXT]", "change an alert's location"),
    Verb("cancel-alert", "GROUP", "end an alert"),
    Verb("media", "USER", "say that RTP has come from a user"),
    Verb("pull", "USER [--manual]", "ask for a user's video"),
    Verb("push", "USER [--manual] [--notify USER]", "send video to a user"),
    Verb("remote-push", "USER TARGET [--source TARGET]", "ask a user to push video"),
    Verb("text", "TARGET WORDS.. [--notify delivery|read|both]", "send a text"),
    Verb("reply", "TARGET WORDS.. [--notify delivery|read|both]", "answer the newest message"),
    Verb("status", "GROUP ID [--notify delivery|read|both]", "share a status"),
    Verb("read", "TARGET", "mark the messages there as read"),
];

/// A command, and the words that it was given in.
#[derive(Clone, Debug)]
pub struct Order {
    /// What the client is given.
    pub command: Command,
    /// The words, with one space between them.
    pub words: String,
}

impl Order {
    pub(crate) fn parse(
        words: &[String],
        team: &Team,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Self, String> {
        let (verb, rest) = words.split_first().ok_or("a command must follow the user")?;
        let usage = VERBS.iter().find(|it| it.0 == verb).map(|it| it.1);
        let usage = usage.ok_or_else(|| unknown("command", verb, VERBS.iter().map(|it| it.0)))?;
        let given = Arguments::parse(verb, &format!("{usage} [--service NAME]"), rest)?;
        match ["--emergency", "--imminent-peril"].map(|it| given.value(it).is_some()) {
            [true, true] => return Err("choose `--emergency` or `--imminent-peril`".into()),
            [false, false] if verb == "upgrade" => return Err(format!("write `{verb} {usage}`")),
            _ => {}
        }
        let service = match given.value("--service") {
            Some(name) => {
                choose("service", name, SERVICES.map(|service| (service.name(), service)))?
            }
            None => service_of(verb),
        };
        let find = |word: &str| {
            let found = find_in_team(word, service, team).or_else(|| stranger(word));
            found.ok_or_else(|| unknown("group or user", word, team.names()))
        };

        let (target, more) = (find(given.plain[0])?, &given.plain[1..]);
        let mut command = match verb.as_str() {
            "call" => Command::call(target),
            "broadcast" => Command::broadcast(target),
            "accept" => Command::accept(target),
            "reject" => Command::reject(target),
            "release" => Command::release(target),
            "upgrade" => Command::upgrade(target),
            "downgrade" => Command::downgrade(target),
            "alert" => Command::alert(target),
            "locate" => Command::locate(target),
            "cancel-alert" => Command::cancel_alert(target),
            "media" => Command::media(target),
            "pull" => Command::pull(target),
            "push" => Command::push(target),
            "remote-push" => Command::remote_push(target, find(more[0])?),
            "text" => Command::text(target, more.join(" ")),
            "reply" => Command::reply(target, more.join(" ")),
            "status" => {
                Command::status(target, more[0].parse().or(Err("a status's ID is a number"))?)
            }
            _ => Command::read(target),
        };
        for (option, value) in given.options() {
            command = match option {
                "--emergency" => command.emergency(),
                "--imminent-peril" => command.imminent_peril(),
                "--manual" => command.manual(),
                "--confirm" => command.confirm(),
                "--broadcast" => command.of_broadcast(),
                "--location" => command.location(value),
                "--reason" => command.reason(reason(value)?),
                "--source" => command.source(find(value)?),
                "--notify" if verb == "push" => command.notify(find(value)?),
                "--notify" => {
                    let reports = [
                        ("delivery", Reports::Delivery),
                        ("read", Reports::Read),
                        ("both", Reports::Both),
                    ];
                    command.reports(choose("report", value, reports)?)
                }
                _ => command.service(service),
            };
        }
        Ok(Self { command, words: words.join(" ") })
    }
}

/// The service of a command that names none.
fn service_of(verb: &str) -> Service {
    match verb {
        "pull" | "push" | "remote-push" => Service::Mcvideo,
        "text" | "reply" | "status" | "read" => Service::Mcdata,
        _ => Service::Mcptt,
    }
}

/// The ID in a service of the group or user that has this name, or this ID.
fn find_in_team(word: &str, service: Service, team: &Team) -> Option<Target> {
    let hex = word.strip_prefix("0x").and_then(Octets::from_hex);
    let octets = hex.as_deref().unwrap_or(word.as_bytes());
    let ids =
        [Target::user(word), Target::group(word), Target::user(octets), Target::group(octets)];
    let by_id = || ids.iter().find_map(|id| team.names.find(id));
    let index = team.names.by_name.get(word).copied().or_else(by_id)?;
    Some(match team.users.get(index) {
        Some(user) => user.profile.id_in(service).clone().into(),
        None => team.names.all[index].1.clone(),
    })
}

fn choose<T: Copy>(thing: &str, word: &str, choices: [(&str, T); 3]) -> Result<T, String> {
    let chosen = choices.iter().find(|it| it.0 == word).map(|it| it.1);
    chosen.ok_or_else(|| unknown(thing, word, choices.map(|it| it.0)))
}
