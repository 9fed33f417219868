//! Where a call's floor messages and RTP go. An SDP is from the wire, so it chooses only the ports.

use std::format;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::string::String;

use monp_net::PORT;

use crate::Media;
use crate::net::link::Link;
use crate::sdp::{Description, Stream, text};

/// The addresses of a call's floor control, or of its audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::net) struct Path {
    /// On the radio's own address.
    pub(in crate::net) source: SocketAddr,
    pub(in crate::net) destination: SocketAddr,
}

impl Path {
    /// Where the others send to.
    pub(super) fn inlet(&self) -> SocketAddr {
        if self.is_to_a_group() { self.destination } else { self.source }
    }

    /// Whether a datagram that came to `inlet` is another radio's on this path.
    pub(super) fn takes(&self, inlet: SocketAddr, sender: SocketAddr) -> bool {
        let is_from_another = match self.is_to_a_group() {
            true => (sender.ip(), sender.port()) != (self.source.ip(), self.source.port()),
            false => sender.ip() == self.destination.ip(),
        };
        inlet == self.inlet() && is_from_another
    }

    /// Whether a datagram could belong to both.
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        self.inlet() == other.inlet() && self.destination.ip() == other.destination.ip()
    }

    fn is_to_a_group(&self) -> bool {
        self.destination.ip().is_multicast()
    }
}

/// The first codec of a call's audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AudioFormat {
    /// That of RTP.
    pub payload_type: u8,
    /// How far timestamps advance in a second.
    pub clock_rate: u32,
}

impl AudioFormat {
    fn of(stream: &Stream<'_>) -> Self {
        let format = stream.formats().next().unwrap_or("");
        let encoding = stream.format_attribute("rtpmap", format);
        let rate = encoding.and_then(|encoding| encoding.split('/').nth(1)?.trim().parse().ok());
        Self {
            payload_type: format.parse().ok().filter(|number| *number < 128).unwrap_or(0),
            // The speech codecs that need no `rtpmap` have this rate (RFC 3551 6).
            clock_rate: rate.filter(|rate| *rate > 0).unwrap_or(8000),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::net) struct Route {
    pub(in crate::net) floor: Path,
    pub(in crate::net) audio: Path,
    pub(in crate::net) format: AudioFormat,
}

impl Route {
    /// `other` is the address of the group or of the private peer, which the SDP must agree with.
    pub(super) fn new(media: &Media, other: IpAddr, link: &Link) -> io::Result<Self> {
        let theirs = Streams::read(&media.sdp, Some(other))?;
        let own = match &media.own_sdp {
            Some(sdp) => Streams::read(sdp, None)?,
            None => theirs,
        };
        let at = |address, port| {
            let mut endpoint = link.endpoint(address);
            endpoint.set_port(port);
            endpoint
        };
        let path = |from, to| Path { source: at(link.address, from), destination: at(other, to) };
        Ok(Self {
            floor: path(own.floor_port, theirs.floor_port),
            audio: path(own.audio_port, theirs.audio_port),
            format: theirs.format,
        })
    }

    pub(super) fn paths(&self) -> [Path; 2] {
        [self.floor, self.audio]
    }
}

/// What one SDP says of the first streams in use.
#[derive(Clone, Copy)]
struct Streams {
    floor_port: u16,
    audio_port: u16,
    format: AudioFormat,
}

impl Streams {
    fn read(sdp: &[u8], required_address: Option<IpAddr>) -> io::Result<Self> {
        let sdp = text(sdp);
        let description = Description::read(&sdp);
        let find = |name: &str, is_wanted: fn(&Stream<'_>) -> bool| {
            let mut wanted = description.streams().filter(is_wanted);
            let (stream, port) = wanted
                .find_map(|stream| Some((stream, stream.port.filter(|port| *port != 0)?)))
                .ok_or_else(|| refused(format!("the SDP has no stream for {name}")))?;
            if port == PORT {
                return Err(refused(format!("the SDP asks for {name} on port {PORT}")));
            }
            match (address_of(&stream, description), required_address) {
                (None, Some(_)) => Err(refused(format!("the SDP has no IP address for {name}"))),
                (Some(asked), Some(required)) if asked != required => Err(refused(format!(
                    "the SDP asks for {name} at {asked}, and not at {required}"
                ))),
                _ => Ok((stream, port)),
            }
        };
        let (audio, audio_port) = find("audio", |it| it.media.eq_ignore_ascii_case("audio"))?;
        let (_, floor_port) = find("floor control", is_floor_control)?;
        if audio_port == floor_port {
            return Err(refused(format!("the SDP has both its streams on port {audio_port}")));
        }
        Ok(Self { floor_port, audio_port, format: AudioFormat::of(&audio) })
    }
}

fn is_floor_control(stream: &Stream<'_>) -> bool {
    stream.media.eq_ignore_ascii_case("application")
        && stream.formats().any(|format| format.eq_ignore_ascii_case("MCPTT"))
}

/// From a line such as `c=IN IP4 233.252.0.1/255`.
fn address_of(stream: &Stream<'_>, description: Description<'_>) -> Option<IpAddr> {
    let connection = stream.section.values('c').chain(description.session.values('c')).next()?;
    connection.split_ascii_whitespace().nth(2)?.split('/').next()?.parse().ok()
}

fn refused(why: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, why)
}
