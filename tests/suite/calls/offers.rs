//! The default offers and answers (RFC 3264).

use std::time::Duration;

use monp_call::{
    Cause, Client, Codec, Command, Event, Kind, Negotiator, Now, Output, Profile, Reason, Sdp,
    Session, Target,
};
use monp_net::{Datagram, Decode, Encode};
use serde_json::{Value, json};

const START: u64 = 1_768_469_400;
/// `START` in seconds since 1900.
const ID: u64 = 3_977_458_200;
const HEAD: &str = "v=0\no=- 1 1 IN IP4 192.0.2.20\ns=-\nc=IN IP4 192.0.2.20\n";

/// A radio whose peer is played by the test. SDPs are written here with `\n` for CRLF.
struct Alice {
    client: Client,
    now: Now,
    events: Vec<Event>,
    sent: Vec<Value>,
}

impl Alice {
    fn new() -> Self {
        Self::with(Profile::new("sip:a", [192, 0, 2, 10]))
    }

    fn with(profile: Profile) -> Self {
        let client = Client::new(profile, 1).unwrap();
        Self {
            client,
            now: Now::new(Duration::ZERO, Duration::from_secs(START)),
            events: Vec::new(),
            sent: Vec::new(),
        }
    }

    /// The SDP that she has just sent, if any.
    fn sent_sdp(&mut self) -> Option<String> {
        let mut sdp = None;
        while let Some(output) = self.client.poll() {
            match output {
                Output::Send(transmit) => {
                    assert!(transmit.octets.len() <= 65_507);
                    let message = json!(Datagram::decode(&transmit.octets).unwrap());
                    let text = message["sdp_offer"].as_str().or(message["sdp_answer"].as_str());
                    sdp = text.map(|text| text.replace("\r\n", "\n"));
                    self.sent.push(message);
                }
                Output::Event(event) => self.events.push(event),
                _ => {}
            }
        }
        sdp
    }

    fn hear(&mut self, mut message: Value) -> Option<String> {
        message["call_id"] = json!(1);
        message["caller"] = json!("sip:b");
        message["callee"] = json!("sip:a");
        self.receive(&message)
    }

    /// Replies to the first message that she sent.
    fn reply(&mut self, mut message: Value) {
        for key in ["service", "call_id", "caller", "callee"] {
            message[key] = self.sent[0][key].clone();
        }
        self.receive(&message);
    }

    fn hear_answer(&mut self, answer: &str) {
        self.reply(
            json!({ "type": "private_call_accept", "sdp_answer": answer.replace('\n', "\r\n") }),
        );
    }

    /// The types of her messages, without `private_call_`.
    fn sent_types(&self) -> Vec<&str> {
        let types = self.sent.iter().map(|message| message["type"].as_str().unwrap());
        types.map(|name| name.strip_prefix("private_call_").unwrap()).collect()
    }

    fn receive(&mut self, message: &Value) -> Option<String> {
        let text = message.to_string();
        let octets = serde_json::from_str::<Datagram>(&text).unwrap().to_bytes().unwrap();
        self.client.receive(self.now, &octets).unwrap();
        self.sent_sdp()
    }

    fn setup(&mut self, service: &str, call_type: &str, offer: &str) -> Option<String> {
        self.hear(json!({
            "service": service, "type": "private_call_setup_request", "commencement_mode": "automatic",
            "call_type": call_type, "sdp_offer": offer.replace('\n', "\r\n"),
        }))
    }

    fn hear_plain(&mut self, name: &str) {
        self.hear(json!({ "service": "mcptt", "type": name }));
    }

    fn command(&mut self, command: Command) -> String {
        self.client.command(self.now, command).unwrap();
        self.sent_sdp().unwrap()
    }
}

fn own_head(id: u64, version: u64) -> String {
    format!("v=0\no=- {id} {version} IN IP4 192.0.2.10\ns=-\nc=IN IP4 192.0.2.10\n")
}

/// The answer from its `t=` on, to an offer from its `t=` on.
fn answer(service: &str, offer: &str) -> String {
    let answer = Alice::new().setup(service, "private_call", &format!("{HEAD}{offer}")).unwrap();
    answer.strip_prefix(&own_head(ID, ID)).unwrap().to_owned()
}

const OWN_STREAMS: &str = "t=0 0\nm=audio 49152 RTP/AVP 99\ni=speech\na=rtpmap:99 AMR-WB/16000\n\
                           m=application 49154 udp MCPTT\na=fmtp:MCPTT mc_queueing\n";

