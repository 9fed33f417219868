//! The MCData parts of a SIP message's body (TS 24.282 6.4, RFC 3261, RFC 2046).

mod content_type;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::limits;
use content_type::ContentType;

const MCDATA: [&str; 2] =
    ["application/vnd.3gpp.mcdata-signalling", "application/vnd.3gpp.mcdata-payload"];

type Part = Result<Vec<u8>, String>;

/// Whether the first line is a SIP request or status line.
pub(crate) fn begins(octets: &[u8]) -> bool {
    let line = split_line(octets.trim_ascii_start()).0;
    let is_request = line.ends_with(b" SIP/2.0") && line.split(|&octet| octet == b' ').count() == 3;
    let mut method = line.iter().take_while(|&&octet| octet != b' ');
    line.starts_with(b"SIP/2.0 ") || (is_request && method.all(u8::is_ascii_uppercase))
}

/// The MCData in `octets`, which are SIP messages or else one part by itself.
pub(crate) fn parts(mut octets: &[u8], is_message: &dyn Fn(&[u8]) -> bool) -> Vec<Part> {
    let mut parts = Vec::new();
    // RFC 5626 3.5.1.
    let is_keep_alive = matches!(octets, b"\r\n" | b"\r\n\r\n");
    if !is_keep_alive && !begins(octets) {
        parts.push(lone_part(octets, is_message));
    }
    while begins(octets) {
        let entity = Entity::parse(split_line(octets.trim_ascii_start()).1);
        let stated = entity.header(&["content-length", "l"]).and_then(|length| length.parse().ok());
        let stated = stated.unwrap_or(entity.body.len());
        let present = entity.body.len();
        let Some((body, rest)) = entity.body.split_at_checked(stated) else {
            parts.push(Err(format!(
                "the SIP body is cut off: {stated} octets stated, {present} present"
            )));
            break;
        };
        Entity { body, ..entity }.collect(0, &mut parts);
        octets = rest;
        if !begins(rest) && !rest.trim_ascii().is_empty() {
            parts.push(Err(format!("{} octets follow the SIP body's stated length", rest.len())));
        }
    }
    parts
}

/// Any text would pass for a secured message, so it is decoded or refused.
fn lone_part(octets: &[u8], is_message: &dyn Fn(&[u8]) -> bool) -> Part {
    let is_text = |octet: &u8| octet.is_ascii_graphic() || octet.is_ascii_whitespace();
    if octets.len() < 16 || !octets.iter().all(is_text) {
        return Ok(octets.to_vec());
    }
    let decoded = from_base64(octets).filter(|decoded| is_message(decoded));
    decoded.ok_or("this is text, but neither a whole SIP message nor a message in base64".into())
}

pub(crate) fn from_base64(text: &[u8]) -> Option<Vec<u8>> {
    let digits: Vec<u8> =
        text.iter().copied().filter(|octet| !octet.is_ascii_whitespace()).collect();
    STANDARD.decode(digits).ok()
}

/// A line without its end, and what follows it.
fn split_line(octets: &[u8]) -> (&[u8], &[u8]) {
    let mut halves = octets.splitn(2, |&octet| octet == b'\n');
    let line = halves.next().unwrap_or_default();
    (line.strip_suffix(b"\r").unwrap_or(line), halves.next().unwrap_or_default())
}

/// Headers and a body: a message without its first line, or a part.
struct Entity<'m> {
    /// A line per header.
    headers: String,
    body: &'m [u8],
}

impl<'m> Entity<'m> {
    fn parse(mut body: &'m [u8]) -> Self {
        let mut headers = String::new();
        loop {
            let (line, rest) = split_line(body);
            body = rest;
            match line {
                [] => return Self { headers, body },
                [b' ' | b'\t', ..] => {}
                _ => headers.push('\n'),
            }
            headers.push_str(&String::from_utf8_lossy(line));
        }
    }

    fn header(&self, names: &[&str]) -> Option<&str> {
        let is_named =
            |name: &str| names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name.trim()));
        let mut headers = self.headers.lines().filter_map(|line| line.split_once(':'));
        headers.find(|(name, _)| is_named(name)).map(|(_, value)| value.trim())
    }

    /// How the body is encoded, in lower case.
    fn coding(&self) -> String {
        let headers =
            [self.header(&["content-encoding", "e"]), self.header(&["content-transfer-encoding"])];
        let codings = headers.into_iter().flatten().flat_map(content_type::items);
        let mut codings = codings.map(|coding| coding.to_ascii_lowercase());
        let changes_octets =
            |coding: &String| !matches!(&coding[..], "" | "binary" | "8bit" | "7bit" | "identity");
        codings.find(changes_octets).unwrap_or("identity".into())
    }

    fn collect(&self, depth: usize, parts: &mut Vec<Part>) {
        let ContentType { media_type, boundary } =
            ContentType::parse(self.header(&["content-type", "c"]).unwrap_or_default());
        let is_multipart = media_type.starts_with("multipart/");
        if !is_multipart && !MCDATA.contains(&media_type.as_str()) {
            return;
        }
        match (self.coding().as_str(), boundary) {
            ("base64", _) if !is_multipart => {
                parts.push(
                    from_base64(self.body).ok_or("a part of the SIP body is bad base64".into()),
                );
            }
            ("identity", _) if !is_multipart => {
                parts.push(Ok(self.body.to_vec()));
            }
            ("identity", Some(boundary)) if depth < limits::NESTING => {
                self.collect_multipart(&format!("--{boundary}"), depth, parts);
            }
            ("identity", _) => {
                parts.push(Err("a multipart SIP body has no boundary, or nests too deep".into()));
            }
            (other, _) => parts.push(Err(format!("the SIP body is in {other}, which is not read"))),
        }
    }

    fn collect_multipart(&self, delimiter: &str, depth: usize, parts: &mut Vec<Part>) {
        let mut rest = self.body;
        // From the start of the current part to the end of the body.
        let mut open: Option<&[u8]> = None;
        // The octets that end a line: one or two.
        let mut line_end = 0;
        while !rest.is_empty() {
            let (line, after) = split_line(rest);
            let mark = line.strip_prefix(delimiter.as_bytes()).map(<[u8]>::trim_ascii_end);
            if let Some(mark @ (b"" | b"--")) = mark {
                if let Some(part) = open {
                    // The line end before a delimiter belongs to the delimiter.
                    let length = (part.len() - rest.len()).saturating_sub(line_end);
                    Entity::parse(&part[..length]).collect(depth + 1, parts);
                }
                if !mark.is_empty() {
                    return;
                }
                open = Some(after);
                line_end = rest.len() - after.len() - line.len();
            }
            rest = after;
        }
        parts.push(Err("the multipart SIP body ends before its last boundary".into()));
    }
}
