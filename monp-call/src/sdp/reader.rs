//! Splits an SDP into its sections and lines. It refuses nothing, so that a faulty SDP can be judged too.

use alloc::borrow::Cow;
use alloc::string::String;
use core::net::{IpAddr, Ipv4Addr};

/// An SDP's octets as text. Those that are not UTF-8 become U+FFFD.
pub fn text(octets: &[u8]) -> Cow<'_, str> {
    // The strict way is much the faster.
    str::from_utf8(octets).map_or_else(|_| String::from_utf8_lossy(octets), Cow::Borrowed)
}

/// A whole SDP.
#[derive(Clone, Copy, Debug)]
pub struct Description<'t> {
    /// The lines before the first `m=`.
    pub session: Section<'t>,
    streams: &'t str,
}

impl<'t> Description<'t> {
    /// Finds the session's lines. The streams are read when they are asked for.
    pub fn read(text: &'t str) -> Self {
        let (session, streams) = split_before_stream(text);
        Self { session: Section(session), streams }
    }

    /// One stream for each `m=` line, in order.
    pub fn streams(self) -> impl Iterator<Item = Stream<'t>> {
        let inherited = Inherited {
            direction: self.session.direction(),
            connection: self.session.values('c').next(),
            has_mikey: self.session.has_mikey(),
        };
        let mut rest = self.streams;
        core::iter::from_fn(move || {
            let stream = rest.strip_prefix("m=")?;
            let (media_line, after) = stream.split_once('\n').unwrap_or((stream, ""));
            let (section, later) = split_before_stream(after);
            rest = later;
            Some(Stream::read(media_line, Section(section), inherited))
        })
    }
}

fn split_before_stream(text: &str) -> (&str, &str) {
    let lines = text.split_inclusive('\n').take_while(|line| !line.starts_with("m="));
    text.split_at(lines.map(str::len).sum())
}

/// The lines of the session, or those of a stream after its `m=`.
#[derive(Clone, Copy, Debug)]
pub struct Section<'t>(&'t str);

impl<'t> Section<'t> {
    /// The type and the value of each line: `('s', "-")` for `s=-`.
    pub fn lines(self) -> impl Iterator<Item = (char, &'t str)> {
        self.0.lines().filter_map(|line| {
            let mut characters = line.trim_ascii_end().chars();
            let letter = characters.next()?;
            Some((letter, characters.as_str().strip_prefix('=')?))
        })
    }

    /// The values of the lines of one type.
    pub fn values(self, wanted: char) -> impl Iterator<Item = &'t str> {
        self.lines().filter(move |&(letter, _)| letter == wanted).map(|(_, value)| value)
    }

    /// What follows `a=NAME:` in each line that has it.
    pub fn attributes(self, wanted: &str) -> impl Iterator<Item = &'t str> {
        self.values('a').filter_map(move |attribute| {
            let (name, value) = attribute.split_once(':')?;
            name.eq_ignore_ascii_case(wanted).then_some(value)
        })
    }

    /// The direction that these lines give. Among several `recvonly` wins, so none can hide a pull.
    pub fn direction(self) -> Option<Direction> {
        let directions = self.values('a').filter_map(Direction::named);
        directions.max_by_key(|&direction| direction == Direction::ReceiveOnly)
    }

    fn has_mikey(self) -> bool {
        let mut keys = self.attributes("key-mgmt").map(first_word);
        keys.any(|(protocol, data)| protocol.eq_ignore_ascii_case("mikey") && !data.is_empty())
    }
}

/// What the session's lines say for every stream.
#[derive(Clone, Copy, Debug)]
struct Inherited<'t> {
    direction: Option<Direction>,
    connection: Option<&'t str>,
    has_mikey: bool,
}

/// The kind of address in a `c=` line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Ip4,
    Ip6,
    /// Another network, or an address that is not of the version that its line names.
    Other,
}

impl Family {
    pub(super) const fn of(address: IpAddr) -> Self {
        if address.is_ipv4() { Self::Ip4 } else { Self::Ip6 }
    }

    fn read(connection: &str) -> Self {
        let (_network, rest) = first_word(connection);
        let (version, address) = first_word(rest);
        // Only IPv6 has colons, and a host name fits either version.
        if version.eq_ignore_ascii_case("IP4") && !address.contains(':') {
            Self::Ip4
        } else if version.eq_ignore_ascii_case("IP6") && address.parse::<Ipv4Addr>().is_err() {
            Self::Ip6
        } else {
            Self::Other
        }
    }
}

