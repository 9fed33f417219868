//! Follows strings and brackets, to find an object's end without parsing it.

use crate::limits;

pub(super) enum Step {
    More,
    /// The object is whole, or can no longer become so.
    End,
    OverLimit(String),
}

pub(super) struct Scan {
    pub(super) json: Vec<u8>,
    /// The brackets that are not closed yet.
    pub(super) open: Vec<u8>,
    in_string: bool,
    escaped: bool,
    last_token: u8,
    indent: Option<usize>,
}

impl Scan {
    pub(super) fn new() -> Self {
        Self {
            json: vec![b'{'],
            open: vec![b'{'],
            in_string: false,
            escaped: false,
            last_token: b'{',
            indent: None,
        }
    }

    pub(super) fn push(&mut self, octet: u8) -> Step {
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

/// The spaces that start the current line, while there is nothing else on it.
pub(super) fn next_indent(indent: Option<usize>, octet: u8) -> Option<usize> {
    match octet {
        b'\n' => Some(0),
        b' ' | b'\t' => indent.map(|indent| indent + 1),
        _ => None,
    }
}