#[test]
fn a_team_file_chooses_the_codec_of_every_offer() {
    let script = "0s alice call fire\n0s alice call bob\n1s alice call fire --service mcvideo";
    for (setting, payload_type, encoding) in [
        ("", 99, "AMR-WB/16000"),
        ("codec = 'amr-wb'", 99, "AMR-WB/16000"),
        ("codec = 'opus'", 97, "opus/48000/2"),
        ("codec = 'PCMU'", 0, "PCMU/8000"),
    ] {
        let file =
            format!("until = '2s'\nsettings = {{ {setting} }}\n{}", super::team_file(script));
        let records = crate::cli::monp(&["simulate", "--json", "-"], file).text();
        let sdps: Vec<_> = records.lines().filter(|line| line.contains("m=audio")).collect();
        assert!(sdps.len() >= 4, "{records}");
        for sdp in sdps {
            assert!(sdp.contains(&format!("m=audio 49152 RTP/AVP {payload_type}\\r")), "{sdp}");
            assert!(sdp.contains(&format!("a=rtpmap:{payload_type} {encoding}\\r")), "{sdp}");
        }
    }
}

#[test]
fn the_users_codec_does_not_change_an_answer() {
    let mut profile = Profile::new("sip:a", [192, 0, 2, 10]);
    profile.settings.codec = Codec::Opus;
    let answer = Alice::with(profile).setup("mcptt", "private_call", &format!("{HEAD}{AMR_WB}"));
    assert!(answer.unwrap().ends_with(AMR_WB_TAKEN));
}

#[test]
fn the_answer_has_the_offers_streams_and_parameters() {
    let offer = "t=5 9\nm=application 5002 udp MCPTT\na=fmtp:MCPTT mc_priority=5;mc_granted\n\
                 m=video 5004 RTP/AVP 96 98\nm=audio 0 RTP/AVP 8\n\
                 m=audio 5000/2 RTP/AVPF 97 0 97\na=fmtp:97 octet-align=1\na=rtpmap:97 AMR/8000\n\
                 a=rtpmap:9 G722/8000\nm=audio 5006 RTP/AVP 0\n";
    assert_eq!(
        answer("mcptt", offer),
        "t=5 9\nm=application 49154 udp MCPTT\na=fmtp:MCPTT mc_priority=5\n\
         m=video 0 RTP/AVP 96\nm=audio 0 RTP/AVP 8\n\
         m=audio 49152 RTP/AVPF 97 0\ni=speech\na=rtpmap:97 AMR/8000\na=fmtp:97 octet-align=1\n\
         m=audio 0 RTP/AVP 0\n"
    );
    assert_eq!(
        answer(
            "mcptt",
            "m=application 1 udp BFCP\nm=application 2 udp MCPTT\nm=audio 3 RTP/AVP 0\n"
        ),
        "t=0 0\nm=application 0 udp BFCP\nm=application 49154 udp MCPTT\na=fmtp:MCPTT\n\
         m=audio 49152 RTP/AVP 0\ni=speech\n"
    );
}

#[test]
fn the_direction_is_mirrored() {
    for (session, stream, mirrored) in [
        ("", "a=sendonly\n", "a=recvonly\n"),
        ("a=recvonly\n", "", "a=sendonly\n"),
        ("a=inactive\n", "", "a=inactive\n"),
        ("a=inactive\n", "a=sendrecv\n", ""),
    ] {
        assert_eq!(
            answer("mcptt", &format!("t=0 0\n{session}m=audio 5000 RTP/AVP 0\n{stream}")),
            format!("t=0 0\nm=audio 49152 RTP/AVP 0\ni=speech\n{mirrored}")
        );
    }
}

const AMR_WB: &str = "m=audio 5000 RTP/AVP 99\na=rtpmap:99 AMR-WB/16000\n";
const AMR_WB_TAKEN: &str = "m=audio 49152 RTP/AVP 99\ni=speech\na=rtpmap:99 AMR-WB/16000\n";

