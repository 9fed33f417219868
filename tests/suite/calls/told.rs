//! What the application is told of a call, and what it may say.

use std::time::Duration;

use monp_call::mcdata::{Payload, PayloadContentType};
use monp_call::{
    Call, CallId, Cause, Client, Command, Event, Kind, Negotiator, Now, Output, Profile, Purpose,
    Reason, Sdp, Service, Target,
};

use super::lossless::{fire, play, team_with};
use super::random_team::{GROUPS, RandomTeam, user};

#[test]
fn a_private_upgrade_tells_who_and_where() {
    let mut team = team_with(|settings| settings.call_id = Some(9));
    play(&mut team, 0, Command::call(user(1)));
    let events = play(&mut team, 1, Command::upgrade(user(0)).location("roof")).told_to(0);
    let [Event::KindChanged { raised_by, location, .. }, changed] = &events[..] else {
        panic!("{events:?}")
    };
    assert_eq!(*raised_by, Some("sip:1".into()));
    assert_eq!(*location, Some("roof".into()));
    let Event::ChangeMedia { call_id, originator, .. } = changed else { panic!("{changed:?}") };
    assert_eq!(*call_id, CallId(9));
    assert_eq!(*originator, "sip:0");
}

#[test]
fn who_joins_an_emergency_is_told_who_raised_it() {
    let mut team = team_with(|_| ());
    play(&mut team, 0, Command::call(fire()));
    let events = play(&mut team, 1, Command::upgrade(fire())).told_to(0);
    assert!(
        matches!(&events[..], [Event::KindChanged { raised_by: Some(by), .. }] if by == "sip:1")
    );
    play(&mut team, 0, Command::release(fire()));
    let events = play(&mut team, 0, Command::call(fire())).told_to(0);
    let Event::Connected { originator, raised_by, .. } = &events[0] else { panic!("{events:?}") };
    assert_eq!(*originator, "sip:0");
    assert_eq!(*raised_by, Some("sip:1".into()));
}

#[test]
fn an_emergency_that_ended_meanwhile_does_not_come_back() {
    for raise in [Command::call(fire()).emergency(), Command::call(fire()).imminent_peril()] {
        let mut team = team_with(|_| ());
        play(&mut team, 0, raise);
        play(&mut team, 1, Command::release(fire()));
        play(&mut team, 0, Command::downgrade(fire()));
        let events = play(&mut team, 1, Command::call(fire())).told_to(1);
        assert!(matches!(events[0], Event::Connected { kind: Kind::Basic, .. }), "{events:?}");
    }
}

/// User 1 has left a call, whose raised kind has timed out since. No announcement has said so yet.
fn team_after_a_time_limit(raise: Command) -> RandomTeam {
    let mut team = team_with(|settings| {
        settings.emergency_timeout = Duration::from_secs(3);
        settings.imminent_peril_timeout = Duration::from_secs(3);
    });
    play(&mut team, 0, raise);
    play(&mut team, 1, Command::release(fire()));
    team.run_for(Duration::from_secs(3));
    team
}

#[test]
fn who_rejoins_after_the_time_limit_is_told_of_a_basic_call() {
    for raise in [Command::call(fire()).emergency(), Command::call(fire()).imminent_peril()] {
        let mut team = team_after_a_time_limit(raise);
        let events = play(&mut team, 1, Command::call(fire())).told_to(1);
        let [Event::Connected { kind, raised_by, .. }, Event::StartMedia { .. }] = &events[..]
        else {
            panic!("{events:?}")
        };
        assert_eq!(*kind, Kind::Basic);
        assert_eq!(*raised_by, None);
    }
}

#[test]
fn an_emergency_that_has_timed_out_does_not_swallow_a_new_one() {
    for (rejoin, kind) in [
        (Command::call(fire()).emergency(), Kind::Emergency),
        (Command::call(fire()).imminent_peril(), Kind::ImminentPeril),
    ] {
        let mut team = team_after_a_time_limit(Command::call(fire()).emergency());
        play(&mut team, 1, rejoin);
        for client in &team.clients {
            assert_eq!(client.calls()[0].kind, kind);
        }
    }
}

#[test]
fn a_call_without_room_is_told_once_for_each_kind() {
    let mut team = team_with(|settings| settings.max_group_calls = 1);
    let medic = Target::group(GROUPS[1]);
    play(&mut team, 1, Command::call(fire()));
    play(&mut team, 0, Command::release(fire()));
    team.events.clear();
    team.command(0, Command::call(&medic));
    team.run_for(Duration::from_secs(60));
    team.command(0, Command::upgrade(&medic));
    team.run_for(Duration::from_secs(60));
    let missed = team.events.iter().filter_map(|told| match told {
        (1, Event::NotJoined { kind, reason: Reason::Busy, .. }) => Some(*kind),
        _ => None,
    });
    assert_eq!(missed.collect::<Vec<_>>(), [Kind::Basic, Kind::Emergency]);
}

