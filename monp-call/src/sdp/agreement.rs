//! Whether an offer and its answer leave a call anything to carry.

use super::codecs::Format;
use super::reader::{Description, Stream, text};
use crate::call::Kind;
use crate::service::Service;

/// Whether an SDP is only `v=0`. Examples and scripts write that where the media do not matter (R22).
pub(super) fn is_placeholder(sdp: &[u8]) -> bool {
    sdp.trim_ascii_end() == b"v=0"
}

/// The streams in use of which a call needs at least one (R14, V14).
pub(super) fn essential_streams(
    sdp: Description<'_>,
    service: Service,
    kind: Kind,
) -> impl Iterator<Item = Stream<'_>> {
    let essential: &[&str] = match (service, kind) {
        (Service::Mcvideo, Kind::Pull | Kind::Push) => &["video"],
        (Service::Mcvideo, _) => &["audio", "video"],
        _ => &["audio"],
    };
    sdp.streams().filter(move |stream| {
        stream.is_in_use() && essential.iter().any(|media| media.eq_ignore_ascii_case(stream.media))
    })
}

/// Whether the answer to this radio's offer takes none of the streams that the call needs (R21).
///
/// An offer with no such codec is one that only the application understands, so any answer will do.
pub(crate) fn is_useless_answer(offer: &[u8], answer: &[u8], service: Service, kind: Kind) -> bool {
    if is_placeholder(answer) {
        return false;
    }
    let offer = text(offer);
    let answer = text(answer);
    let answer = Description::read(&answer);
    let mut has_offered_codec = false;
    let has_times = answer.session.values('t').next().is_some();
    for offered in essential_streams(Description::read(&offer), service, kind) {
        let mut codecs = Format::all(&offered);
        codecs.retain(Format::is_codec);
        has_offered_codec |= !codecs.is_empty();
        let takes_it = |answered: Stream<'_>| {
            // NIST's ns-3 model writes no times and no codecs, and gives 0 for whatever was offered.
            let names_no_codec = !has_times
                && answered.formats().eq(["0"])
                && answered.section.attributes("rtpmap").next().is_none();
            is_same_path(&offered, &answered) && (names_no_codec || has_any(&answered, &codecs))
        };
        if essential_streams(answer, service, kind).any(takes_it) {
            return false;
        }
    }
    has_offered_codec
}

/// Whether two streams have the same media, transport, security and version of IP (RFC 6157 4.1).
fn is_same_path(offered: &Stream<'_>, answered: &Stream<'_>) -> bool {
    let families = offered.family().zip(answered.family());
    offered.media.eq_ignore_ascii_case(answered.media)
        && offered.is_rtp() == answered.is_rtp()
        && offered.is_secure() == answered.is_secure()
        && families.is_none_or(|(one, other)| one == other)
}

fn has_any(stream: &Stream<'_>, codecs: &[Format<'_>]) -> bool {
    Format::all(stream).iter().any(|format| codecs.iter().any(|codec| codec.is_same_codec(format)))
}