/// Streams that give a call no speech, each with the line that refuses it.
const NO_SPEECH: [(&str, &str); 17] = [
    ("m=video 0 RTP/AVP\n", "m=video 0 RTP/AVP 0"),
    ("m=audio\n", "m=audio 0 RTP/AVP 0"),
    ("m=\n", "m=unknown 0 RTP/AVP 0"),
    ("m=\u{1b}[2J 1 \u{7} \u{7}\n", "m=unknown 0 RTP/AVP 0"),
    ("m=audio x RTP/AVP 8\n", "m=audio 0 RTP/AVP 8"),
    ("m=audio 0 RTP/AVP 8\n", "m=audio 0 RTP/AVP 8"),
    ("m=audio 2 RTP/AVP 101\na=rtpmap:101 Telephone-Event/8000\n", "m=audio 0 RTP/AVP 101"),
    ("m=audio 2 RTP/AVP 13\n", "m=audio 0 RTP/AVP 13"),
    (
        "m=audio 2 RTP/AVP 96 97\na=rtpmap:96 CN/16000\na=rtpmap:97 red/8000\n",
        "m=audio 0 RTP/AVP 96",
    ),
    ("m=audio 2 RTP/AVP 96\n", "m=audio 0 RTP/AVP 96"),
    ("m=audio 2 RTP/AVP 31\n", "m=audio 0 RTP/AVP 31"),
    ("m=audio 2 RTP/AVP 0\nc=IN IP6 2001:db8::2\n", "m=audio 0 RTP/AVP 0"),
    ("m=audio 2 RTP/AVP 0\nc=IN IP4 2001:db8::2\n", "m=audio 0 RTP/AVP 0"),
    ("m=audio 2 RTP/SAVP 0\n", "m=audio 0 RTP/SAVP 0"),
    ("m=audio 2 RTP/SAVPF 0\na=key-mgmt:mikey\n", "m=audio 0 RTP/SAVPF 0"),
    ("m=audio 2 RTP/SAVP 0\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:x\n", "m=audio 0 RTP/SAVP 0"),
    ("m=audio 2 UDP/TLS/RTP/SAVPF 0\n", "m=audio 0 UDP/TLS/RTP/SAVPF 0"),
];

#[test]
fn a_stream_without_speech_is_refused_and_hides_no_other() {
    for (stream, refusal) in NO_SPEECH {
        assert_eq!(
            answer("mcptt", &format!("{stream}{AMR_WB}")),
            format!("t=0 0\n{refusal}\n{AMR_WB_TAKEN}")
        );
    }
}

#[test]
fn an_offer_without_speech_is_rejected() {
    for stream in NO_SPEECH.map(|(stream, _)| stream).into_iter().chain([""]) {
        for (service, mode, is_hidden, reason) in [
            ("mcptt", "automatic", false, "media_failure"),
            ("mcptt", "manual", false, "media_failure"),
            ("mcvideo", "manual", false, "media_failure"),
            ("mcptt", "automatic", true, "failed"),
        ] {
            let mut profile = Profile::new("sip:a", [192, 0, 2, 10]);
            profile.settings.hide_reason = is_hidden;
            let mut alice = Alice::with(profile);
            alice.hear(json!({
                "service": service, "type": "private_call_setup_request", "commencement_mode": mode,
                "call_type": "private_call", "sdp_offer": format!("{HEAD}{stream}m=application 4 udp MCPTT\n"),
            }));
            assert_eq!(alice.sent_types(), ["reject"], "{stream}");
            assert_eq!(alice.sent[0]["reason"], reason);
            assert!(matches!(
                alice.events[..],
                [Event::TurnedAway { reason: Reason::MediaFailure, .. }]
            ));
        }
    }
}

#[test]
fn only_the_placeholder_is_answered_with_our_own_streams() {
    let answer_to = |offer| Alice::new().setup("mcptt", "private_call", offer);
    assert_eq!(answer_to("v=0\n"), Some(own_head(ID, ID) + OWN_STREAMS));
    assert_eq!(answer_to(HEAD), None);
    assert_eq!(answer_to("hello"), None);
}

#[test]
fn a_video_call_needs_speech_or_video_and_a_push_needs_video() {
    for (call_type, streams, is_taken) in [
        ("private_call", AMR_WB, true),
        ("private_call", "m=video 2 RTP/AVP 31\n", true),
        ("private_call", "m=video 2 RTP/AVP 96\na=rtpmap:96 rtx/90000\n", false),
        ("private_video_push_call", AMR_WB, false),
        ("private_video_push_call", "m=video 2 RTP/AVP 31\n", true),
    ] {
        let answer = Alice::new().setup("mcvideo", call_type, &format!("{HEAD}{streams}"));
        assert_eq!(answer.is_some(), is_taken, "{call_type} {streams}");
    }
}

#[test]
fn an_offer_is_taken_only_in_the_radios_version_of_ip() {
    for (own, connection, is_taken) in [
        ("192.0.2.10", "IP6 2001:db8::2", false),
        ("2001:db8::1", "IP6 2001:db8::2", true),
        ("2001:db8::1", "IP4 192.0.2.20", false),
    ] {
        let mut alice =
            Alice::with(Profile::new("sip:a", own.parse::<std::net::IpAddr>().unwrap()));
        let answer =
            alice.setup("mcptt", "private_call", &format!("v=0\nc=IN {connection}\n{AMR_WB}"));
        assert_eq!(answer.is_some(), is_taken, "{own} {connection}");
    }
}

