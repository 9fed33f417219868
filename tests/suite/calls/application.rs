//! A client as an application sees it.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::mcdata::{ApplicationId, Payload};
use monp_call::{
    Cause, Client, Command, Event, Kind, Negotiator, Now, Output, Phase, Profile, Reason, Reports,
    Role, Sdp, Service, Session, Target, Trace,
};
use monp_mcptt::{Encode, GroupEmergencyAlert};

use super::lossless::{fire, play, team_with};
use super::random_team::{GROUPS, user};

const SECOND: Duration = Duration::from_secs(1);

struct Picky;

impl Negotiator for Picky {
    fn offer(&mut self, session: &Session) -> Sdp<'static> {
        format!("offer {}", session.kind).into()
    }

    fn answer(&mut self, session: &Session, offer: &Sdp<'_>) -> Result<Sdp<'static>, Reason> {
        if *offer == "offer basic" {
            Ok(format!("answer {}", session.address).into())
        } else {
            Err(Reason::MediaFailure)
        }
    }
}

#[test]
fn the_application_supplies_and_judges_sdp() {
    let mut team = team_with(|_| ());
    for client in &mut team.clients {
        client.set_negotiator(Picky);
    }
    let events = play(&mut team, 0, Command::call(user(1)).emergency()).told_to(0);
    assert!(matches!(
        events[..],
        [_, Event::Ended { cause: Cause::Rejected(Reason::MediaFailure), .. }]
    ));

    let events = play(&mut team, 0, Command::call(user(1))).told_to(0);
    let [Event::Outgoing { .. }, Event::Connected { .. }, Event::StartMedia { media, .. }] =
        &events[..]
    else {
        panic!("{events:?}")
    };
    assert_eq!(media.sdp, "answer 192.0.2.2");
    assert_eq!(media.own_sdp, Some("offer basic".into()));
    assert_eq!(media.role, Some(Role::Originating));
}

#[test]
fn the_default_sdp_has_the_addresses_of_each_version() {
    for (own, group, lines) in [
        ("192.0.2.1", "233.252.0.1", "IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 233.252.0.1/255\r\n"),
        ("2001:db8::1", "ff0e::db8:0:1", "IN IP6 2001:db8::1\r\ns=-\r\nc=IN IP6 ff0e::db8:0:1\r\n"),
    ] {
        let own: IpAddr = own.parse().unwrap();
        let group: IpAddr = group.parse().unwrap();
        let mut client = Client::new(Profile::new("a", own).group("g", group), 0).unwrap();
        client.command(Now::new(SECOND, SECOND), Command::broadcast(Target::group("g"))).unwrap();
        let Some(Output::Send(sent)) = client.poll() else { panic!() };
        assert_eq!(sent.address, Some(group));
        assert!(String::from_utf8_lossy(&sent.octets).contains(lines));
    }
}

#[test]
fn a_step_of_utc_moves_no_timer() {
    let mut team = team_with(|settings| settings.max_duration = 60 * SECOND);
    play(&mut team, 0, Command::call(fire()));
    let client = &mut team.clients[0];
    for (uptime, utc, calls) in [(2, u64::MAX, 1), (30, 0, 1), (60, 0, 1), (61, 0, 0)] {
        client.tick(Now::new(uptime * SECOND, Duration::from_secs(utc)));
        assert_eq!(client.calls().len(), calls);
    }
}

#[test]
fn a_location_can_change_during_an_alert() {
    let mut team = team_with(|settings| settings.tfe2 = SECOND / 2);
    play(&mut team, 0, Command::alert(fire()).location("door"));
    let events = play(&mut team, 0, Command::locate(fire()).location("roof")).told_to(1);
    assert!(
        matches!(&events[..], [Event::Moved { location: Some(place), .. }] if *place == "roof"),
        "{events:?}"
    );
    assert_eq!(team.clients[1].alerts(), [(Service::Mcptt, GROUPS[0].into(), "sip:0".into())]);
}

#[test]
fn a_damaged_location_hides_no_alert() {
    let alert = GroupEmergencyAlert {
        group_id: GROUPS[0].into(),
        originating_user_id: "sip:zed".into(),
        organization_name: "x".into(),
        user_location: Some("somewhere".into()),
    };
    let octets = alert.to_bytes().unwrap();
    let mut team = team_with(|_| ());
    let sender = team.clients[0].receive(Now::new(SECOND, SECOND), &octets[..octets.len() - 3]);
    assert_eq!(sender, Ok(Some("sip:zed".into())));
    assert_eq!(team.clients[0].alerts().len(), 1);
}

