//! This radio's streams, and the writer of its SDP.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{Arguments, Write};
use core::net::IpAddr;

use super::reader::{Direction, Section, Stream, first_word};
use crate::call::Kind;
use crate::media::Session;
use crate::service::Service;

/// A stream that this radio has a port for.
#[derive(Clone, Copy)]
pub(super) struct OwnStream {
    pub(super) media: &'static str,
    pub(super) port: u16,
    pub(super) content: Content,
}

#[derive(Clone, Copy)]
pub(super) enum Content {
    /// The payload type and the encoding are those that this radio offers.
    Rtp { title: &'static str, payload_type: u8, encoding: &'static str },
    /// Floor or transmission control.
    Control { format: &'static str },
}

impl OwnStream {
    /// Those of a call: TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281 9.3.1.1.2 and 10.3.1.1.2.
    pub(super) fn all(session: &Session) -> Vec<Self> {
        if session.call.service != Service::Mcvideo {
            return [Self::audio("speech"), Self::control(49154, "MCPTT")].into();
        }
        let audio = Self::audio("audio component of MCVideo");
        let is_group = session.address.is_multicast();
        let video = Self::video(if is_group { "video component of MCVideo" } else { "video" });
        if session.kind == Kind::Pull {
            return [audio, video].into();
        }
        [audio, video, Self::control(49156, "MCVideo")].into()
    }

    const fn audio(title: &'static str) -> Self {
        let content = Content::Rtp { title, payload_type: 99, encoding: "AMR-WB/16000" };
        Self { media: "audio", port: 49152, content }
    }

    pub(super) const fn video(title: &'static str) -> Self {
        let content = Content::Rtp { title, payload_type: 98, encoding: "H264/90000" };
        Self { media: "video", port: 49154, content }
    }

    const fn control(port: u16, format: &'static str) -> Self {
        Self { media: "application", port, content: Content::Control { format } }
    }

    /// Whether `stream` is in use, and is one that this can stand for.
    pub(super) fn matches(&self, stream: &Stream<'_>) -> bool {
        let has_transport = |name: &str| stream.transport.eq_ignore_ascii_case(name);
        let has_content = match self.content {
            Content::Rtp { .. } => {
                // An `a=crypto` must be answered with a key (RFC 4568 5.1.2), and we have none.
                let needs_key = stream.section.attributes("crypto").next().is_some();
                let is_plain = has_transport("RTP/AVP") || has_transport("RTP/AVPF");
                let is_secure = has_transport("RTP/SAVP") || has_transport("RTP/SAVPF");
                (is_plain || (is_secure && !needs_key))
                    && stream.formats().any(|format| payload_type(format).is_some())
            }
            Content::Control { format } => {
                has_transport("udp")
                    && stream.formats().any(|name| name.eq_ignore_ascii_case(format))
            }
        };
        has_content && !stream.is_refused() && stream.media.eq_ignore_ascii_case(self.media)
    }
}

/// The number of a format of RTP, which has seven bits.
pub(super) fn payload_type(format: &str) -> Option<u8> {
    format.parse().ok().filter(|&number| number < 128)
}

/// Whether text from the wire can be repeated in a line: it has no line end or control character.
pub(super) fn is_printable(text: &str) -> bool {
    text.bytes().all(|octet| octet == b' ' || octet.is_ascii_graphic())
}

/// An SDP that is being written.
pub(super) struct Writer(String);

impl Writer {
    /// Starts with the lines that come before `t=`.
    pub(super) fn new(session: &Session) -> Self {
        let Session { own_address, address, id, version, .. } = session;
        let family = |address: &IpAddr| if address.is_ipv4() { "IP4" } else { "IP6" };
        // Only an IPv4 group has its time to live here (RFC 8866 5.7).
        let ttl = if address.is_ipv4() && address.is_multicast() { "/255" } else { "" };
        let mut writer = Self(String::with_capacity(384));
        writer.line(format_args!("v=0"));
        writer.line(format_args!("o=- {id} {version} IN {} {own_address}", family(own_address)));
        writer.line(format_args!("s=-"));
        writer.line(format_args!("c=IN {} {address}{ttl}", family(address)));
        writer
    }

    pub(super) fn line(&mut self, line: Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = write!(self.0, "{line}\r\n");
    }

    /// Repeats the times of another SDP, which cannot be negotiated (RFC 3264 6).
    pub(super) fn times(&mut self, session: Section<'_>) {
        let is_number =
            |word: &str| !word.is_empty() && word.bytes().all(|octet| octet.is_ascii_digit());
        let mut has_time = false;
        for (letter, value) in session.lines() {
            let (start, stop) = first_word(value);
            if letter == 't' && is_number(start) && is_number(stop) {
                self.line(format_args!("t={start} {stop}"));
                has_time = true;
            } else if matches!(letter, 'r' | 'z') && has_time && is_printable(value) {
                self.line(format_args!("{letter}={value}"));
            }
        }
        if !has_time {
            self.line(format_args!("t=0 0"));
        }
    }

    pub(super) fn direction(&mut self, direction: Direction) {
        if direction != Direction::Both {
            self.line(format_args!("a={}", direction.name()));
        }
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}
