//! Cuts a stream into objects, so that memory stays bounded and a broken object loses no other.

use super::text::Text;
use crate::console::Outcome;
use crate::limits;
use crate::object::{Object, cause};

/// A line number, and what was made of the object that starts there, or what is wrong there.
type Item<T> = (usize, Result<T, String>);

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    ArrayStart,
    AfterItem,
    AfterComma,
    /// After a syntax error, when brackets and commas no longer prove anything.
    Lost,
}

pub(super) struct Splitter<'c> {
    pub(super) text: Text<'c>,
    place: Place,
    /// Set after a broken object: the next one starts a line, indented by at most this much.
    resync_indent: Option<usize>,
}

impl<'c> Splitter<'c> {
    pub(super) fn new(text: Text<'c>) -> Self {
        Self { text, place: Place::Outside, resync_indent: None }
    }

    pub(super) fn next<T>(&mut self, make: impl Fn(Object<'_>) -> T) -> Outcome<Option<Item<T>>> {
        use Place::{AfterComma, AfterItem, ArrayStart, Lost, Outside};
        self.resync()?;
        let mut indent = 0;
        loop {
            if let Some(item) =
                (indent == 0 && self.place == Outside).then(|| self.whole_line(&make)).flatten()
            {
                return Ok(Some(item));
            }
            let line = self.text.line;
            let octet = self.text.next()?;
            let complaint = match (octet, self.place) {
                (None, Outside | Lost) => return Ok(None),
                (Some(b'{'), Outside | Lost | ArrayStart | AfterComma) => {
                    return self.object(indent, make).map(Some);
                }
                (None, _) => "the array is not closed",
                (Some(b'{'), AfterItem) => {
                    self.text.unread(b"{");
                    "a comma is missing before this object"
                }
                (Some(octet), _) if self.pass_over(octet)? => {
                    indent = if octet == b'\n' { 0 } else { indent + 1 };
                    continue;
                }
                (Some(_), _) => {
                    self.resync_indent = Some(usize::MAX);
                    "expected a JSON object, which starts with `{`"
                }
            };
            self.place = Lost;
            return Ok(Some((line, Err(complaint.into()))));
        }
    }

    /// The quick way, for JSON Lines: a line that is one good object needs no search for its end.
    fn whole_line<T>(&mut self, make: impl Fn(Object<'_>) -> T) -> Option<Item<T>> {
        let number = self.text.line;
        let line =
            self.text.peek_line().filter(|line| line.starts_with(b"{") && line.ends_with(b"}"))?;
        let brackets = memchr::memchr2_iter(b'{', b'[', line).count();
        let object = (brackets <= limits::JSON_DEPTH).then(|| Object::parse(line).ok())??;
        let made = make(object);
        let length = line.len();
        self.text.skip_line(length);
        self.text.note_object();
        Some((number, Ok(made)))
    }

    /// Takes an octet between objects, if it may stand there.
    fn pass_over(&mut self, octet: u8) -> Outcome<bool> {
        self.place = match (octet, self.place) {
            (b' ' | b'\t' | b'\n', place) | (b'[' | b',' | b']', place @ Place::Lost) => place,
            (b'#', place) => self.text.skip_until(|octet| octet == b'\n').map(|_| place)?,
            (b'[', Place::Outside) => Place::ArrayStart,
            (b',', Place::AfterItem) => Place::AfterComma,
            (b']', Place::ArrayStart | Place::AfterItem) => Place::Outside,
            _ => return Ok(false),
        };
        Ok(true)
    }

    fn resync(&mut self) -> Outcome {
        let Some(most) = self.resync_indent.take() else { return Ok(()) };
        let mut indent = None;
        let found = self.text.skip_until(|octet| {
            let starts_object = octet == b'{' && indent.is_some_and(|indent| indent <= most);
            if !starts_object {
                indent = next_indent(indent, octet);
            }
            starts_object
        })?;
        if found.is_some() {
            self.text.unread(
                format!("{}{{", " ".repeat(indent.unwrap_or(0).min(limits::JSON_SIZE))).as_bytes(),
            );
        }
        Ok(())
    }

    /// Reads the object whose `{` was just read.
    fn object<T>(&mut self, indent: usize, make: impl Fn(Object<'_>) -> T) -> Outcome<Item<T>> {
        let line = self.text.line;
        let mut scan = Scan::new();
        self.text.note_object();
        let over_limit = loop {
            match self.text.next()?.map(|octet| scan.push(octet)) {
                Some(Step::More) => {}
                Some(Step::End) | None => break None,
                Some(Step::OverLimit(why)) => break Some(why),
            }
        };
        self.text.note_object();
        // In JSON Lines, what follows a line that was cut short is the next message, not its rest.
        let next_object = scan.json.windows(2).position(|pair| pair == b"\n{");
        let parsed = match over_limit {
            Some(why) => Err((line, why)),
            None => Object::parse(&scan.json).map(make).map_err(|error| {
                let own = &scan.json[..next_object.unwrap_or(scan.json.len())];
                let own_error = next_object.and_then(|_| Object::parse(own).err());
                syntax_error(own, &own_error.unwrap_or(error), line)
            }),
        };
        if matches!(self.place, Place::ArrayStart | Place::AfterComma) {
            self.place = Place::AfterItem;
        }
        if parsed.is_err() && (next_object.is_some() || !scan.open.is_empty()) {
            let last_line = scan.json.iter().rposition(|&octet| octet == b'\n');
            self.text.unread(&scan.json[next_object.or(last_line).unwrap_or(scan.json.len())..]);
            self.place = Place::Lost;
            self.resync_indent = Some(indent);
        }
        Ok(parsed.map_or_else(|(line, why)| (line, Err(why)), |object| (line, Ok(object))))
    }
}

/// The spaces that start the current line, while there is nothing else on it.
fn next_indent(indent: Option<usize>, octet: u8) -> Option<usize> {
    match octet {
        b'\n' => Some(0),
        b' ' | b'\t' => indent.map(|indent| indent + 1),
        _ => None,
    }
}

fn syntax_error(json: &[u8], error: &serde_json::Error, first_line: usize) -> (usize, String) {
    if let Err(error) = str::from_utf8(json) {
        let lines_before =
            json[..error.valid_up_to()].iter().filter(|&&octet| octet == b'\n').count();
        let why = r#"this is not UTF-8; save it as UTF-8, or give the octets as {"hex":"..."}"#;
        return (first_line + lines_before, why.into());
    }
    let cause = cause(error);
    // Column 0 is the line end before the line that serde_json names.
    let line = (first_line + error.line()).saturating_sub(if error.column() == 0 { 2 } else { 1 });
    (line.max(first_line), format!("this is not valid JSON: {cause}"))
}

enum Step {
    More,
    /// The object is whole, or can no longer become so.
    End,
    OverLimit(String),
}

/// Follows strings and brackets, to find an object's end without parsing it.
struct Scan {
    json: Vec<u8>,
    open: Vec<u8>,
    in_string: bool,
    escaped: bool,
    last_token: u8,
    indent: Option<usize>,
}

impl Scan {
    fn new() -> Self {
        Self {
            json: vec![b'{'],
            open: vec![b'{'],
            in_string: false,
            escaped: false,
            last_token: b'{',
            indent: None,
        }
    }

    fn push(&mut self, octet: u8) -> Step {
        self.json.push(octet);
        if self.json.len() > limits::JSON_SIZE {
            return Step::OverLimit(format!(
                "the JSON is over {}",
                limits::mebibytes(limits::JSON_SIZE)
            ));
        }
        let starts_line = self.indent.is_some();
        self.indent = next_indent(self.indent, octet);
        if self.in_string {
            self.in_string = self.escaped || octet != b'"';
            self.escaped = !self.escaped && octet == b'\\';
            return if octet == b'\n' { Step::End } else { Step::More };
        }
        match octet {
            b' ' | b'\t' | b'\n' => return Step::More,
            b'"' => self.in_string = true,
            b'{' if starts_line && self.last_token != b':' && self.open.last() == Some(&b'{') => {
                return Step::End;
            }
            b'{' | b'[' if self.open.len() == limits::JSON_DEPTH => {
                return Step::OverLimit(format!(
                    "the JSON nests deeper than the limit of {}",
                    limits::JSON_DEPTH
                ));
            }
            b'{' | b'[' => self.open.push(octet),
            b'}' | b']' => drop(self.open.pop()),
            _ => {}
        }
        self.last_token = octet;
        if self.open.is_empty() { Step::End } else { Step::More }
    }
}
