//! The default answer (RFC 3264 6).

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::agreement::is_placeholder;
use super::codecs::Format;
use super::offer::own_streams;
use super::own::{Content, OwnStream};
use super::reader::{Description, Stream, text};
use super::writer::{Writer, is_printable};
use crate::media::Session;

/// If even the shortest answer would not fit, the answer has no streams, and so takes none.
pub(crate) fn answer(session: &Session, offer: &[u8]) -> String {
    if is_placeholder(offer) {
        return own_streams(session);
    }
    let offer = text(offer);
    let offer = Description::read(&offer);
    // Taking only the offer's first codec is as valid as taking all its formats, and is shorter.
    for is_short in [false, true] {
        let answer = write_answer(session, offer, is_short);
        if answer.len() <= session.room {
            return answer;
        }
    }
    write_answer(session, Description::read(""), true)
}

fn write_answer(session: &Session, offer: Description<'_>, is_short: bool) -> String {
    let mut writer = Writer::new(session);
    writer.times(offer.session);
    // Each of ours has one port, so it answers one stream.
    let mut unused = OwnStream::all(session);
    for offered in offer.streams() {
        let takes = |own: &OwnStream| own.takes(&offered, session.own_address, session.is_secure);
        let Some(index) = unused.iter().position(takes) else {
            write_refusal(&mut writer, &offered);
            continue;
        };
        let OwnStream { media, port, content } = unused.remove(index);
        let transport = offered.transport;
        match content {
            Content::Rtp { title, .. } => {
                let mut formats = Format::all(&offered);
                if is_short {
                    formats.retain(Format::is_codec);
                    formats.truncate(1);
                }
                let numbers: Vec<_> =
                    formats.iter().map(|format| format.number.to_string()).collect();
                writer.line(format_args!("m={media} {port} {transport} {}", numbers.join(" ")));
                writer.line(format_args!("i={title}"));
                for format in &formats {
                    write_format(&mut writer, format);
                }
            }
            Content::Control { format } => {
                writer.line(format_args!("m={media} {port} {transport} {format}"));
                write_control_options(&mut writer, &offered, format);
            }
        }
        writer.direction(offered.direction().mirrored());
    }
    writer.finish()
}

/// Keeps the stream's place with port 0. A field that the offer lacks, or that cannot be repeated, is
/// filled in, because the grammar demands it and the offerer ignores it (RFC 3264 6).
fn write_refusal(writer: &mut Writer, offered: &Stream<'_>) {
    let repeat =
        |field, filler| if str::is_empty(field) || !is_printable(field) { filler } else { field };
    let media = repeat(offered.media, "unknown");
    let transport = repeat(offered.transport, "RTP/AVP");
    let format = repeat(offered.formats().next().unwrap_or_default(), "0");
    writer.line(format_args!("m={media} 0 {transport} {format}"));
}

fn write_format(writer: &mut Writer, format: &Format<'_>) {
    let number = format.number;
    if let Some(encoding) = format.rtpmap {
        writer.line(format_args!("a=rtpmap:{number} {encoding}"));
    }
    let parameters = format.shared_parameters();
    if !parameters.is_empty() {
        writer.line(format_args!("a=fmtp:{number} {parameters}"));
    }
}

/// Agrees to queueing and to the priority, if they were offered. Other options would grant or
/// request the floor, which only the application can do.
fn write_control_options(writer: &mut Writer, offered: &Stream<'_>, format: &str) {
    let mut agreed: Vec<&str> = Vec::new();
    for option in offered.options(format) {
        let is_first_queueing = is_queueing(option) && !agreed.iter().copied().any(is_queueing);
        let is_first_priority = is_priority(option) && !agreed.iter().copied().any(is_priority);
        if is_first_queueing || is_first_priority {
            agreed.push(option);
        }
    }
    // The standard demands the line even when it has no option.
    let space = if agreed.is_empty() { "" } else { " " };
    writer.line(format_args!("a=fmtp:{format}{space}{}", agreed.join(";")));
}

fn is_queueing(option: &str) -> bool {
    option.eq_ignore_ascii_case("mc_queueing")
}

fn is_priority(option: &str) -> bool {
    let Some((name, level)) = option.split_once('=') else { return false };
    name.eq_ignore_ascii_case("mc_priority") && level.parse::<u8>().is_ok()
}
