//! Commands that the settings forbid, or that make no sense.

use monp_call::mcdata::{ApplicationId, Payload, Uuid};
use monp_call::{Command, Obstacle, Refusal, Reports, Service, Target};

use super::lossless::{fire, play, team_with};
use super::random_team::user;

#[test]
fn each_permission_refuses_its_command() {
    let call = || Command::call(fire());
    let upgrade = || Command::upgrade(fire());
    let private = || Command::call(user(1));
    for (setting, first, command) in [
        ("may_emergency_call", None, call().emergency()),
        ("group_allows_emergency", None, call().emergency()),
        ("may_imminent_peril_call", None, call().imminent_peril()),
        ("group_allows_imminent_peril", None, call().imminent_peril()),
        ("may_upgrade_emergency", Some((1, call())), upgrade().emergency()),
        ("may_upgrade_imminent_peril", Some((1, call())), upgrade().imminent_peril()),
        ("may_cancel_emergency", Some((1, call().emergency())), Command::downgrade(fire())),
        (
            "may_cancel_imminent_peril",
            Some((1, call().imminent_peril())),
            Command::downgrade(fire()),
        ),
        ("may_alert", None, Command::alert(fire())),
        ("group_allows_alert", None, Command::alert(fire())),
        ("may_cancel_alert", Some((0, Command::alert(fire()))), Command::cancel_alert(fire())),
        ("may_private_call", None, private()),
        ("may_manual", None, private().manual()),
        ("may_private_emergency", None, private().emergency()),
        ("may_private_emergency", Some((0, private())), Command::upgrade(user(1)).emergency()),
        (
            "may_cancel_private_emergency",
            Some((1, Command::call(user(0)).emergency())),
            Command::downgrade(user(1)),
        ),
        ("may_remote_push", None, Command::remote_push(user(1), fire())),
        ("group_allows_sds", None, Command::text(fire(), "hello")),
        ("group_allows_status", None, Command::status(fire(), 1)),
    ] {
        for is_allowed in [false, true] {
            let mut team = team_with(|settings| match settings.by_name(setting) {
                Some(monp_call::Setting::Flag(flag)) => *flag = is_allowed,
                _ => panic!("{setting}"),
            });
            if let Some((user, first)) = first.clone() {
                play(&mut team, user, first);
            }
            let now = team.time();
            let expected = if is_allowed { Ok(()) } else { Err(Refusal::NotAllowed(setting)) };
            assert_eq!(team.clients[0].command(now, command.clone()), expected);
        }
    }
}

#[test]
fn what_can_never_be_done_is_refused_with_its_reason() {
    let mut team = team_with(|_| ());
    let read_one = || Command::read_one(&"sip:1".into(), Uuid::nil().into());
    for (command, words) in [
        (Command::call(Target::group("other")), "not in that group"),
        (Command::call(user(0)), "own ID"),
        (Command::call(fire()).service(Service::Mcdata), "MCData has no such command"),
        (Command::pull(user(1)).service(Service::Mcptt), "MCPTT has no such command"),
        (Command::text(user(1), "a").service(Service::Mcptt), "MCPTT has no such command"),
        (Command::text(user(1), "a").service(Service::Mcvideo), "MCVideo has no such command"),
        (Command::alert(user(1)), "for a group"),
        (Command::broadcast(user(1)), "for a group"),
        (Command::media(fire()), "for a user"),
        (Command::push(fire()), "for a user"),
        (Command::broadcast(fire()).emergency(), "priority"),
        (Command::call(user(1)).imminent_peril(), "for a group call"),
        (Command::call(fire()).manual(), "manual"),
        (Command::call(user(1)).confirm(), "confirm"),
        (Command::release(user(1)).of_broadcast(), "broadcast"),
        (Command::call(fire()).location("x"), "a location is for"),
        (Command::alert(fire()).location(""), "1 to 32,000"),
        (Command::pull(user(1)).notify(user(2)), "only a push"),
        (Command::push(user(1)).source(user(2)), "only a remote push"),
        (Command::read(user(1)).reports(Reports::Read), "only a message"),
        (read_one().reports(Reports::Read), "only a message"),
        (read_one().application(ApplicationId(1)), "for a message"),
        (Command::call(user(1)).application(ApplicationId(1)), "for a message"),
        (Command::call(Target::user("")), "1 to 1,024"),
        (Command::call(Target::user("x".repeat(1025))), "1 to 1,024"),
        (Command::data(user(1), vec![Payload::text("x"); 256]), "1 to 255 valid payloads"),
        (Command::data(user(1), vec![Payload::text("x".repeat(40_000)); 2]), "one datagram"),
        (Command::text(user(1), ""), "60,000"),
        (Command::text(user(1), "x".repeat(60_001)), "60,000"),
    ] {
        let now = team.time();
        let refusal = team.clients[0].command(now, command.clone()).unwrap_err().to_string();
        assert!(refusal.contains(words), "{command:?}: {refusal}");
    }
}

#[test]
fn what_cannot_be_done_now_has_an_obstacle() {
    let call = || Command::call(fire());
    for (first, command, obstacle) in [
        (Some((0, call())), Command::downgrade(fire()), Obstacle::AlreadySo),
        (Some((0, Command::alert(fire()))), Command::alert(fire()), Obstacle::AlreadySo),
        (Some((0, call())), call(), Obstacle::CallExists),
        (Some((1, call())), call(), Obstacle::AwaitsAnswer),
        (None, Command::release(user(1)), Obstacle::NothingThere),
        (None, Command::read(fire()), Obstacle::NothingThere),
    ] {
        let mut team = team_with(|settings| settings.ask_user = true);
        if let Some((user, first)) = first {
            play(&mut team, user, first);
        }
        let now = team.time();
        let refusal = team.clients[0].command(now, command).unwrap_err();
        assert!(matches!(refusal, Refusal::NotNow(_)), "{refusal}");
        assert_eq!(refusal.obstacle(), Some(obstacle), "{refusal}");
    }
    assert_eq!(Refusal::NotAMember.obstacle(), None);
    assert_eq!(Refusal::NotNow("a program's own words").obstacle(), None);
}
