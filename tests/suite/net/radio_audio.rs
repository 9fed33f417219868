//! Floors and audio on real sockets. Private calls stay on loopback, and `.ci/namespaces` runs the groups.

use std::net::{IpAddr, UdpSocket};
use std::time::{Duration, Instant};

use monp_call::floor::Event as FloorEvent;
use monp_call::net::{Interface, News, Radio};
use monp_call::{Bytes, Call, Command, Event, Negotiator, Profile, Sdp, Session, Target};

use super::radio::make_link;

const AUDIO_PORT: u16 = 49152;

/// An address that no other test has, because the ports are fixed.
fn loopback(host: u8) -> IpAddr {
    let [_, _, high, low] = std::process::id().to_be_bytes();
    [127, high | 1, low, host].into()
}

fn rtp(sequence: u16, payload: u8) -> Vec<u8> {
    let timestamp = (u32::from(sequence) * 320).to_be_bytes();
    [&[0x80, 99][..], &sequence.to_be_bytes(), &timestamp, &[0, 0, 0, 7, payload]].concat()
}

/// Radios that are named "0", "1" and so on, and all that each has told.
struct Crew {
    radios: Vec<Radio>,
    news: Vec<Vec<News>>,
}

impl Crew {
    fn new(addresses: &[IpAddr], group: Option<IpAddr>) -> Self {
        let bind = |(index, &address): (usize, &IpAddr)| {
            let mut profile = Profile::new(index.to_string(), address);
            if let Some(group) = group {
                profile = profile.group("fire", group);
            }
            profile.settings.floor_control = true;
            // One thread runs them all, and may be slow.
            profile.settings.t201 = Duration::from_millis(200);
            profile.settings.tfp1 = Duration::from_secs(2);
            profile.settings.tfp4 = Duration::from_secs(2);
            let mut radio = Radio::bind(profile, Interface::DEFAULT).unwrap();
            for (other, &address) in addresses.iter().enumerate() {
                radio.add_user(other.to_string(), address);
            }
            radio
        };
        let radios = addresses.iter().enumerate().map(bind).collect();
        Self { radios, news: addresses.iter().map(|_| Vec::new()).collect() }
    }

    /// Runs every radio until one has told something, and takes that from its news.
    #[track_caller]
    fn expect(&mut self, index: usize, is_wanted: impl Fn(&News) -> bool) -> News {
        let deadline = Instant::now() + Duration::from_secs(20);
        while Instant::now() < deadline {
            if let Some(found) = self.news[index].iter().position(&is_wanted) {
                return self.news[index].remove(found);
            }
            for (radio, news) in self.radios.iter_mut().zip(&mut self.news) {
                news.extend(radio.wait(Some(Duration::ZERO)).unwrap());
            }
        }
        panic!("the news did not come to {index}: {:#?}", self.news[index]);
    }

    #[track_caller]
    fn expect_floor(&mut self, index: usize, is_wanted: fn(&FloorEvent) -> bool) -> Call {
        let is_it = |news: &News| matches!(news, News::Event(Event::Floor { event, .. }) if is_wanted(event));
        match self.expect(index, is_it) {
            News::Event(Event::Floor { call, .. }) => call,
            _ => unreachable!(),
        }
    }

    #[track_caller]
    fn expect_grant(&mut self, index: usize) -> Call {
        self.expect_floor(index, |event| *event == FloorEvent::Granted)
    }

    #[track_caller]
    fn expect_media(&mut self, index: usize) {
        self.expect(index, |news| matches!(news, News::Event(Event::StartMedia { .. })));
    }

    #[track_caller]
    fn expect_audio(&mut self, index: usize) -> (Call, Bytes) {
        match self.expect(index, |news| matches!(news, News::Audio { .. })) {
            News::Audio { call, packet, .. } => (call, packet),
            _ => unreachable!(),
        }
    }

    #[track_caller]
    fn expect_no_media(&mut self, index: usize) -> String {
        match self.expect(index, |news| matches!(news, News::NoMedia { .. })) {
            News::NoMedia { error, .. } => error.to_string(),
            _ => unreachable!(),
        }
    }

    fn command(&mut self, index: usize, command: Command) {
        self.radios[index].command(command).unwrap();
    }

    /// Says three packets, and lets go before any has left.
    fn say(&mut self, index: usize, call: &Call, first: u16) {
        for sequence in first..first + 3 {
            assert!(self.radios[index].send_rtp(call, &rtp(sequence, index as u8)));
        }
        self.command(index, call.over());
        assert!(!self.radios[index].send_rtp(call, &rtp(first + 3, 0)));
    }

