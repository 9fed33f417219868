//! The default offers and answers (RFC 3264).

use std::time::Duration;

use monp_call::{
    Client, Command, Event, Kind, Negotiator, Now, Output, Profile, Reason, Sdp, Session, Target,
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
}

impl Alice {
    fn new() -> Self {
        let client = Client::new(Profile::new("sip:a", [192, 0, 2, 10]), 1).unwrap();
        Self {
            client,
            now: Now::new(Duration::ZERO, Duration::from_secs(START)),
            events: Vec::new(),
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
fn the_answer_has_the_offers_streams_and_parameters() {
    let offer = "t=5 9\nm=application 5002 udp MCPTT\na=fmtp:MCPTT mc_priority=5;mc_granted\n\
                 m=video 5004 RTP/AVP 96 98\nm=audio 0 RTP/AVP 8\n\
                 m=audio 5000/2 RTP/SAVP 97 0 97\na=fmtp:97 octet-align=1\na=rtpmap:97 AMR/8000\n\
                 a=rtpmap:9 G722/8000\nm=audio 5006 RTP/AVP 0\n";
    assert_eq!(
        answer("mcptt", offer),
        "t=5 9\nm=application 49154 udp MCPTT\na=fmtp:MCPTT mc_priority=5\n\
         m=video 0 RTP/AVP 96\nm=audio 0 RTP/AVP 8\n\
         m=audio 49152 RTP/SAVP 97 0\ni=speech\na=rtpmap:97 AMR/8000\na=fmtp:97 octet-align=1\n\
         m=audio 0 RTP/AVP 0\n"
    );
    assert_eq!(
        answer("mcptt", "m=application 1 udp BFCP\nm=application 2 udp MCPTT\n"),
        "t=0 0\nm=application 0 udp BFCP\nm=application 49154 udp MCPTT\na=fmtp:MCPTT\n"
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

#[test]
fn an_offer_that_cannot_be_read_gets_our_own_streams() {
    for offer in ["", "m=audio\n", "m=audio x RTP/AVP 0\n", "m=\u{1b}[2J 1 RTP/AVP 0\n"] {
        assert_eq!(answer("mcptt", offer), OWN_STREAMS, "{offer:?}");
    }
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
        Alice::new().setup("mcptt", "private_call", &offer).unwrap()
    };
    let head = own_head(ID, ID);
    assert_eq!(
        answer_to("m=audio 1 RTP/AVP 0 97\na=fmtp:97 "),
        format!("{head}t=0 0\nm=audio 49152 RTP/AVP 0\ni=speech\n")
    );
    assert_eq!(answer_to("m=audio 1 RTP/AVP 97\na=fmtp:97 "), head + OWN_STREAMS);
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
