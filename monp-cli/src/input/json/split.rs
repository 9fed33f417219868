//! Cuts a stream into objects, so that memory stays bounded and a broken object loses no other.

use super::scan::{Scan, Step, next_indent};
use super::text::Text;
use crate::console::Outcome;
use crate::input::json::object::{Object, cause};
use crate::limits;

pub(super) struct Item<T> {
    pub(super) line: usize,
    /// What was made of the object that starts on that line, or what is wrong there.
    pub(super) outcome: Result<T, String>,
}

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
            if indent == 0
                && self.place == Outside
                && let Some(item) = self.whole_line(&make)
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
            return Ok(Some(Item { line, outcome: Err(complaint.into()) }));
        }
    }

    /// The quick way, for JSON Lines: a line that is one good object needs no search for its end.
    fn whole_line<T>(&mut self, make: impl Fn(Object<'_>) -> T) -> Option<Item<T>> {
        let number = self.text.line;
        let line =
            self.text.peek_line().filter(|line| line.starts_with(b"{") && line.ends_with(b"}"))?;
        let brackets = memchr::memchr2_iter(b'{', b'[', line).count();
        if brackets > limits::JSON_DEPTH {
            return None;
        }
        let made = make(Object::parse(line).ok()?);
        let length = line.len();
        self.text.skip_line(length);
        self.text.note_object();
        Some(Item { line: number, outcome: Ok(made) })
    }

    /// Takes an octet between objects, if it may stand there.
    fn pass_over(&mut self, octet: u8) -> Outcome<bool> {
        self.place = match (octet, self.place) {
            (b' ' | b'\t' | b'\n', place) | (b'[' | b',' | b']', place @ Place::Lost) => place,
            (b'#', place) => {
                self.text.skip_until(|octet| octet == b'\n')?;
                place
            }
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
            let spaces = " ".repeat(indent.unwrap_or(0).min(limits::JSON_SIZE));
            self.text.unread(b"{");
            self.text.unread(spaces.as_bytes());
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
        let item = match over_limit {
            Some(why) => Item { line, outcome: Err(why) },
            None => match Object::parse(&scan.json) {
                Ok(object) => Item { line, outcome: Ok(make(object)) },
                Err(error) => {
                    let own = &scan.json[..next_object.unwrap_or(scan.json.len())];
                    let own_error = next_object.and_then(|_| Object::parse(own).err());
                    syntax_error(own, &own_error.unwrap_or(error), line)
                }
            },
        };
        if matches!(self.place, Place::ArrayStart | Place::AfterComma) {
            self.place = Place::AfterItem;
        }
        if item.outcome.is_err() && (next_object.is_some() || !scan.open.is_empty()) {
            let last_line = scan.json.iter().rposition(|&octet| octet == b'\n');
            self.text.unread(&scan.json[next_object.or(last_line).unwrap_or(scan.json.len())..]);
            self.place = Place::Lost;
            self.resync_indent = Some(indent);
        }
        Ok(item)
    }
}

fn syntax_error<T>(json: &[u8], error: &serde_json::Error, first_line: usize) -> Item<T> {
    if let Err(error) = str::from_utf8(json) {
        let lines_before =
            json[..error.valid_up_to()].iter().filter(|&&octet| octet == b'\n').count();
        let why = r#"this is not UTF-8; save it as UTF-8, or give the octets as {"hex":"..."}"#;
        return Item { line: first_line + lines_before, outcome: Err(why.into()) };
    }
    let cause = cause(error);
    // Column 0 is the line end before the line that serde_json names.
    let line = (first_line + error.line()).saturating_sub(if error.column() == 0 { 2 } else { 1 });
    Item { line: line.max(first_line), outcome: Err(format!("this is not valid JSON: {cause}")) }
}
