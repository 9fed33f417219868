//! Splits an SDP into its sections and lines. It refuses nothing, so that a faulty SDP can be judged too.

use alloc::borrow::Cow;
use alloc::string::String;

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
        let session_direction = self.session.direction();
        let mut rest = self.streams;
        core::iter::from_fn(move || {
            let stream = rest.strip_prefix("m=")?;
            let (media_line, after) = stream.split_once('\n').unwrap_or((stream, ""));
            let (section, later) = split_before_stream(after);
            rest = later;
            Some(Stream::read(media_line, Section(section), session_direction))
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
    session_direction: Option<Direction>,
}

impl<'t> Stream<'t> {
    fn read(line: &'t str, section: Section<'t>, session_direction: Option<Direction>) -> Self {
        let (media, rest) = first_word(line);
        let (ports, rest) = first_word(rest);
        let (transport, formats) = first_word(rest);
        let port = ports.split_once('/').map_or(ports, |(port, _count)| port).parse().ok();
        Self { media, port, transport, section, formats, session_direction }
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

    /// Its own direction, or else the session's, or else both ways (RFC 8866 6.7).
    pub fn direction(&self) -> Direction {
        self.section.direction().or(self.session_direction).unwrap_or(Direction::Both)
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
