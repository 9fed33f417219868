//! The grammar of an SDP's lines (RFC 8866 5 and 9), as far as a receiver depends on it.

use std::net::IpAddr;

use crate::words::shown;

/// What ends the lines, if it is neither CRLF nor LF.
pub(super) fn wrong_line_ending(sdp: &str) -> Option<String> {
    let first_line = sdp.lines().next()?;
    let after_version = first_line.strip_prefix("v=0").and_then(|rest| rest.split_once("o="));
    if let Some((ending, _)) = after_version {
        return Some(match ending {
            "" => "nothing".into(),
            "\r" => "CR alone".into(),
            _ => format!("`{}`", shown(ending)),
        });
    }
    let is_line_start = |rest: &str| matches!(rest.as_bytes(), [b'a'..=b'z', b'=', ..]);
    sdp.split('\r').skip(1).any(is_line_start).then(|| "CR alone".into())
}

/// RFC 8866 5 demands CRLF, but asks every reader to take LF alone too.
pub(super) fn has_bare_line_feed(sdp: &str) -> bool {
    sdp.match_indices('\n').any(|(index, _)| !sdp[..index].ends_with('\r'))
}

pub(super) struct BrokenLine<'s> {
    pub(super) line: &'s str,
    /// The form that it should have.
    pub(super) form: &'static str,
}

impl BrokenLine<'_> {
    /// Whether an answer may have taken it from its offer.
    pub(super) fn may_be_repeated(&self) -> bool {
        ["t=", "m=", "a="].iter().any(|start| self.line.starts_with(start))
    }
}

pub(super) fn broken_lines(sdp: &str) -> impl Iterator<Item = BrokenLine<'_>> {
    // Some radios end the text as C does.
    let lines = sdp.trim_end_matches('\0').lines().map(str::trim_ascii_end);
    lines
        .filter(|line| !line.is_empty())
        .filter_map(|line| Some(BrokenLine { line, form: form_that_is_broken(line)? }))
}

fn form_that_is_broken(line: &str) -> Option<&'static str> {
    let &[letter @ b'a'..=b'z', b'=', ..] = line.as_bytes() else { return Some("LETTER=VALUE") };
    let value = &line[2..];
    let unless = |is_right: bool, form| (!is_right).then_some(form);
    match letter {
        b'o' => unless(is_origin(value), "o=USER NUMBER NUMBER IN IP4|IP6 ADDRESS"),
        b'c' => unless(is_connection(value), "c=IN IP4|IP6 ADDRESS"),
        b't' => unless(is_time(value), "t=START STOP"),
        b'm' => unless(is_media(value), "m=MEDIA PORT TRANSPORT FORMAT"),
        b'a' => {
            unless(value.strip_prefix("rtpmap:").is_none_or(is_rtpmap), "a=rtpmap:TYPE NAME/RATE")
        }
        _ => None,
    }
}

/// An address without its time to live, or a port without its count.
pub(super) fn before_slash(word: &str) -> &str {
    word.split_once('/').map_or(word, |(before, _)| before)
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|octet| octet.is_ascii_digit())
}

fn is_payload_type(word: &str) -> bool {
    is_number(word) && word.parse().is_ok_and(|number: u8| number < 128)
}

fn is_origin(value: &str) -> bool {
    let mut words = value.split_ascii_whitespace().skip(1);
    words.by_ref().take(2).all(is_number) && words.count() == 3
}

fn is_time(value: &str) -> bool {
    let mut words = value.split_ascii_whitespace();
    words.next().is_some_and(is_number)
        && words.next().is_some_and(is_number)
        && words.next().is_none()
}

fn is_connection(value: &str) -> bool {
    let mut words = value.split_ascii_whitespace();
    let (Some(family @ ("IP4" | "IP6")), Some(address)) = (words.nth(1), words.next()) else {
        return false;
    };
    let host = before_slash(address);
    match host.parse::<IpAddr>() {
        Ok(address) => address.is_ipv4() == (family == "IP4"),
        Err(_) => is_host_name(host),
    }
}

fn is_host_name(host: &str) -> bool {
    let is_allowed = |octet: u8| octet.is_ascii_alphanumeric() || matches!(octet, b'-' | b'.');
    host.bytes().all(is_allowed) && host.bytes().any(|octet| octet.is_ascii_alphabetic())
}

fn is_media(value: &str) -> bool {
    let mut words = value.split_ascii_whitespace();
    let (Some(ports), Some(transport), Some(format)) = (words.nth(1), words.next(), words.next())
    else {
        return false;
    };
    match before_slash(ports).parse::<u16>() {
        Err(_) => false,
        // The formats of a refused stream mean nothing (RFC 3264 6).
        Ok(0) => true,
        Ok(_) => {
            !transport.starts_with("RTP/")
                || (is_payload_type(format) && words.all(is_payload_type))
        }
    }
}

fn is_rtpmap(value: &str) -> bool {
    let mut words = value.split_ascii_whitespace();
    let (Some(payload_type), Some(encoding)) = (words.next(), words.next()) else { return false };
    is_payload_type(payload_type)
        && encoding.bytes().all(|octet| octet.is_ascii_graphic())
        && encoding.split('/').nth(1).is_some_and(is_number)
}
