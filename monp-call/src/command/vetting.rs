//! What is refused before any machine sees it.

use crate::call::{Kind, Target};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, require};
use crate::command::{Command, LONGEST_LOCATION, Verb};
use crate::profile::LONGEST_ID;
use crate::service::Service;

pub(crate) fn vet(command: &Command, cx: &Context) -> Result<(), Refusal> {
    vet_service(command)?;
    vet_target(command, cx)?;
    vet_options(command)?;
    vet_ids(command)
}

fn vet_service(command: &Command) -> Result<(), Refusal> {
    let verb = &command.verb;
    let service = command.service;
    require(service.is_compiled(), Refusal::NoService(service))?;
    let has_verb = match service {
        Service::Mcptt => !verb.is_for_short_data() && !verb.is_for_video(),
        Service::Mcvideo => !verb.is_for_short_data() && !matches!(verb, Verb::Floor(_)),
        Service::Mcdata => verb.is_for_short_data() || verb.is_for_alerts(),
    };
    require(has_verb, Refusal::NotInService(service))
}

fn vet_target(command: &Command, cx: &Context) -> Result<(), Refusal> {
    let verb = &command.verb;
    match &command.target {
        Target::Group(id) => {
            require(cx.own_group(id).is_some(), Refusal::NotAMember)?;
            let is_for_users = verb.is_for_video() || *verb == Verb::Media;
            valid_if(!is_for_users, "that is for a user, not a group")
        }
        Target::User(id) => {
            require(!cx.is_me(id), Refusal::Oneself)?;
            let is_for_groups =
                verb.is_for_alerts() || matches!(verb, Verb::Broadcast | Verb::Status(_));
            valid_if(!is_for_groups, "that is for a group, not a user")
        }
    }
}

fn vet_options(command: &Command) -> Result<(), Refusal> {
    use Verb::{Accept, Alert, Call, Locate, Pull, Push, Reject, Release, RemotePush, Upgrade};
    let Command { verb, target, options, .. } = command;
    let is_group = target.is_group();

    #[cfg(feature = "mcdata")]
    if options.labels != Default::default() {
        valid_if(verb.sends_a_message(), "that option is for a message")?;
    }
    if options.priority.is_some() {
        valid_if(matches!(verb, Call | Upgrade), "only a call has a priority")?;
    }
    if options.priority == Some(Kind::ImminentPeril) {
        valid_if(is_group, "imminent peril is for a group call")?;
    }
    if options.is_manual {
        let calls_a_user = !is_group && matches!(verb, Call | Pull | Push);
        valid_if(calls_a_user, "manual is for a call to a user")?;
    }
    if options.wants_confirmation {
        valid_if(is_group && *verb == Call, "confirm is for a call to a group")?;
    }
    if options.broadcast.is_some() {
        let has_use = is_group && matches!(verb, Accept | Reject | Release | Verb::Floor(_));
        valid_if(
            has_use,
            "only an answer, a release or a command of the floor can be for a broadcast, in a group",
        )?;
    }
    if let Some(location) = &options.location {
        let has_use = sends_a_private_setup(command) || matches!(verb, Alert | Locate);
        valid_if(has_use, "a location is for an alert or a call to a user")?;
        let fits = (1..=LONGEST_LOCATION).contains(&location.len());
        valid_if(fits, "a location has 1 to 32,000 octets")?;
    }
    if options.reason.is_some() {
        valid_if(!is_group && *verb == Reject, "a reason is for rejecting a user's call")?;
    }
    if options.watcher.is_some() {
        valid_if(*verb == Push, "only a push can notify a third user")?;
    }
    if options.source.is_some() {
        valid_if(matches!(verb, RemotePush(_)), "only a remote push has a source")?;
    }
    if options.reports.is_some() {
        valid_if(verb.sends_a_message(), "only a message has reports")?;
    }
    Ok(())
}

fn vet_ids(command: &Command) -> Result<(), Refusal> {
    let Command { verb, target, options, .. } = command;
    // A user who called first may have a longer ID, and can still be answered.
    let is_limited = sends_a_private_setup(command) || verb.is_for_video();
    let longest = if is_limited { LONGEST_ID } else { usize::MAX };
    let recipient = match verb {
        Verb::RemotePush(recipient) => Some(recipient),
        _ => None,
    };
    let targets = [Some(target), recipient, options.watcher.as_ref(), options.source.as_ref()];
    for target in targets.into_iter().flatten() {
        valid_if((1..=longest).contains(&target.id().len()), "an ID has 1 to 1,024 octets")?;
    }
    Ok(())
}

fn sends_a_private_setup(command: &Command) -> bool {
    !command.target.is_group()
        && matches!(command.verb, Verb::Call | Verb::Upgrade | Verb::Pull | Verb::Push)
}

fn valid_if(condition: bool, why: &'static str) -> Result<(), Refusal> {
    require(condition, Refusal::Invalid(why))
}
