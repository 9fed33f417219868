//! The default answer (RFC 3264 6).

use alloc::string::String;
use alloc::vec::Vec;

use super::offer::own_streams;
use super::own::{Content, OwnStream, PAYLOAD_TYPES, payload_type};
use super::reader::{Description, Stream, first_word, text};
use super::writer::{Writer, is_printable};
use crate::media::Session;

/// An offer that cannot be read, or whose shortest answer would not fit, gets this radio's own streams.
pub(crate) fn answer(session: &Session, offer: &[u8]) -> String {
    let offer = text(offer);
    let offer = Description::read(&offer);
    let is_readable =
        offer.streams().next().is_some() && offer.streams().all(|stream| is_whole(&stream));
    if is_readable {
        // Taking only the offer's first payload type is as valid as taking all, and is shorter.
        for most_payload_types in [usize::MAX, 1] {
            let answer = write_answer(session, offer, most_payload_types);
            if answer.len() <= session.room {
                return answer;
            }
        }
    }
    own_streams(session)
}

/// Whether an `m=` line has all its fields, in a form that the answer can repeat.
fn is_whole(stream: &Stream<'_>) -> bool {
    stream.port.is_some()
        && stream.formats().next().is_some()
        && [stream.media, stream.transport].into_iter().chain(stream.formats()).all(is_printable)
}

fn write_answer(session: &Session, offer: Description<'_>, most_payload_types: usize) -> String {
    let mut writer = Writer::new(session);
    writer.times(offer.session);
    // Each of ours has one port, so it answers one stream.
    let mut unused = OwnStream::all(session);
    for offered in offer.streams() {
        let Some(index) = unused.iter().position(|own| own.matches(&offered)) else {
            let format = offered.formats().next().unwrap_or_default();
            writer.line(format_args!("m={} 0 {} {format}", offered.media, offered.transport));
            continue;
        };
        let OwnStream { media, port, content } = unused.remove(index);
        let transport = offered.transport;
        match content {
            Content::Rtp { title, .. } => {
                let formats = payload_types(&offered, most_payload_types);
                writer.line(format_args!("m={media} {port} {transport} {}", formats.join(" ")));
                writer.line(format_args!("i={title}"));
                write_format_attributes(&mut writer, &offered, &formats);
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

/// The offered payload types in their order, each once.
fn payload_types<'t>(offered: &Stream<'t>, most: usize) -> Vec<&'t str> {
    let mut is_seen = [false; PAYLOAD_TYPES];
    let mut formats = Vec::new();
    for format in offered.formats() {
        let Some(number) = payload_type(format).map(usize::from) else { continue };
        if !is_seen[number] && formats.len() < most {
            is_seen[number] = true;
            formats.push(format);
        }
    }
    formats
}

/// Repeats the first `rtpmap` and `fmtp` of each format.
fn write_format_attributes(writer: &mut Writer, offered: &Stream<'_>, formats: &[&str]) {
    let rtpmaps = by_payload_type(offered, "rtpmap");
    let fmtps = by_payload_type(offered, "fmtp");
    for format in formats {
        let Some(number) = payload_type(format).map(usize::from) else { continue };
        for (name, value) in [("rtpmap", rtpmaps[number]), ("fmtp", fmtps[number])] {
            if let Some(value) = value.filter(|value| !value.is_empty()) {
                writer.line(format_args!("a={name}:{format} {value}"));
            }
        }
    }
}

/// Each payload type's first printable value of an attribute. It takes one pass, because an offer may
/// have 128 formats and thousands of lines.
fn by_payload_type<'t>(offered: &Stream<'t>, name: &str) -> [Option<&'t str>; PAYLOAD_TYPES] {
    let mut values = [None; PAYLOAD_TYPES];
    for (format, value) in offered.section.attributes(name).map(first_word) {
        if let Some(number) = payload_type(format)
            && is_printable(value)
        {
            values[usize::from(number)].get_or_insert(value);
        }
    }
    values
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