struct NoGroups;

impl Negotiator for NoGroups {
    fn judge(&mut self, _: &Call, _: Kind, sdp: &Sdp<'_>) -> Result<(), Reason> {
        assert!(sdp.starts_with(b"v=0"));
        Err(Reason::MediaFailure)
    }
}

#[test]
fn a_groups_call_whose_sdp_is_refused_never_starts_media() {
    let mut team = team_with(|_| ());
    team.clients[1].set_negotiator(NoGroups);
    for command in [Command::call(fire()), Command::broadcast(fire())] {
        let events = play(&mut team, 0, command).told_to(1);
        assert!(matches!(events[..], [Event::NotJoined { reason: Reason::MediaFailure, .. }]));
    }
    let events = play(&mut team, 1, Command::call(fire())).told_to(1);
    assert!(matches!(events[..], [_, Event::Ended { cause: Cause::MediaRefused, .. }]));
    let now = team.time();
    assert!(team.clients[1].command(now, Command::call(fire())).is_err());
    assert_eq!(team.clients[1].calls(), []);
}

#[test]
fn a_rejection_can_give_its_reason() {
    let mut team = team_with(|_| ());
    play(&mut team, 0, Command::call(user(1)).manual());
    let events = play(&mut team, 1, Command::reject(user(0)).reason(Reason::Busy)).told_to(0);
    assert!(matches!(events[..], [Event::Ended { cause: Cause::Rejected(Reason::Busy), .. }]));
}

#[test]
fn an_unknown_status_hides_only_itself() {
    let mut team = team_with(|_| ());
    let status = |id: &'static str| Payload::new(PayloadContentType::EnhancedStatus, id);
    let mut shown = |payloads: Vec<Payload<'_>>| {
        let mut events = play(&mut team, 0, Command::data(user(1), payloads)).told_to(1);
        match events.pop()? {
            Event::Message { status, .. } => Some(status),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(shown(vec![status("4")]), None);
    assert_eq!(shown(vec![status("4"), Payload::text("evacuate")]), Some(None));
    assert_eq!(shown(vec![status("4"), status("1")]), Some(Some("On scene".into())));
}

const START: Now = Now::new(Duration::ZERO, Duration::ZERO);

fn alone() -> Client {
    let profile = Profile::new("sip:0", [192, 0, 2, 1]).group(GROUPS[0], [233, 252, 0, 1]);
    Client::new(profile, 0).unwrap()
}

#[test]
fn a_secured_message_is_handed_over() {
    let mut client = alone();
    client.receive(START, &[0x15, 0x47, 1, 2, 3]).unwrap();
    let Some(Output::Event(Event::Secured { message, .. })) = client.poll() else { panic!() };
    assert_eq!(message.message_type, 0x47);
    assert_eq!(message.body[..], [1, 2, 3]);
}

#[test]
fn each_datagram_says_what_its_priority_depends_on() {
    use Purpose::{Alert, ShortData};
    for (command, service, purpose) in [
        (Command::call(fire()), Service::Mcptt, Purpose::Call(Kind::Basic)),
        (
            Command::call(fire()).imminent_peril(),
            Service::Mcptt,
            Purpose::Call(Kind::ImminentPeril),
        ),
        (Command::call(user(1)).emergency(), Service::Mcptt, Purpose::Call(Kind::Emergency)),
        (Command::broadcast(fire()), Service::Mcptt, Purpose::Call(Kind::Broadcast)),
        (Command::pull(user(1)), Service::Mcvideo, Purpose::Call(Kind::Pull)),
        (Command::alert(fire()).service(Service::Mcdata), Service::Mcdata, Alert),
        (Command::text(fire(), "hello"), Service::Mcdata, ShortData),
    ] {
        let mut client = alone();
        client.command(START, command).unwrap();
        client.tick(Now::new(Duration::from_secs(5), Duration::ZERO));
        let sent = std::iter::from_fn(|| client.poll()).filter_map(|output| match output {
            Output::Send(transmit) => Some((transmit.service, transmit.purpose)),
            _ => None,
        });
        let sent: Vec<_> = sent.collect();
        assert!(sent.len() > 1 && sent.iter().all(|&one| one == (service, purpose)), "{sent:?}");
    }
}