#[test]
fn a_key_from_mikey_serves_the_call_and_its_upgrades() {
    let secure = "m=audio 2 RTP/SAVP 0\nm=application 4 udp MCPTT\n";
    let taken =
        "t=0 0\nm=audio 49152 RTP/SAVP 0\ni=speech\nm=application 49154 udp MCPTT\na=fmtp:MCPTT\n";
    let mut alice = Alice::new();
    let answer =
        alice.setup("mcptt", "private_call", &format!("{HEAD}a=key-mgmt:mikey AQ==\n{secure}"));
    assert_eq!(answer, Some(own_head(ID, ID) + taken));
    alice.hear_plain("private_call_accept_ack");
    let answer = alice.setup("mcptt", "emergency_private_call", &format!("{HEAD}{secure}"));
    assert_eq!(answer, Some(own_head(ID, ID + 1) + taken));
    alice.hear_plain("private_call_emergency_cancel");
    assert_eq!(
        alice.command(Command::upgrade(Target::user("sip:b"))),
        own_head(ID, ID + 2) + taken
    );
}

#[test]
fn what_describes_the_offerers_stream_is_not_repeated() {
    let offer = "m=audio 2 RTP/AVP 96 97\na=fmtp:96 sprop-stereo=1\na=fmtp:97 octet-align=1; max-red=0\n\
                 m=video 4 RTP/AVP 98 99\na=fmtp:98 Sprop-Parameter-Sets=Z0I=,aM4=; packetization-mode=1\n\
                 a=fmtp:99 profile-level-id=1;config=01B0;sprop-vps=QA==;x=1\n";
    assert_eq!(
        answer("mcvideo", offer),
        "t=0 0\nm=audio 49152 RTP/AVP 96 97\ni=audio component of MCVideo\na=fmtp:97 octet-align=1\n\
         m=video 49154 RTP/AVP 98 99\ni=video\na=fmtp:98 packetization-mode=1\n\
         a=fmtp:99 profile-level-id=1;x=1\n"
    );
}

#[test]
fn a_caller_releases_a_call_whose_answer_it_cannot_use() {
    for (streams, is_usable) in [
        (AMR_WB, true),
        ("m=audio 2 RTP/AVP 0 97\na=rtpmap:97 amr-wb/16000/1\n", true),
        ("m=audio 2 RTP/AVP 99\n", true),
        ("", false),
        ("m=audio 2 RTP/AVP 0\n", false),
        ("m=audio 0 RTP/AVP 99\nm=application 4 udp MCPTT\n", false),
        ("m=audio 2 RTP/AVP 99\na=rtpmap:99 opus/48000/2\n", false),
        ("m=audio 2 RTP/AVP 99\na=rtpmap:99 AMR-WB/8000\n", false),
        ("m=audio 2 RTP/SAVP 99\n", false),
        ("m=audio 2 TCP/BFCP 99\n", false),
        ("m=audio 2 RTP/AVP 99\nc=IN IP6 2001:db8::2\n", false),
    ] {
        let mut alice = Alice::new();
        alice.command(Command::call(Target::user("sip:b")));
        alice.hear_answer(&format!("{HEAD}t=0 0\n{streams}"));
        if is_usable {
            assert!(matches!(alice.events[..], [_, Event::Connected { .. }, _]), "{streams}");
            continue;
        }
        assert_eq!(alice.sent_types(), ["setup_request", "accept_ack", "release"], "{streams}");
        alice.reply(json!({ "type": "private_call_release_ack" }));
        assert!(matches!(alice.events[..], [_, Event::Ended { cause: Cause::MediaRefused, .. }]));
    }
}

#[test]
fn an_upgrade_whose_answer_is_of_no_use_is_cancelled() {
    let mut alice = Alice::new();
    alice.command(Command::call(Target::user("sip:b")));
    alice.hear_answer(&format!("{HEAD}t=0 0\n{AMR_WB}"));
    alice.command(Command::upgrade(Target::user("sip:b")));
    alice.events.clear();
    alice.hear_answer(&format!("{HEAD}t=0 0\nm=audio 0 RTP/AVP 99\n"));
    assert_eq!(alice.sent_types()[3..], ["accept_ack", "emergency_cancel"]);
    assert!(matches!(alice.events[..], [Event::KindChanged { kind: Kind::Basic, .. }]));
}

