//! The default offer.

use alloc::string::String;
use alloc::vec::Vec;

use super::own::{Content, OwnStream};
use super::reader::{Description, Direction, Stream, text};
use super::writer::Writer;
use crate::call::Kind;
use crate::media::Session;

/// The offer of a new call, or of an upgrade.
pub(crate) fn offer(session: &Session) -> String {
    let upgrade = session.previous.as_ref().and_then(|previous| upgrade(session, &text(previous)));
    upgrade.unwrap_or_else(|| own_streams(session))
}

/// An SDP of this radio's streams, whatever was offered or agreed.
pub(super) fn own_streams(session: &Session) -> String {
    let mut writer = Writer::new(session);
    writer.line(format_args!("t=0 0"));
    for stream in OwnStream::all(session) {
        write_stream(&mut writer, stream, session);
    }
    writer.finish()
}

/// Keeps each stream in its place with its payload types (RFC 3264 8), and adds ours that the call lacks.
fn upgrade(session: &Session, previous: &str) -> Option<String> {
    let previous = Description::read(previous);
    let mut writer = Writer::new(session);
    writer.times(previous.session);
    let mut lacking = OwnStream::all(session);
    for stream in previous.streams() {
        lacking.retain(|own| !own.matches(&stream));
        let formats = stream.formats().collect::<Vec<_>>().join(" ");
        let Stream { media, transport, .. } = stream;
        writer.line(format_args!("m={media} {} {transport} {formats}", stream.port?));
        for (letter, value) in stream.section.lines() {
            // A direction only mirrored the other radio's, and this user now wants to be heard.
            if letter != 'a' || Direction::named(value).is_none() {
                writer.line(format_args!("{letter}={value}"));
            }
        }
    }
    for stream in lacking {
        write_stream(&mut writer, stream, session);
    }
    Some(writer.finish()).filter(|offer| offer.len() <= session.room)
}

fn write_stream(writer: &mut Writer, stream: OwnStream, session: &Session) {
    let OwnStream { media, port, content } = stream;
    match content {
        Content::Rtp { title, payload_type, encoding } => {
            writer.line(format_args!("m={media} {port} RTP/AVP {payload_type}"));
            writer.line(format_args!("i={title}"));
            writer.line(format_args!("a=rtpmap:{payload_type} {encoding}"));
            writer.direction(match session.kind {
                Kind::Pull if session.is_answer => Direction::SendOnly,
                Kind::Pull => Direction::ReceiveOnly,
                _ => Direction::Both,
            });
        }
        Content::Control { format } => {
            writer.line(format_args!("m={media} {port} udp {format}"));
            writer.line(format_args!("a=fmtp:{format} mc_queueing"));
        }
    }
}
