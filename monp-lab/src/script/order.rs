//! A user's command, as a script or a prompt has it.

use monp_call::{Command, Service, Target};

use super::arguments::Arguments;
use super::verb::{VERBS, VerbKind};
use crate::team::Roster;
use crate::words::{keywords, unknown};

/// Finds the group or user that a word means.
type Find<'f> = &'f dyn Fn(&str) -> Result<Target, String>;

/// A command, and the words that it was given in.
#[derive(Clone, Debug)]
pub struct Order {
    /// What the client is given.
    pub command: Command,
    /// The words, with one space between them.
    pub words: String,
    pub(crate) service: Service,
}

impl Order {
    pub(crate) fn parse(
        words: &[String],
        roster: &Roster,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Self, String> {
        let (word, rest) = words.split_first().ok_or("a command must follow the user")?;
        let Some(verb) = VerbKind::named(word) else {
            return Err(unknown("command", word, VERBS.iter().map(|verb| verb.word)));
        };
        let usage = verb.usage();
        let given = Arguments::parse(word, &format!("{usage} [--service NAME]"), rest)?;

        let is_emergency = given.has("--emergency");
        let is_imminent_peril = given.has("--imminent-peril");
        if is_emergency && is_imminent_peril {
            return Err("choose `--emergency` or `--imminent-peril`".into());
        }
        if verb == VerbKind::Upgrade && !is_emergency && !is_imminent_peril {
            return Err(format!("write `{word} {usage}`"));
        }

        let service = match given.value("--service") {
            Some(name) => keywords::service(name)?,
            None => verb.default_service(),
        };
        let find = |word: &str| match roster.meant_by(word) {
            Some(index) => Ok(roster.members[index].id_in(service)),
            None => stranger(word).ok_or_else(|| roster.unknown(word)),
        };
        let mut command = without_options(verb, &given.plain, &find)?;
        for (option, value) in given.options() {
            command = match option {
                "--emergency" => command.emergency(),
                "--imminent-peril" => command.imminent_peril(),
                "--manual" => command.manual(),
                "--confirm" => command.confirm(),
                "--broadcast" => command.of_broadcast(),
                "--location" => command.location(value),
                "--reason" => command.reason(keywords::reason(value)?),
                "--source" => command.source(find(value)?),
                "--notify" if verb == VerbKind::Push => command.notify(find(value)?),
                "--notify" => command.reports(keywords::reports(value)?),
                "--service" => command.service(service),
                _ => return Err(unknown("option", option, [])),
            };
        }
        Ok(Self { command, words: words.join(" "), service })
    }
}

/// `plain` has as many words as the verb's usage asks for.
fn without_options(verb: VerbKind, plain: &[&str], find: Find<'_>) -> Result<Command, String> {
    let target = find(plain[0])?;
    let rest = &plain[1..];
    Ok(match verb {
        VerbKind::Call => Command::call(target),
        VerbKind::Broadcast => Command::broadcast(target),
        VerbKind::Accept => Command::accept(target),
        VerbKind::Reject => Command::reject(target),
        VerbKind::Release => Command::release(target),
        VerbKind::Talk => Command::talk(target),
        VerbKind::Over => Command::over(target),
        VerbKind::Position => Command::position(target),
        VerbKind::Upgrade => Command::upgrade(target),
        VerbKind::Downgrade => Command::downgrade(target),
        VerbKind::Alert => Command::alert(target),
        VerbKind::Locate => Command::locate(target),
        VerbKind::CancelAlert => Command::cancel_alert(target),
        VerbKind::Media => Command::media(target),
        VerbKind::Pull => Command::pull(target),
        VerbKind::Push => Command::push(target),
        VerbKind::RemotePush => Command::remote_push(target, find(rest[0])?),
        VerbKind::Text => Command::text(target, rest.join(" ")),
        VerbKind::Reply => Command::reply(target, rest.join(" ")),
        VerbKind::Status => {
            let id = rest[0].parse().map_err(|_| "a status's ID is a number")?;
            Command::status(target, id)
        }
        VerbKind::Read => Command::read(target),
    })
}
