//! Writes an SDP, line by line.

use alloc::string::String;
use core::fmt::{Arguments, Write};
use core::net::IpAddr;

use super::reader::{Direction, Section, first_word};
use crate::media::Session;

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
