//! This radio's streams.

use alloc::vec::Vec;
use core::net::IpAddr;

use super::codecs::Format;
use super::ports::Ports;
use super::reader::{Family, Stream};
use crate::call::Kind;
use crate::media::{Codec, Session};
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
            let broadcast = session.call.broadcast.filter(|_| session.has_floor_control);
            let (port, floor) = broadcast.map_or((Ports::AUDIO, Ports::FLOOR), Ports::of_broadcast);
            let speech = Self { port, ..Self::audio("speech", session.codec) };
            return [speech, Self::control(floor, "MCPTT")].into();
        }
        let audio = Self::audio("audio component of MCVideo", session.codec);
        let is_group = session.address.is_multicast();
        let video = Self::video(if is_group { "video component of MCVideo" } else { "video" });
        if session.kind == Kind::Pull {
            return [audio, video].into();
        }
        [audio, video, Self::control(49156, "MCVideo")].into()
    }

    const fn audio(title: &'static str, codec: Codec) -> Self {
        let (payload_type, encoding) = match codec {
            Codec::AmrWb => (99, "AMR-WB/16000"),
            // Opus is always declared with two channels (RFC 7587 7).
            Codec::Opus => (97, "opus/48000/2"),
            Codec::Pcmu => (0, "PCMU/8000"),
        };
        let content = Content::Rtp { title, payload_type, encoding };
        Self { media: "audio", port: Ports::AUDIO, content }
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
        if !stream.is_in_use() || !stream.media.eq_ignore_ascii_case(self.media) {
            return false;
        }
        match self.content {
            Content::Rtp { .. } => {
                stream.is_rtp() && Format::all(stream).iter().any(Format::is_codec)
            }
            Content::Control { format } => {
                stream.transport.eq_ignore_ascii_case("udp")
                    && stream.formats().any(|name| name.eq_ignore_ascii_case(format))
            }
        }
    }

    /// Whether this can answer `offered` from `own_address`. A call that `is_secure` has its key already.
    pub(super) fn takes(&self, offered: &Stream<'_>, own_address: IpAddr, is_secure: bool) -> bool {
        // MIKEY-SAKKE brings the key in the offer. An `a=crypto` needs one of ours (RFC 4568 5.1.2).
        let has_key = || {
            offered.has_mikey()
                || (is_secure && offered.section.attributes("crypto").next().is_none())
        };
        self.matches(offered)
            && offered.family().is_none_or(|family| family == Family::of(own_address))
            && (!offered.is_secure() || has_key())
    }
}
