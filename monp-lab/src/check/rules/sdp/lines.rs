//! The lines that an SDP must have: TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281 9.3.1.1.2 and 10.3.1.1.2.

use std::collections::HashSet;
use std::net::IpAddr;

use monp_call::Service;

use super::syntax::before_slash;
use crate::call_internals::{sdp::Description, sdp::Direction, sdp::Stream};
use crate::check::engine::{Facts, MessageKind};

/// A line that is not there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Missing {
    pub(super) name: &'static str,
    pub(super) kind: LineKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineKind {
    /// One that each radio writes for itself.
    Own,
    /// `t=`, which an answer repeats.
    Time,
    /// `m=`, of which an answer has as many as its offer.
    Stream,
    /// A codec's description, which an answer may repeat.
    Codec,
}

/// A kind of media section, and how a finding names each of its lines.
struct RequiredSection {
    media: &'static str,
    /// The transport, and for a control stream its format.
    protocol: &'static [&'static str],
    media_line: &'static str,
    titles: &'static [&'static str],
    title_line: &'static str,
    attribute_line: Missing,
}

const SPEECH: RequiredSection = RequiredSection {
    media: "audio",
    protocol: &["RTP/AVP"],
    media_line: "`m=audio PORT RTP/AVP`",
    titles: &["speech"],
    title_line: "`i=speech`",
    attribute_line: Missing { name: "`a=rtpmap` or `a=fmtp` for the audio", kind: LineKind::Codec },
};

const FLOOR_CONTROL: RequiredSection = RequiredSection {
    media: "application",
    protocol: &["udp", "MCPTT"],
    media_line: "`m=application PORT udp MCPTT`",
    titles: &[],
    title_line: "",
    attribute_line: Missing { name: "`a=fmtp:MCPTT`", kind: LineKind::Own },
};

const AUDIO: RequiredSection = RequiredSection {
    titles: &["audio component of MCVideo"],
    title_line: "`i=audio component of MCVideo`",
    ..SPEECH
};

const GROUP_VIDEO: RequiredSection = RequiredSection {
    media: "video",
    media_line: "`m=video PORT RTP/AVP`",
    titles: &["video component of MCVideo"],
    title_line: "`i=video component of MCVideo`",
    attribute_line: Missing { name: "`a=rtpmap` or `a=fmtp` for the video", kind: LineKind::Codec },
    ..SPEECH
};

const PRIVATE_VIDEO: RequiredSection = RequiredSection {
    titles: &["video", "video component of MCVideo"],
    title_line: "`i=video`",
    ..GROUP_VIDEO
};

const TRANSMISSION_CONTROL: RequiredSection = RequiredSection {
    protocol: &["udp", "MCVideo"],
    media_line: "`m=application PORT udp MCVideo`",
    attribute_line: Missing { name: "`a=fmtp:MCVideo`", kind: LineKind::Own },
    ..FLOOR_CONTROL
};

pub(super) fn missing(sdp: Description<'_>, facts: &Facts<'_>) -> Vec<Missing> {
    let is_private = facts.message_kind.is_private();
    let mut missing = missing_in_session(sdp, is_private);
    let streams: Vec<_> = sdp.streams().collect();
    let is_one_way = || streams.iter().any(|stream| stream.direction() != Direction::Both);
    let demands: &[RequiredSection] = match facts.service {
        // A pull has no transmission control (V6).
        Service::Mcvideo if is_private && is_one_way() => &[AUDIO, PRIVATE_VIDEO],
        Service::Mcvideo if is_private => &[AUDIO, PRIVATE_VIDEO, TRANSMISSION_CONTROL],
        Service::Mcvideo => &[AUDIO, GROUP_VIDEO, TRANSMISSION_CONTROL],
        _ => &[SPEECH, FLOOR_CONTROL],
    };
    for demand in demands {
        demand.add_missing(&streams, facts.message_kind == MessageKind::Accept, &mut missing);
    }
    missing
}

fn missing_in_session(sdp: Description<'_>, is_private: bool) -> Vec<Missing> {
    let mut has_origin = false;
    let mut has_name = false;
    let mut has_connection = false;
    let mut has_time = false;
    for (letter, value) in sdp.session.lines() {
        match letter {
            'o' => has_origin |= value.starts_with("- "),
            's' => has_name |= value == "-",
            'c' => has_connection |= is_connection(value, !is_private),
            't' => has_time = true,
            _ => {}
        }
    }
    let mut missing = Vec::new();
    let mut demand = |is_there: bool, name, kind| {
        if !is_there {
            missing.push(Missing { name, kind });
        }
    };
    let connection = if is_private {
        "`c=IN` with a unicast address before the first `m=`"
    } else {
        "`c=IN` with a multicast address before the first `m=`"
    };
    demand(sdp.session.lines().next() == Some(('v', "0")), "`v=0` first", LineKind::Own);
    demand(has_origin, "`o=` with the user name `-`", LineKind::Own);
    demand(has_name, "`s=-`", LineKind::Own);
    demand(has_connection, connection, LineKind::Own);
    demand(has_time, "`t=`", LineKind::Time);
    missing
}

impl RequiredSection {
    fn add_missing(&self, streams: &[Stream<'_>], is_answer: bool, missing: &mut Vec<Missing>) {
        let candidates = || streams.iter().filter(|stream| self.is_started_by(stream));
        if candidates().next().is_none() {
            missing.push(Missing { name: self.media_line, kind: LineKind::Stream });
            return;
        }
        // A stream that an answer refuses has port 0, and needs nothing more (RFC 3264 6).
        if is_answer && candidates().any(Stream::is_refused) {
            return;
        }
        let is_title =
            |seen: &str| self.titles.iter().any(|title| title.eq_ignore_ascii_case(seen));
        let has_title = self.titles.is_empty()
            || candidates().any(|stream| stream.section.values('i').any(is_title));
        let has_attribute = candidates().any(|stream| self.has_attribute(stream));
        if !has_title {
            missing.push(Missing { name: self.title_line, kind: LineKind::Own });
        }
        if !has_attribute {
            missing.push(self.attribute_line);
        }
    }

    fn has_attribute(&self, stream: &Stream<'_>) -> bool {
        if let [_, control] = self.protocol {
            return stream.section.attributes("fmtp").any(|value| starts_with(value, control));
        }
        // A line for a payload type that the stream does not have describes nothing.
        let formats: HashSet<_> = stream.formats().collect();
        let describes_a_format = |value: &str| {
            let mut words = value.split_ascii_whitespace();
            words.next().is_some_and(|format| formats.contains(format)) && words.next().is_some()
        };
        let section = stream.section;
        section.attributes("rtpmap").chain(section.attributes("fmtp")).any(describes_a_format)
    }

    fn is_started_by(&self, stream: &Stream<'_>) -> bool {
        let mut words = [stream.transport].into_iter().chain(stream.formats());
        let is_next =
            |wanted: &&str| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
        stream.media == self.media && self.protocol.iter().all(is_next)
    }
}

fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// A host's name passes for either kind of address.
fn is_connection(value: &str, is_multicast: bool) -> bool {
    let mut words = value.split_ascii_whitespace();
    let (Some("IN"), Some(address)) = (words.next(), words.nth(1)) else { return false };
    before_slash(address)
        .parse()
        .ok()
        .is_none_or(|address: IpAddr| address.is_multicast() == is_multicast)
}