    /// Checks that the bursts of these talkers are one stream.
    #[track_caller]
    fn expect_bursts(&mut self, index: usize, talkers: &[u8]) {
        let packets: Vec<_> = (0..3 * talkers.len()).map(|_| self.expect_audio(index).1).collect();
        let timestamp = |packet: &Bytes| u32::from_be_bytes(packet[4..8].try_into().unwrap());
        for (number, packet) in packets.iter().enumerate() {
            assert_eq!(packet[1], if number % 3 == 0 { 0x80 | 99 } else { 99 });
            assert_eq!(packet[2..4], (number as u16 + 1).to_be_bytes());
            assert_eq!(packet[8..12], packets[0][8..12]);
            assert_eq!(packet[12], talkers[number / 3]);
        }
        for pair in packets.windows(2) {
            assert!((320..320_000).contains(&(timestamp(&pair[1]) - timestamp(&pair[0]))));
        }
    }
}

fn is_idle(event: &FloorEvent) -> bool {
    *event == FloorEvent::Idle
}

#[test]
fn bursts_are_one_stream_and_the_ports_close_with_the_call() {
    let mut crew = Crew::new(&[loopback(101), loopback(102)], None);
    crew.command(0, Command::call(Target::user("1")));
    let call = crew.expect_grant(0);
    let rtcp = [0x80, 200, 0, 6, 0, 0, 0, 7, 0, 0, 0, 0];
    assert!(!crew.radios[0].send_rtp(&call, &rtcp));
    let ssrc = crew.radios[0].client().floor(&call).unwrap().ssrc();
    crew.say(0, &call, 65_000);
    crew.expect(
        0,
        |news| matches!(news, News::RtpSent { octets, .. } if octets[8..12] == ssrc.to_be_bytes()),
    );
    crew.expect_floor(1, is_idle);
    crew.command(0, call.talk());
    crew.expect_grant(0);
    crew.say(0, &call, 9);
    crew.expect_bursts(1, &[0, 0]);

    assert!(UdpSocket::bind((loopback(102), AUDIO_PORT)).is_err());
    crew.command(0, call.release());
    crew.expect(1, |news| matches!(news, News::Event(Event::Ended { .. })));
    UdpSocket::bind((loopback(102), AUDIO_PORT)).unwrap();
}

#[test]
fn private_calls_share_their_ports_and_hear_no_stranger() {
    let mut crew = Crew::new(&[loopback(103), loopback(104), loopback(105)], None);
    let stranger = UdpSocket::bind((loopback(106), 0)).unwrap();
    for caller in [1, 2] {
        crew.command(caller, Command::call(Target::user("0")));
        let call = crew.expect_grant(caller);
        crew.expect_media(0);
        stranger.send_to(&rtp(1, 66), (loopback(103), AUDIO_PORT)).unwrap();
        assert!(crew.radios[caller].send_rtp(&call, &rtp(1, caller as u8)));
        let (heard_in, packet) = crew.expect_audio(0);
        assert_eq!((heard_in.with, packet[12]), (Target::user(caller.to_string()), caller as u8));
    }
}

#[test]
fn a_callee_takes_rtp_for_the_ack() {
    let mut crew = Crew::new(&[loopback(107), loopback(108)], None);
    crew.command(0, Command::call(Target::user("1")));
    crew.expect(1, |news| matches!(news, News::Received(_)));
    // The caller runs no more, so it sends no ACK.
    let _caller = crew.radios.remove(0);
    crew.news.remove(0);
    crew.expect(0, |news| matches!(news, News::Sent { .. }));
    let microphone = UdpSocket::bind((loopback(107), 0)).unwrap();
    microphone.send_to(&rtp(1, 5), (loopback(108), AUDIO_PORT)).unwrap();
    crew.expect(0, |news| matches!(news, News::Event(Event::Connected { .. })));
    assert_eq!(crew.expect_audio(0).1[12], 5);
}

/// Offers the default SDP with one change.
struct Replace(String, String);

impl Negotiator for Replace {
    fn offer(&mut self, session: &Session) -> Sdp<'static> {
        String::from_utf8_lossy(&session.default_sdp()).replace(&self.0, &self.1).into()
    }
}

