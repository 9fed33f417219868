//! A user's command, as a script or a prompt has it.

use monp_call::{Command, Reason, Reports, Service, Target};

use super::arguments::Arguments;
use crate::names::{Names, SERVICES};
use crate::suggestion::unknown;

const REASONS: [(&str, Reason); 5] = [
    ("reject", Reason::Reject),
    ("media_failure", Reason::MediaFailure),
    ("busy", Reason::Busy),
    ("e2e_security_context_failure", Reason::E2eSecurityContextFailure),
    ("failed", Reason::Failed),
];

/// A command, as help shows it.
#[derive(Clone, Copy, Debug)]
pub struct Verb {
    /// Its first word.
    pub word: &'static str,
    /// What may follow that, beside `--service`.
    pub usage: &'static str,
    /// What it does.
    pub effect: &'static str,
}

/// Every command.
#[rustfmt::skip]
pub const VERBS: &[Verb] = &[
    Verb { word: "call", usage: "TARGET [--emergency | --imminent-peril] [--manual] [--confirm]", effect: "call a user or a group, or join" },
    Verb { word: "broadcast", usage: "GROUP", effect: "start a broadcast call" },
    Verb { word: "accept", usage: "TARGET [--broadcast]", effect: "answer a call" },
    Verb { word: "reject", usage: "TARGET [--broadcast] [--reason NAME]", effect: "refuse a call" },
    Verb { word: "release", usage: "TARGET [--broadcast]", effect: "leave a call, or withdraw it" },
    Verb { word: "upgrade", usage: "TARGET --emergency | --imminent-peril", effect: "raise a call's type" },
    Verb { word: "downgrade", usage: "TARGET", effect: "make a call an ordinary one again" },
    Verb { word: "alert", usage: "GROUP [--location TEXT]", effect: "raise an emergency alert" },
    Verb { word: "locate", usage: "GROUP [--location TEXT]", effect: "change an alert's location" },
    Verb { word: "cancel-alert", usage: "GROUP", effect: "end an alert" },
    Verb { word: "media", usage: "USER", effect: "say that RTP has come from a user" },
    Verb { word: "pull", usage: "USER [--manual]", effect: "ask for a user's video" },
    Verb { word: "push", usage: "USER [--manual] [--notify USER]", effect: "send video to a user" },
    Verb { word: "remote-push", usage: "USER TARGET [--source TARGET]", effect: "ask a user to push video" },
    Verb { word: "text", usage: "TARGET WORDS.. [--notify delivery|read|both]", effect: "send a text" },
    Verb { word: "reply", usage: "TARGET WORDS.. [--notify delivery|read|both]", effect: "answer the newest message" },
    Verb { word: "status", usage: "GROUP ID [--notify delivery|read|both]", effect: "share a status" },
    Verb { word: "read", usage: "TARGET", effect: "mark the messages there as read" },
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
        names: &Names,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Self, String> {
        let (verb, rest) = words.split_first().ok_or("a command must follow the user")?;
        let usage = VERBS.iter().find(|known| known.word == verb).map(|known| known.usage);
        let usage =
            usage.ok_or_else(|| unknown("command", verb, VERBS.iter().map(|known| known.word)))?;
        let given = Arguments::parse(verb, &format!("{usage} [--service NAME]"), rest)?;
        match ["--emergency", "--imminent-peril"].map(|flag| given.value(flag).is_some()) {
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
            let member = names.meant_by(word).map(|index| names.members[index].id_in(service));
            member.or_else(|| stranger(word)).ok_or_else(|| names.unknown(word))
        };

        let target = find(given.plain[0])?;
        let more = &given.plain[1..];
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

pub(crate) fn reason(name: &str) -> Result<Reason, String> {
    choose("reason", name, REASONS)
}

fn choose<T: Copy, const N: usize>(
    thing: &str,
    word: &str,
    choices: [(&str, T); N],
) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice);
    chosen.ok_or_else(|| unknown(thing, word, choices.map(|(name, _)| name)))
}
