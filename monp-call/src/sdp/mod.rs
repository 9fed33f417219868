//! SDP (RFC 8866), and the offers and answers (RFC 3264) of a client that has no negotiator.

mod agreement;
mod answer;
mod codecs;
mod offer;
mod own;
mod ports;
mod reader;
mod writer;

use core::net::IpAddr;

use monp_mcptt::Sdp;

use crate::media::Session;
pub(crate) use agreement::is_useless_answer;
pub(crate) use ports::BROADCAST_PORTS;
pub use ports::Ports;
pub use reader::{Description, Direction, Section, Stream, text};

impl Session {
    /// An SDP with the lines that the standard demands (TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281
    /// 9.3.1.1.2 and 10.3.1.1.2), for the user's [`Codec`](crate::Codec) and H.264 on ports from 49152.
    /// With floor control, each MCPTT broadcast has ports of its own.
    ///
    /// An upgrade keeps the streams that the call has. To answer an offer, use [`Self::default_answer`].
    pub fn default_sdp(&self) -> Sdp<'static> {
        offer::offer(self).into()
    }

    /// The answer to `offer` by RFC 3264. It has the offer's streams in their order, with their payload
    /// types and the mirrored direction, and port 0 for a stream that the call cannot use.
    ///
    /// It may take no stream that the call needs, such as speech. If a [`Negotiator`](crate::Negotiator)
    /// gives such an answer unchanged, the client rejects the call with `Reason::MediaFailure`.
    pub fn default_answer(&self, offer: &Sdp<'_>) -> Sdp<'static> {
        answer::answer(self, offer).into()
    }

    /// Whether `answer` is the default one, and takes no stream that the call needs. An answer that
    /// the application wrote stands, whatever it takes.
    pub(crate) fn is_media_failure(&self, offer: &Sdp<'_>, answer: &Sdp<'_>) -> bool {
        let lines = text(answer);
        let mut taken =
            agreement::essential_streams(Description::read(&lines), self.call.service, self.kind);
        taken.next().is_none() && *answer == self.default_answer(offer)
    }
}

/// Whether an SDP has a stream of SRTP in use.
pub(crate) fn is_secure(sdp: &[u8]) -> bool {
    Description::read(&text(sdp)).streams().any(|stream| stream.is_in_use() && stream.is_secure())
}

/// Whether an offer asks for video and gives none. The pull call type has no code (V6).
pub(crate) fn is_pull(offer: &[u8], own_address: IpAddr) -> bool {
    let offer = text(offer);
    let streams = || Description::read(&offer).streams();
    let first_video =
        streams().find(|stream| stream.media.eq_ignore_ascii_case("video") && !stream.is_refused());
    // The default answer passes over a video that it cannot take, and would send on the next.
    let taken_video =
        streams().find(|stream| own::OwnStream::video("").takes(stream, own_address, false));
    let mut videos = first_video.into_iter().chain(taken_video);
    videos.any(|video| video.direction() == Direction::ReceiveOnly)
}

/// Whether two SDPs differ at most in their `o=` lines.
pub(crate) fn is_same_media(one: &[u8], other: &[u8]) -> bool {
    fn lines(sdp: &[u8]) -> impl Iterator<Item = &[u8]> {
        sdp.split(|&octet| octet == b'\n').filter(|line| !line.starts_with(b"o="))
    }
    lines(one).eq(lines(other))
}
