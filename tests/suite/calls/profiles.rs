//! A user's IDs and groups, and changing them while the client runs.

use std::time::Duration;

use monp_call::{Cause, Command, Event, GroupSettings, Now, Profile, Refusal, Service, Target};
use monp_lab::{Entry, Record, Team};

use super::lossless::{fire, play, team_with};
use super::random_team::{GROUPS, RandomTeam, user};

fn change(team: &mut RandomTeam, index: usize, edit: impl FnOnce(Profile) -> Profile) {
    let now = team.time();
    let client = &mut team.clients[index];
    client.set_profile(now, edit(client.profile())).unwrap();
}

#[test]
fn leaving_a_group_ends_all_that_goes_on_there_and_nothing_else() {
    let mut team = team_with(|_| ());
    let medic = Target::group(GROUPS[1]);
    for command in [Command::call(fire()), Command::broadcast(fire()), Command::alert(fire())] {
        play(&mut team, 0, command);
    }
    play(&mut team, 1, Command::alert(fire()));
    play(&mut team, 0, Command::call(&medic));
    change(&mut team, 0, |profile| profile.without_group(GROUPS[0]));

    let events = play(&mut team, 0, Command::call(user(1))).told_to(0);
    let is_end = |event: &&Event| matches!(event, Event::Ended { cause: Cause::Released, .. });
    assert_eq!(events.iter().filter(is_end).count(), 2);
    let calls: Vec<_> =
        team.clients[0].calls().into_iter().map(|status| status.call.with).collect();
    assert_eq!(calls, [medic, user(1)]);
    assert_eq!(team.clients[0].alerts(), []);
    // The other user has heard the cancel and the broadcast's end.
    assert_eq!(team.clients[1].alerts().len(), 1);
    assert!(team.clients[1].calls().iter().all(|status| status.call.broadcast.is_none()));
    let now = team.time();
    assert_eq!(team.clients[0].command(now, Command::call(fire())), Err(Refusal::NotAMember));

    change(&mut team, 0, |profile| profile.group(GROUPS[0], [233, 252, 0, 1]));
    let events = play(&mut team, 0, Command::call(fire())).told_to(0);
    assert!(events.iter().any(|event| matches!(event, Event::Connected { .. })));
}

#[test]
fn a_new_address_and_new_settings_hold_for_what_comes_next() {
    let mut team = team_with(|_| ());
    play(&mut team, 0, Command::call(fire()));
    change(&mut team, 0, |mut profile| {
        profile.address = [192, 0, 2, 99].into();
        profile.settings.may_alert = false;
        profile
    });
    let events = play(&mut team, 0, Command::call(user(1))).told_to(1);
    let Some(Event::StartMedia { media, .. }) = events.last() else { panic!("{events:?}") };
    assert!(media.sdp.to_string().contains("192.0.2.99"));
    assert_eq!(team.clients[0].calls().len(), 2);
    let now = team.time();
    let refusal = team.clients[0].command(now, Command::alert(fire()));
    assert_eq!(refusal, Err(Refusal::NotAllowed("may_alert")));
}

#[test]
fn a_bad_profile_changes_nothing() {
    let mut team = team_with(|_| ());
    let client = &mut team.clients[0];
    let before = client.profile();
    let mut endless = GroupSettings::default();
    endless.max_duration = Some(Duration::MAX);
    for (key, profile) in [
        ("id", before.clone().service_id(Service::Mcdata, "sip:other")),
        ("max_duration", before.clone().group_with("sip:new", [233, 252, 0, 9], endless)),
    ] {
        let now = Now::new(Duration::ZERO, Duration::ZERO);
        assert_eq!(client.set_profile(now, profile).unwrap_err().key, key);
        assert_eq!(client.profile(), before);
    }
}

fn records(script: &str) -> Vec<Record> {
    let file = format!(
        r#"script = '''
        {script}
        '''
        settings = {{ call_id = 9, emergency_timeout = "20s", group_allows_alert = false }}
        groups.fire = {{ id = "sip:fire@example.org", address = "233.252.0.1" }}
        [groups.police]
        id = "sip:police@example.org"
        address = "233.252.0.2"
        settings = {{ emergency_timeout = "5s", group_allows_alert = true, statuses = {{ 1 = "Here" }} }}
        [users]
        alice = {{ id = "sip:alice@example.org", address = "192.0.2.10" }}
        bob = {{ id = "sip:bob@example.org", ids = {{ mcvideo = "sip:cam@example.org" }}, address = "192.0.2.20" }}"#
    );
    file.parse::<Team>().unwrap().run(0).unwrap()
}

#[test]
fn a_groups_settings_come_before_the_users() {
    let script = "0s alice call fire --emergency\n0s alice call police --emergency
        30s alice alert fire\n30s alice alert police\n31s alice status fire 1\n31s alice status police 1";
    let mut seen = Vec::new();
    for record in records(script) {
        match record.entry {
            Entry::Event(Event::KindChanged { call, .. }) if record.user == "alice" => {
                seen.push(format!("{} {}", record.at.as_secs(), call.with));
            }
            Entry::Event(Event::Message { status, .. }) => seen.push(status.unwrap()),
            Entry::Refused { command, .. } => seen.push(command),
            _ => {}
        }
    }
    let expected = [
        "5 sip:police@example.org",
        "20 sip:fire@example.org",
        "alert fire",
        "status fire 1",
        "Here",
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_group_has_only_the_settings_that_the_standard_gives_it() {
    let file = r#"groups.a = { id = "a", address = "233.252.0.1", settings = { tfg1 = "1s" } }"#;
    assert!(file.parse::<Team>().unwrap_err().text.starts_with("`tfg1` is a user's setting"));
}

fn connected(script: &str, user: &str) -> Vec<String> {
    let with = |record: Record| match record.entry {
        Entry::Event(Event::Connected { call, .. }) if record.user == user => {
            Some(call.with.to_string())
        }
        _ => None,
    };
    records(script).into_iter().filter_map(with).collect()
}

#[test]
fn a_user_is_called_by_their_id_in_the_service() {
    let calls = connected("0s alice call bob\n1s alice pull bob", "alice");
    assert_eq!(calls, ["sip:bob@example.org", "sip:cam@example.org"]);
}

#[test]
fn the_case_of_a_host_does_not_count_but_that_of_a_user_does() {
    for (callee, calls) in [("SIP:bob@EXAMPLE.org", 1), ("sip:Bob@example.org", 0)] {
        let accept = format!(
            r#"{{"service":"mcptt","type":"private_call_accept","call_id":9,"caller":"sip:alice@Example.Org","callee":"{callee}","sdp_answer":"v=0"}}"#
        );
        let script = format!("0s away bob\n0s alice call bob\n10ms inject alice {accept}");
        assert_eq!(connected(&script, "alice").len(), calls);
    }
}
