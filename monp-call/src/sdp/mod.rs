//! SDP (RFC 8866), and the offers and answers (RFC 3264) of a client that has no negotiator.

mod answer;
mod history;
mod offer;
mod own;
mod reader;

pub(crate) use answer::answer;
pub(crate) use history::History;
pub(crate) use offer::offer;
pub use reader::{Description, Direction, Section, Stream, text};

/// Whether an offer asks for video and gives none. The pull call type has no code (V6).
pub(crate) fn is_pull(offer: &[u8]) -> bool {
    let offer = text(offer);
    let streams = || Description::read(&offer).streams();
    let first_video =
        streams().find(|stream| stream.media.eq_ignore_ascii_case("video") && !stream.is_refused());
    // The default answer passes over a video that it cannot take, and would send on the next.
    let taken_video = streams().find(|stream| own::OwnStream::video("").matches(stream));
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
