//! Whether an SDP answers its offer (RFC 3264 6).

use crate::call_internals::{sdp::Description, sdp::Direction, sdp::Stream};
use crate::words::shown;

/// The formats of a stream that are compared. A stream with more passes.
const MOST_FORMATS: usize = 32;

/// What was expected of the answer and what was seen, at the first place where they differ.
pub(super) fn misfit(offer: Description<'_>, answer: Description<'_>) -> Option<String> {
    let offered: Vec<_> = offer.streams().collect();
    let answered: Vec<_> = answer.streams().collect();
    if offered.len() != answered.len() {
        return Some(format!(
            "as many `m=` lines as its offer, {}, saw {}",
            offered.len(),
            answered.len()
        ));
    }
    offered
        .iter()
        .zip(&answered)
        .find_map(|(offered, answered)| misfit_of_stream(offered, answered))
        .or_else(|| misfit_of_time(offer, answer))
}

fn misfit_of_time(offer: Description<'_>, answer: Description<'_>) -> Option<String> {
    let offered = offer.session.values('t').next()?;
    let answered = answer.session.values('t').next()?;
    let is_same = offered.split_ascii_whitespace().eq(answered.split_ascii_whitespace());
    (!is_same).then(|| format!("its offer's `t={}`, saw `t={}`", shown(offered), shown(answered)))
}

fn misfit_of_stream(offered: &Stream<'_>, answered: &Stream<'_>) -> Option<String> {
    let media = || shown(offered.media);
    if !offered.media.eq_ignore_ascii_case(answered.media) {
        let seen = shown(answered.media);
        return Some(format!(
            "its offer's streams in their order, saw `m={seen}` for `m={}`",
            media()
        ));
    }
    if answered.is_refused() {
        return None;
    }
    if offered.is_refused() {
        return Some(format!("port 0 for the {}, as its offer has, saw another", media()));
    }
    if !offered.transport.eq_ignore_ascii_case(answered.transport) {
        let expected = shown(offered.transport);
        return Some(format!(
            "the offered {expected} for the {}, saw {}",
            media(),
            shown(answered.transport)
        ));
    }
    if !has_common_format(offered, answered) {
        return Some(format!("one of the offered formats for the {}, saw only others", media()));
    }
    if let Some(text) = misfit_of_packing(offered, answered) {
        return Some(text);
    }
    let direction = answered.direction();
    let fits = offered.direction() == Direction::Both
        || direction == Direction::Inactive
        || direction == offered.direction().mirrored();
    if !fits {
        let expected = offered.direction().mirrored().name();
        return Some(format!("`a={expected}` for the {}, saw `a={}`", media(), direction.name()));
    }
    None
}

/// An answer may give a codec another payload type (RFC 3264 6.1), so names count before numbers.
fn has_common_format(offered: &Stream<'_>, answered: &Stream<'_>) -> bool {
    let offered = formats(offered);
    let answered = formats(answered);
    let is_offered = |answer: &Format<'_>| {
        offered.iter().any(|offer| match offer.codec.zip(answer.codec) {
            Some((one, other)) => one.eq_ignore_ascii_case(other),
            None => offer.name.eq_ignore_ascii_case(answer.name),
        })
    };
    offered.len().max(answered.len()) > MOST_FORMATS || answered.iter().any(is_offered)
}

/// RFC 4867 8.3.1: an answer keeps the way in which the offer packs AMR's frames.
fn misfit_of_packing(offered: &Stream<'_>, answered: &Stream<'_>) -> Option<String> {
    let is_aligned = |stream: &Stream<'_>, format: &Format<'_>| {
        stream.options(format.name).any(|option| option.eq_ignore_ascii_case("octet-align=1"))
    };
    let offers = formats(offered);
    if offers.len() > MOST_FORMATS {
        return None;
    }
    formats(answered).iter().find_map(|answer| {
        let codec = answer.codec?.to_ascii_uppercase();
        let is_same =
            |offer: &&Format<'_>| offer.codec.is_some_and(|name| name.eq_ignore_ascii_case(&codec));
        let mut packings =
            offers.iter().filter(is_same).map(|offer| is_aligned(offered, offer)).peekable();
        packings.peek()?;
        let seen = is_aligned(answered, answer);
        if !matches!(codec.as_str(), "AMR" | "AMR-WB") || packings.any(|offer| offer == seen) {
            None
        } else if seen {
            Some(format!("no `octet-align=1` for {codec}, as its offer has none, saw it"))
        } else {
            Some(format!("its offer's `octet-align=1` for {codec}, saw none"))
        }
    })
}

struct Format<'t> {
    /// As the `m=` line has it.
    name: &'t str,
    /// Such as `AMR-WB`, if an `a=rtpmap` says so.
    codec: Option<&'t str>,
}

fn formats<'t>(stream: &Stream<'t>) -> Vec<Format<'t>> {
    let format = |name| {
        let encoding = stream.format_attribute("rtpmap", name);
        Format { name, codec: encoding.and_then(|encoding| encoding.split('/').next()) }
    };
    stream.formats().take(MOST_FORMATS + 1).map(format).collect()
}
