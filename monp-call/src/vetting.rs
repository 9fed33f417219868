//! What is refused before any machine sees it.

use crate::call::Kind;
use crate::command::{Command, LONGEST_LOCATION, Verb};
use crate::context::Context;
use crate::profile::LONGEST_ID;
use crate::refusal::{Refusal, require};
use crate::service::Service;
use crate::target::Target;

pub(crate) fn vet(command: &Command, cx: &Context) -> Result<(), Refusal> {
    use Verb::{Accept, Alert, Broadcast, Call, Locate, Media, Pull, Push, Reject, Release};
    let Command { verb, target, service, options } = command;
    require(service.is_compiled(), Refusal::NoService(*service))?;
    let is_data = match verb {
        Verb::Text(_) | Verb::Reply(_) | Verb::Status(_) | Verb::Read => true,
        #[cfg(feature = "mcdata")]
        Verb::Data(_) | Verb::ReadOne(_) => true,
        _ => false,
    };
    let is_alert = verb.is_for_alerts();
    let is_video = matches!(verb, Pull | Push | Verb::RemotePush(_));
    let has_verb = match service {
        Service::Mcptt => !is_data && !is_video,
        Service::Mcvideo => !is_data,
        Service::Mcdata => is_data || is_alert,
    };
    require(has_verb, Refusal::NotInService(*service))?;

    let is_group = matches!(target, Target::Group(_));
    match target {
        Target::Group(id) => require(cx.own_group(id).is_some(), Refusal::NotAMember)?,
        Target::User(id) => require(!cx.is_me(id), Refusal::Oneself)?,
    }
    let is_for_groups = is_alert || matches!(verb, Broadcast | Verb::Status(_));
    let is_private_setup = !is_group && matches!(verb, Call | Verb::Upgrade | Pull | Push);
    let recipient = if let Verb::RemotePush(recipient) = verb { Some(recipient) } else { None };
    let mut ids = [Some(target), recipient, options.watcher.as_ref(), options.source.as_ref()]
        .into_iter()
        .flatten();
    let sends_data = is_data && !matches!(verb, Verb::Read);
    #[cfg(feature = "mcdata")]
    require(
        sends_data || options.labels == Default::default(),
        Refusal::Invalid("that option is for a message"),
    )?;
    [
        (is_for_groups && !is_group, "that is for a group, not a user"),
        ((is_video || *verb == Media) && is_group, "that is for a user, not a group"),
        (
            options.priority.is_some() && !matches!(verb, Call | Verb::Upgrade),
            "only a call has a priority",
        ),
        (
            options.priority == Some(Kind::ImminentPeril) && !is_group,
            "imminent peril is for a group call",
        ),
        (
            options.is_manual && (is_group || !matches!(verb, Call | Pull | Push)),
            "manual is for a call to a user",
        ),
        (
            options.wants_confirmation && !(is_group && *verb == Call),
            "confirm is for a call to a group",
        ),
        (
            options.broadcast.is_some() && !(is_group && matches!(verb, Accept | Reject | Release)),
            "a broadcast can only be accepted, rejected or released, in a group",
        ),
        (
            options.location.is_some() && !(is_private_setup || matches!(verb, Alert | Locate)),
            "a location is for an alert or a call to a user",
        ),
        (
            options
                .location
                .as_ref()
                .is_some_and(|location| !(1..=LONGEST_LOCATION).contains(&location.len())),
            "a location has 1 to 32,000 octets",
        ),
        (
            options.reason.is_some() && (is_group || *verb != Reject),
            "a reason is for rejecting a user's call",
        ),
        (options.watcher.is_some() && *verb != Push, "only a push can notify a third user"),
        (options.source.is_some() && recipient.is_none(), "only a remote push has a source"),
        (options.reports.is_some() && !sends_data, "only a message has reports"),
        // A user who called first may have a longer ID, and can still be answered.
        (
            ids.any(|named| {
                named.id().is_empty()
                    || (named.id().len() > LONGEST_ID && (is_private_setup || is_video))
            }),
            "an ID has 1 to 1,024 octets",
        ),
    ]
    .into_iter()
    .try_for_each(|(is_wrong, why)| require(!is_wrong, Refusal::Invalid(why)))
}