#[test]
fn no_control_character_is_repeated() {
    let offer = "t=0 0\ra=x\nm=audio 1 RTP/AVP 0\na=fmtp:0 x\ra=y\na=rtpmap:0 \u{85}\n\
                 m=application 2 udp MCPTT\na=fmtp:MCPTT mc_priority=1\0;mc_queueing\n";
    assert_eq!(
        answer("mcptt", offer),
        "t=0 0\nm=audio 49152 RTP/AVP 0\ni=speech\n\
         m=application 49154 udp MCPTT\na=fmtp:MCPTT mc_queueing\n"
    );
}

#[test]
fn the_answer_to_the_longest_offer_fits() {
    let answer_to = |start: &str| {
        let offer = format!("{start}{}", "x".repeat(65_470 - start.len()));
        Alice::new().setup("mcptt", "private_call", &offer)
    };
    let head = own_head(ID, ID);
    assert_eq!(
        answer_to("m=audio 1 RTP/AVP 13 0 97\na=fmtp:97 "),
        Some(format!("{head}t=0 0\nm=audio 49152 RTP/AVP 0\ni=speech\n"))
    );
    assert_eq!(answer_to("m=audio 1 RTP/AVP 97\na=fmtp:97 "), None);
}

#[test]
fn each_upgrade_keeps_the_session_and_raises_the_version() {
    let offer = format!("{HEAD}t=0 0\nm=application 2 udp MCPTT\nm=audio 1 RTP/AVP 0\n");
    let streams =
        "t=0 0\nm=application 49154 udp MCPTT\na=fmtp:MCPTT\nm=audio 49152 RTP/AVP 0\ni=speech\n";
    let version = |upgrades: u64| own_head(ID, ID + upgrades) + streams;
    let mut alice = Alice::new();
    assert_eq!(alice.setup("mcptt", "private_call", &offer), Some(version(0)));
    alice.hear_plain("private_call_accept_ack");

    let upgrade = offer.replace("o=- 1 1", "o=- 1 2");
    for _repeat in 0..2 {
        alice.now.utc += Duration::from_secs(5);
        assert_eq!(alice.setup("mcptt", "emergency_private_call", &upgrade), Some(version(1)));
    }
    for upgrades in [2, 3] {
        alice.hear_plain("private_call_emergency_cancel");
        assert_eq!(alice.command(Command::upgrade(Target::user("sip:b"))), version(upgrades));
    }
}

#[test]
fn no_two_calls_share_a_session_id() {
    let mut alice = Alice::new();
    for (peer, utc, id) in
        [("sip:b", START, ID), ("sip:c", START, ID + 1), ("sip:d", START - 60, ID + 2)]
    {
        alice.now.utc = Duration::from_secs(utc);
        assert_eq!(
            alice.command(Command::call(Target::user(peer))),
            own_head(id, id) + OWN_STREAMS
        );
    }
}

struct CameraOff;

impl Negotiator for CameraOff {
    fn answer(&mut self, session: &Session, offer: &Sdp<'_>) -> Result<Sdp<'static>, Reason> {
        match session.kind {
            Kind::Pull => Err(Reason::MediaFailure),
            _ => Ok(session.default_answer(offer)),
        }
    }
}

#[test]
fn every_pull_meets_the_guard_on_the_camera() {
    for (lines, is_pull) in [
        ("m=video 2 RTP/AVP 98\na=recvonly\n", true),
        ("a=recvonly\nm=video 2 RTP/AVP 98\n", true),
        ("m=video 0 RTP/AVP 98\nm=video 2 RTP/AVP 98\na=recvonly\n", true),
        ("m=video 2 RTP/AVP 98\na=recvonly\na=sendrecv\n", true),
        ("m=video\na=recvonly\n", true),
        ("m=video 1 RTP/AVP 98\nc=IN IP6 ::1\nm=video 2 RTP/AVP 98\na=recvonly\n", true),
        ("m=video 1 TCP x\nm=video 2 RTP/AVP 98\na=recvonly\n", true),
        ("a=recvonly\nm=video 2 RTP/AVP 98\na=sendrecv\n", false),
        ("m=audio 1 RTP/AVP 0\na=recvonly\nm=video 2 RTP/AVP 98\n", false),
    ] {
        for call_type in ["private_call", "private_video_push_call"] {
            let mut alice = Alice::new();
            alice.client.set_negotiator(CameraOff);
            let answer = alice.setup("mcvideo", call_type, &format!("{HEAD}t=0 0\n{lines}"));
            let is_turned_away =
                matches!(alice.events[..], [Event::TurnedAway { kind: Kind::Pull, .. }]);
            assert_eq!(is_turned_away, is_pull, "{lines}");
            assert_eq!(answer.is_none(), is_pull, "{lines}");
        }
    }
}
