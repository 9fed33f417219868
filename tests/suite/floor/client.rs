//! A floor, as an application sees it.

use monp_call::floor::{Encode, FloorRelease};
use monp_call::{Call, Command, Obstacle, Profile, Refusal, Service, Settings};

use super::radios::{Radios, fire, rtp, user};

fn in_a_group_call() -> Radios {
    let mut radios = Radios::new(2, 0, |_, _| ());
    radios.call(0, fire());
    radios
}

#[test]
fn it_says_who_talks_and_who_may_send() {
    let mut radios = in_a_group_call();
    for me in 0..2 {
        let talker = radios.floor(me).talker().unwrap();
        assert_eq!(talker.user_id, Some("sip:0".into()));
        assert_eq!(talker.ssrc, Some(radios.floor(0).ssrc()));
        assert_eq!(radios.floor(me).may_send(), me == 0);
    }
    radios.press(0, Call::over);
    radios.run_for(10);
    assert_eq!(radios.floor(1).talker(), None);
    radios.press(1, Call::release);
    assert!(radios.clients[1].floors().is_empty());
}

#[test]
fn only_the_talkers_rtp_is_played() {
    let mut radios = in_a_group_call();
    let (now, call) = (radios.now(), radios.floor(1).call().clone());
    let good = rtp(radios.floor(0).ssrc());
    let rtcp = [&[0x80, 200], &good[2..]].concat();
    let own = rtp(radios.floor(1).ssrc());
    for bad in [&good[..11], &[0; 12], &rtcp, &own, &rtp(7)] {
        assert!(!radios.clients[1].receive_rtp(now, &call, bad), "{bad:?}");
    }
    assert!(radios.clients[1].receive_rtp(now, &call, &good));
}

#[test]
fn a_message_counts_although_a_bad_packet_follows_it() {
    let mut radios = in_a_group_call();
    let (now, call) = (radios.now(), radios.floor(1).call().clone());
    let release = FloorRelease { ssrc: radios.floor(0).ssrc(), ..Default::default() };
    let datagram = [&release.to_bytes().unwrap()[..], &[0x80, 204]].concat();
    assert!(radios.clients[1].receive_floor(now, &call, &datagram).is_err());
    assert_eq!(radios.floor(1).talker(), None);
}

#[test]
fn a_command_with_no_row_is_refused() {
    let mut radios = in_a_group_call();
    let now = radios.now();
    for (me, command, obstacle) in [
        (0, Command::talk(fire()), Obstacle::AlreadySo),
        (1, Command::over(fire()), Obstacle::NothingThere),
        (1, Command::position(fire()), Obstacle::NothingThere),
        (1, Command::talk(fire()).of_broadcast(), Obstacle::NothingThere),
        (1, Command::talk(user(0)), Obstacle::NothingThere),
    ] {
        assert_eq!(
            radios.clients[me].command(now, command).unwrap_err().obstacle(),
            Some(obstacle)
        );
    }
    let of_video = radios.clients[1].command(now, Command::talk(fire()).service(Service::Mcvideo));
    assert_eq!(of_video, Err(Refusal::NotInService(Service::Mcvideo)));

    let mut without = Radios::new(2, 0, |settings, _| settings.floor_control = false);
    without.call(0, fire());
    let refusal = without.clients[0].command(now, Command::talk(fire()));
    assert_eq!(refusal, Err(Refusal::NotAllowed("floor_control")));
}

#[test]
fn the_settings_are_held_to_their_limits() {
    let faulty_key = |id: &str, change: fn(&mut Settings)| {
        let mut profile = Profile::new(id, [192, 0, 2, 1]);
        change(&mut profile.settings);
        profile.check().unwrap_err().key
    };
    assert_eq!(faulty_key("a", |it| it.t203 *= 2), "t203");
    assert_eq!(faulty_key("a", |it| it.t233 *= 2), "t233");
    assert_eq!(faulty_key("a", |it| it.floor_priority = 256), "floor_priority");
    assert_eq!(faulty_key(&"a".repeat(256), |it| it.floor_control = true), "id");
}