/// An `m=` line and the lines that belong to it. A field that the line lacks is empty.
#[derive(Clone, Copy, Debug)]
pub struct Stream<'t> {
    /// Such as `audio`.
    pub media: &'t str,
    /// The first port, if it is a number.
    pub port: Option<u16>,
    /// Such as `RTP/AVP`.
    pub transport: &'t str,
    /// The lines after the `m=`.
    pub section: Section<'t>,
    formats: &'t str,
    inherited: Inherited<'t>,
}

impl<'t> Stream<'t> {
    fn read(line: &'t str, section: Section<'t>, inherited: Inherited<'t>) -> Self {
        let (media, rest) = first_word(line);
        let (ports, rest) = first_word(rest);
        let (transport, formats) = first_word(rest);
        let port = ports.split_once('/').map_or(ports, |(port, _count)| port).parse().ok();
        Self { media, port, transport, section, formats, inherited }
    }

    /// The payload types of RTP, or a name such as `MCPTT`.
    pub fn formats(&self) -> impl Iterator<Item = &'t str> + use<'t> {
        self.formats.split_ascii_whitespace()
    }

    /// What the first `a=NAME:FORMAT` line says of a format, as in `rtpmap` and `fmtp`.
    pub fn format_attribute(&self, name: &str, format: &str) -> Option<&'t str> {
        let mut attributes = self.section.attributes(name).map(first_word);
        attributes.find(|(named, _)| named.eq_ignore_ascii_case(format)).map(|(_, value)| value)
    }

    /// The options in a format's `fmtp`, such as `mc_queueing` and `mc_priority=5`.
    pub fn options(&self, format: &str) -> impl Iterator<Item = &'t str> + use<'t> {
        let options = self.format_attribute("fmtp", format).unwrap_or_default();
        options.split([';', ' ', '\t']).filter(|option| !option.is_empty())
    }

    /// Whether its port is 0.
    pub fn is_refused(&self) -> bool {
        self.port == Some(0)
    }

    /// Whether its port is a number other than 0.
    pub(super) fn is_in_use(&self) -> bool {
        self.port.is_some_and(|port| port != 0)
    }

    /// Whether its transport is RTP on UDP.
    pub(super) fn is_rtp(&self) -> bool {
        let profiles = ["RTP/AVP", "RTP/AVPF", "RTP/SAVP", "RTP/SAVPF"];
        profiles.iter().any(|profile| profile.eq_ignore_ascii_case(self.transport))
    }

    /// Whether its transport is one of SRTP.
    pub(super) fn is_secure(&self) -> bool {
        let mut parts = self.transport.split('/');
        parts.any(|part| part.eq_ignore_ascii_case("SAVP") || part.eq_ignore_ascii_case("SAVPF"))
    }

    /// Whether it or the session has a MIKEY message (RFC 4567).
    pub(super) fn has_mikey(&self) -> bool {
        self.inherited.has_mikey || self.section.has_mikey()
    }

    /// That of its own `c=` line, or else of the session's.
    pub(super) fn family(&self) -> Option<Family> {
        self.section.values('c').next().or(self.inherited.connection).map(Family::read)
    }

    /// Its own direction, or else the session's, or else both ways (RFC 8866 6.7).
    pub fn direction(&self) -> Direction {
        self.section.direction().or(self.inherited.direction).unwrap_or(Direction::Both)
    }
}

/// The first word, and what follows it.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii();
    let (word, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    (word, rest.trim_ascii_start())
}

/// Which way a stream's media goes, as the writer of the SDP sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `sendrecv`
    Both,
    /// `sendonly`
    SendOnly,
    /// `recvonly`
    ReceiveOnly,
    /// `inactive`
    Inactive,
}

impl Direction {
    pub(super) fn named(name: &str) -> Option<Self> {
        [Self::Both, Self::SendOnly, Self::ReceiveOnly, Self::Inactive]
            .into_iter()
            .find(|direction| direction.name().eq_ignore_ascii_case(name.trim_ascii_start()))
    }

    /// Its attribute.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Both => "sendrecv",
            Self::SendOnly => "sendonly",
            Self::ReceiveOnly => "recvonly",
            Self::Inactive => "inactive",
        }
    }

    /// The same flow as the other radio sees it.
    pub const fn mirrored(self) -> Self {
        match self {
            Self::SendOnly => Self::ReceiveOnly,
            Self::ReceiveOnly => Self::SendOnly,
            Self::Both | Self::Inactive => self,
        }
    }
}