#[test]
fn a_call_goes_on_without_media_if_its_sdp_or_a_port_is_bad() {
    let [caller, callee, victim] = [109, 110, 111].map(loopback);
    for (from, to, complaint) in [
        (caller.to_string(), victim.to_string(), format!("at {victim}, and not at {caller}")),
        ("49152".into(), "8809".into(), "audio on port 8809".into()),
        ("49154".into(), "8809".into(), "floor control on port 8809".into()),
        ("49154".into(), "49152".into(), "both its streams".into()),
        ("no change".into(), String::new(), format!("cannot open {callee}:49152")),
    ] {
        let _in_the_way = to.is_empty().then(|| UdpSocket::bind((callee, AUDIO_PORT)).unwrap());
        let mut crew = Crew::new(&[caller, callee], None);
        crew.radios[0].client().set_negotiator(Replace(from, to));
        crew.command(0, Command::call(Target::user("1")));
        let why = crew.expect_no_media(1);
        assert!(why.contains(&complaint), "{why}");
        crew.expect_media(1);
        crew.news[1].clear();
        crew.command(1, Command::talk(Target::user("0")));
        let call = crew.expect_grant(1);
        crew.say(1, &call, 1);
        crew.expect_floor(1, is_idle);
        let is_sent = |news: &News| matches!(news, News::Sent { .. } | News::RtpSent { .. });
        assert!(!crew.news[1].iter().any(is_sent));
    }
}

#[test]
fn a_flood_loses_audio_and_holds_up_neither_the_floor_nor_call_control() {
    let mut crew = Crew::new(&[loopback(112), loopback(113)], None);
    crew.command(0, Command::call(Target::user("1")));
    let call = crew.expect_grant(0);
    crew.expect(1, |news| matches!(news, News::FloorReceived(_)));
    let flood = UdpSocket::bind((loopback(112), 0)).unwrap();
    for sequence in 0..20_000 {
        flood.send_to(&rtp(sequence, 0), (loopback(113), AUDIO_PORT)).unwrap();
    }
    crew.command(0, call.over());
    crew.command(0, Command::text(Target::user("1"), "hello"));
    crew.expect(1, |news| matches!(news, News::FloorReceived(_)));
    crew.expect(1, |news| matches!(news, News::Event(Event::Message { .. })));
    let ahead = crew.news[1].iter().filter(|news| matches!(news, News::RtpReceived(_))).count();
    assert!(ahead < 100, "{ahead}");
    crew.expect(1, |news| matches!(news, News::AudioLost(_)));
}

#[test]
#[ignore = "needs a network namespace"]
fn radios_on_one_host_take_turns_in_a_group_beside_a_broadcast() {
    for (link, prefix, length, group) in [
        ("talk", "198.51.100.6", 28, "233.252.0.41"),
        ("talk6", "2001:db8:6::", 64, "ff0e::db8:0:41"),
    ] {
        let hosts = [5, 6, 7].map(|host| format!("{prefix}{host}"));
        let subnets = hosts.each_ref().map(|host| format!("{host}/{length}"));
        make_link(link, "", &subnets.each_ref().map(String::as_str));
        // The kernel adds IPv6's multicast route a moment after the link is up.
        std::thread::sleep(Duration::from_millis(1500));
        let mut crew = Crew::new(&hosts.map(|it| it.parse().unwrap()), group.parse().ok());
        crew.command(0, Command::call(Target::group("fire")));
        let call = crew.expect_grant(0);
        crew.expect_media(1);
        crew.expect_media(2);
        crew.say(0, &call, 100);
        crew.expect_floor(1, is_idle);
        crew.command(1, call.talk());
        crew.expect_grant(1);
        crew.say(1, &call, 40_000);
        crew.expect_bursts(2, &[0, 1]);
        crew.expect_bursts(0, &[1]);

        crew.command(0, Command::broadcast(Target::group("fire")));
        let broadcast = crew.expect_grant(0);
        crew.expect_media(2);
        assert!(crew.radios[0].send_rtp(&broadcast, &rtp(1, 0)));
        assert_eq!(crew.expect_audio(2).0, broadcast);
    }
}

#[test]
#[ignore = "needs a network namespace"]
fn a_radio_follows_a_merge_to_the_winners_ports() {
    make_link("merge", "", &["198.51.100.81/28", "198.51.100.82/28"]);
    let hosts = [81, 82].map(|host| IpAddr::from([198, 51, 100, host]));
    let group = Some([233, 252, 0, 42].into());
    // The radio of the later call is not there to hear the earlier one start.
    let mut crew = Crew::new(&hosts[..1], group);
    crew.radios[0].client().set_negotiator(Replace(" 4915".into(), " 5015".into()));
    crew.command(0, Command::call(Target::group("fire")));
    let call = crew.expect_grant(0);
    std::thread::sleep(Duration::from_millis(1100));
    let mut later = Crew::new(&hosts[1..], group);
    later.command(0, Command::call(Target::group("fire")));
    later.expect_grant(0);
    crew.radios.append(&mut later.radios);
    crew.news.push(Vec::new());
    crew.expect(1, |news| matches!(news, News::Event(Event::ChangeMedia { .. })));
    UdpSocket::bind((hosts[1], AUDIO_PORT)).expect("the loser's port is closed");
    crew.say(0, &call, 1);
    crew.expect_bursts(1, &[0]);
}
