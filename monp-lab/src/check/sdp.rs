//! The lines that an SDP must have: TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281 9.3.1.1.2 and 10.3.1.1.2.

use std::net::IpAddr;

use monp_call::Service;
use monp_call::sdp::{Description, Direction, Stream, text};

use super::facts::{Facts, MessageKind};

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
    let sdp = text(sdp);
    let sdp = Description::read(&sdp);
    let streams: Vec<_> = sdp.streams().collect();
    let sections = || streams.iter().map(|stream| stream.section).chain([sdp.session]);

    let mut missing = Vec::new();
    if !sdp.session.values('o').any(|origin| origin.starts_with("- ")) {
        missing.push("`o=` with the user name `-`");
    }
    if !sdp.session.values('s').any(|name| name == "-") {
        missing.push("`s=-`");
    }
    let mut connections = sections().flat_map(|section| section.values('c'));
    if !connections.any(|connection| is_connection(connection, !is_private)) {
        missing.push(if is_private {
            "`c=IN` with a unicast address"
        } else {
            "`c=IN` with a multicast address"
        });
    }
    for demand in demands {
        // A pull goes one way, and has no transmission control (V6).
        let is_excused = is_private
            && demand.protocol == TRANSMISSION_CONTROL.protocol
            && streams.iter().any(|stream| stream.direction() != Direction::Both);
        if !is_excused {
            demand.add_missing(&streams, facts.sort == MessageKind::Accept, &mut missing);
        }
    }
    missing
}

impl Demand {
    fn add_missing(
        &self,
        streams: &[Stream<'_>],
        is_answer: bool,
        missing: &mut Vec<&'static str>,
    ) {
        let [media_line, title, attribute] = self.names;
        let candidates = || streams.iter().filter(|stream| self.is_started_by(stream));
        if candidates().next().is_none() {
            missing.push(media_line);
            return;
        }
        // A stream that an answer refuses has port 0, and needs nothing more (RFC 3264 6).
        if is_answer && candidates().any(Stream::is_refused) {
            return;
        }
        let values = |letter| candidates().flat_map(move |stream| stream.section.values(letter));
        let is_title =
            |value: &str| self.titles.iter().any(|title| title.eq_ignore_ascii_case(value));
        if !self.titles.is_empty() && !values('i').any(is_title) {
            missing.push(title);
        }
        if !values('a').any(|value| self.attributes.iter().any(|start| starts_with(value, start))) {
            missing.push(attribute);
        }
    }

    fn is_started_by(&self, stream: &Stream<'_>) -> bool {
        let mut words = [stream.transport].into_iter().chain(stream.formats());
        let is_next = |wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
        stream.media == self.media && self.protocol.split(' ').all(is_next)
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