#[test]
fn short_data_may_lose_its_location_but_not_a_payload() {
    let mut team = team_with(|_| ());
    team.command(0, Command::text(user(1), "hello"));
    let now = team.time();
    let octets = team.capture[0].payload.clone();
    assert!(team.clients[1].receive(now, &octets[..octets.len() - 1]).is_err());
    let cut_location = [&octets[..], &[0x7e, 0, 9, 1]].concat();
    assert_eq!(team.clients[1].receive(now, &cut_location), Ok(Some("sip:0".into())));
    assert!(matches!(team.clients[1].poll(), Some(Output::Event(Event::Message { .. }))));
}

#[test]
fn mcptt_gives_a_callers_location_only_in_an_emergency() {
    let call = || Command::call(user(1)).location("roof");
    for (command, is_given) in
        [(call(), false), (call().emergency(), true), (call().service(Service::Mcvideo), true)]
    {
        let events = play(&mut team_with(|_| ()), 0, command).told_to(1);
        let Event::Incoming { location, .. } = &events[0] else { panic!("{events:?}") };
        assert_eq!(*location, is_given.then(|| "roof".into()));
    }
}

#[test]
fn the_latest_time_and_the_longest_id_are_sent() {
    let client = &mut team_with(|_| ()).clients[0];
    let text = Command::text(user(1), "hello");
    for command in [text, Command::call(Target::user("x".repeat(1024)))] {
        client.command(Now::new(SECOND, Duration::MAX), command).unwrap();
        assert!(matches!(client.poll(), Some(Output::Send(_))));
        while client.poll().is_some() {}
    }
}

#[test]
fn a_clock_at_its_end_causes_no_busy_loop() {
    let client = &mut team_with(|_| ()).clients[0];
    let end = Now::new(Duration::MAX, SECOND);
    client.command(end, Command::alert(fire())).unwrap();
    client.tick(end);
    assert_eq!(std::iter::from_fn(|| client.poll()).count(), 1);
}

#[test]
fn a_step_says_whether_the_state_changed() {
    let client = &mut team_with(|_| ()).clients[0];
    client.set_trace(Trace::Rows);
    client.command(Now::new(SECOND, SECOND), Command::alert(fire())).unwrap();
    client.tick(Now::new(6 * SECOND, 6 * SECOND));
    let changes = std::iter::from_fn(|| client.poll()).filter_map(|output| match output {
        Output::Step(step) => Some(step.is_change),
        _ => None,
    });
    assert_eq!(changes.collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_pull_is_seen_before_any_video_starts() {
    let events = play(&mut team_with(|_| ()), 0, Command::pull(user(1))).told_to(1);
    assert!(matches!(events[0], Event::Incoming { kind: Kind::Pull, .. }));
    let Some(Event::StartMedia { media, .. }) = events.last() else { panic!("{events:?}") };
    assert_eq!(media.role, None);
    assert!(media.own_sdp.as_ref().unwrap().to_string().contains("a=sendonly"));
}

#[test]
fn an_event_names_its_call_for_the_answer() {
    let mut team = team_with(|settings| settings.ask_user = true);
    let events =
        play(&mut team, 0, Command::broadcast(fire()).service(Service::Mcvideo)).told_to(1);
    let [Event::Incoming { call, needs_answer: true, .. }] = &events[..] else {
        panic!("{events:?}")
    };
    assert_eq!(call.with.to_string(), GROUPS[0]);
    assert_eq!(team.clients[1].calls()[0].phase, Phase::Asking);
    play(&mut team, 1, call.accept());
    assert_eq!(team.clients[1].calls()[0].phase, Phase::Connected);
}

#[test]
fn short_data_takes_any_payloads() {
    let mut team = team_with(|_| ());
    let payloads = [Payload::location(48.85, 2.35).unwrap(), Payload::text("here")];
    let command = Command::data(user(1), payloads.clone())
        .application(ApplicationId(9))
        .reports(Reports::Read);
    let events = play(&mut team, 0, command).told_to(1);
    let [Event::Message { message, .. }] = &events[..] else { panic!("{events:?}") };
    assert_eq!(message.payloads[..], payloads);
    assert_eq!(message.application_id, Some(ApplicationId(9)));
    play(&mut team, 0, Command::text(user(1), "another").reports(Reports::Read));
    let events =
        play(&mut team, 1, Command::read_one(&message.sender, message.message_id)).told_to(0);
    assert!(matches!(events[..], [Event::Fate { id, .. }] if id == message.message_id));
}

#[test]
fn a_client_can_move_to_another_thread() {
    let client = team_with(|_| ()).clients.remove(0);
    assert_eq!(std::thread::spawn(move || client.calls()).join().unwrap(), []);
}
