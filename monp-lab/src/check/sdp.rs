//! The lines that an SDP must have: TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281 9.3.1.1.2 and 10.3.1.1.2.

use std::net::IpAddr;

use monp_call::Service;

use super::facts::{Facts, Sort};

/// A kind of media section: its media, protocol and title, and how its three lines are named.
struct Demand {
    media: &'static str,
    protocol: &'static str,
    titles: &'static [&'static str],
    attributes: &'static [&'static str],
    names: [&'static str; 3],
}

#[rustfmt::skip]
const SPEECH: Demand = Demand {
    media: "audio", protocol: "RTP/AVP", titles: &["speech"], attributes: &["rtpmap:", "fmtp:"],
    names: ["`m=audio PORT RTP/AVP`", "`i=speech`", "`a=rtpmap` or `a=fmtp` for the audio"],
};
#[rustfmt::skip]
const FLOOR_CONTROL: Demand = Demand {
    media: "application", protocol: "udp MCPTT", titles: &[], attributes: &["fmtp:MCPTT"],
    names: ["`m=application PORT udp MCPTT`", "", "`a=fmtp:MCPTT`"],
};
#[rustfmt::skip]
const AUDIO: Demand = Demand {
    media: "audio", protocol: "RTP/AVP", titles: &["audio component of MCVideo"], attributes: &["rtpmap:"],
    names: ["`m=audio PORT RTP/AVP`", "`i=audio component of MCVideo`", "`a=rtpmap` for the audio"],
};
#[rustfmt::skip]
const GROUP_VIDEO: Demand = Demand {
    media: "video", protocol: "RTP/AVP", titles: &["video component of MCVideo"], attributes: &["rtpmap:"],
    names: ["`m=video PORT RTP/AVP`", "`i=video component of MCVideo`", "`a=rtpmap` for the video"],
};
#[rustfmt::skip]
const PRIVATE_VIDEO: Demand = Demand {
    titles: &["video", "video component of MCVideo"],
    names: [GROUP_VIDEO.names[0], "`i=video`", GROUP_VIDEO.names[2]],
    ..GROUP_VIDEO
};
#[rustfmt::skip]
const TRANSMISSION_CONTROL: Demand = Demand {
    media: "application", protocol: "udp MCVideo", titles: &[], attributes: &["fmtp:MCVideo"],
    names: ["`m=application PORT udp MCVideo`", "", "`a=fmtp:MCVideo`"],
};

/// The names of the lines that are not there.
pub(super) fn missing_lines(sdp: &[u8], facts: &Facts<'_>) -> Vec<&'static str> {
    let is_private = facts.sort.is_private();
    let demands: &[Demand] = match facts.service {
        Service::Mcvideo if is_private => &[AUDIO, PRIVATE_VIDEO, TRANSMISSION_CONTROL],
        Service::Mcvideo => &[AUDIO, GROUP_VIDEO, TRANSMISSION_CONTROL],
        _ => &[SPEECH, FLOOR_CONTROL],
    };
    let (mut session, mut found, mut section) = ([false; 3], [[false; 3]; 3], None);
    // The strict way is much the faster.
    let sdp = str::from_utf8(sdp).map_or_else(|_| String::from_utf8_lossy(sdp), Into::into);
    for (key, value) in sdp.lines().filter_map(|line| line.trim_ascii_end().split_at_checked(2)) {
        match (key, section.map(|index: usize| (&demands[index], index))) {
            ("o=", _) => session[0] |= value.starts_with("- "),
            ("s=", _) => session[1] |= value == "-",
            ("c=", _) => session[2] |= is_connection(value, !is_private),
            ("m=", _) => {
                section = demands.iter().position(|demand| demand.is_started_by(value));
                // A stream that an answer refuses has port 0, and needs nothing more (RFC 3264 6).
                let is_refused = facts.sort == Sort::Accept && value.split(' ').nth(1) == Some("0");
                if let Some(index) = section {
                    let [_, title, attribute] = found[index];
                    found[index] = [
                        true,
                        title || is_refused || demands[index].titles.is_empty(),
                        attribute || is_refused,
                    ];
                }
            }
            ("i=", Some((demand, index))) => {
                found[index][1] |=
                    demand.titles.iter().any(|title| title.eq_ignore_ascii_case(value));
            }
            // A pull goes one way, and has no transmission control (V6).
            ("a=", _) if is_private && ["recvonly", "sendonly", "inactive"].contains(&value) => {
                found[2] = [true; 3]
            }
            ("a=", Some((demand, index))) => {
                found[index][2] |= demand.attributes.iter().any(|it| starts_with(value, it));
            }
            _ => {}
        }
    }

    let connection = if is_private {
        "`c=IN` with a unicast address"
    } else {
        "`c=IN` with a multicast address"
    };
    let mut missing = Vec::new();
    let mut add = |names: &[&'static str], found: [bool; 3]| {
        missing.extend(
            names.iter().zip(found).filter(|(_, is_there)| !is_there).map(|(name, _)| name),
        );
    };
    add(&["`o=` with the user name `-`", "`s=-`", connection], session);
    for (demand, found) in demands.iter().zip(found) {
        add(&demand.names[..if found[0] { 3 } else { 1 }], found);
    }
    missing
}

impl Demand {
    fn is_started_by(&self, line: &str) -> bool {
        let mut words = line.split_ascii_whitespace();
        words.next() == Some(self.media)
            && words.next().is_some()
            && self
                .protocol
                .split(' ')
                .all(|wanted| words.next().is_some_and(|it| it.eq_ignore_ascii_case(wanted)))
    }
}

fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
}

/// A host's name passes for either kind of address.
fn is_connection(line: &str, is_multicast: bool) -> bool {
    let mut words = line.split_ascii_whitespace();
    let address =
        words.next().filter(|&it| it == "IN").and(words.nth(1)).and_then(|it| it.split('/').next());
    address.is_some_and(|it| {
        it.parse().ok().is_none_or(|it: IpAddr| it.is_multicast() == is_multicast)
    })
}
