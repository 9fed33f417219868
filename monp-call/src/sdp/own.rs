//! This radio's streams.

use alloc::vec::Vec;

use super::reader::Stream;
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

/// A payload type of RTP has seven bits.
pub(super) const PAYLOAD_TYPES: usize = 128;

/// The number of a format of RTP.
pub(super) fn payload_type(format: &str) -> Option<u8> {
    format.parse().ok().filter(|&number| usize::from(number) < PAYLOAD_TYPES)
}
