//! Follows each row to the block of its type, so that names of types drop out of a comparison.

use std::collections::HashMap;

use monp_core::table::{Format, Iei, Length};

use super::blocks::Block;
use super::lines::{self, Columns, Line, Title};
use crate::error::ReadError;
use crate::names::{shown, type_name};
use crate::tables::{Carrier, Family, Layout, Message, Row, Rules, Value, Values};

const DEEPEST: usize = 32;
/// A type counts each time that it is used, so that a small file cannot unfold without bound.
const MOST_LINES: usize = 200_000;
const LONGEST_TEXT: usize = 1024;

pub(super) fn family(blocks: &[Block<'_>]) -> Result<Family, ReadError> {
    let mut resolver = Resolver { blocks, types: HashMap::new(), depth: 0, lines: 0 };
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.message.is_none()) {
        if resolver.types.insert((block.title, block.note("namesake")), index).is_some() {
            return Err(damaged(block, "comes twice"));
        }
    }
    let own_tables = blocks.iter().take_while(|block| block.message.is_some());
    let mut family = resolver.messages(own_tables, "")?;
    let mut holder = "";
    for block in &blocks[family.messages.len()..] {
        match block.message {
            None => holder = block.title,
            Some(_) if block.title.starts_with(&format!("{holder} holds ")) => {}
            Some(_) => return Err(damaged(block, "comes after the value types")),
        }
    }

    let set = resolver.types.get(&("(set)", None)).map(|index| &blocks[*index]);
    let has = |key| set.is_some_and(|set| set.note(key).is_some());
    family.accepts_bare = Some(has("accept_bare"));
    family.long_unknown_ies = Some(has("long_unknown_ies"));
    if let Some(set) = set {
        family.carrier = Some(match set.note("carrier").map(lines::octet) {
            None => Carrier::Nothing,
            Some(Some(octet)) => Carrier::Octet(octet),
            Some(None) => return Err(damaged(set, "has a carrier that is no octet")),
        });
    }
    Ok(family)
}

fn damaged(block: &Block<'_>, what: &str) -> ReadError {
    ReadError(format!("the block `{}` {what}; make the snapshot again", shown(block.title)))
}

struct Resolver<'b, 't> {
    blocks: &'b [Block<'t>],
    /// The index of each type's block, by its name and its number among namesakes.
    types: HashMap<(&'t str, Option<&'t str>), usize>,
    depth: usize,
    lines: usize,
}

impl<'b, 't> Resolver<'b, 't> {
    fn messages(
        &mut self,
        blocks: impl Iterator<Item = &'b Block<'t>>,
        prefix: &str,
    ) -> Result<Family, ReadError> {
        let mut family = Family { long_unknown_ies: Some(false), ..Family::default() };
        for block in blocks {
            let Some(Title { heading, code, last_code }) = block.message else { continue };
            self.count(block)?;
            let is_twin = |other: &Message| {
                other.last_code.is_some() == last_code.is_some()
                    && (other.code == code || last_code.is_some())
            };
            if family.messages.iter().any(is_twin) {
                return Err(damaged(block, "has the type octet of an earlier one"));
            }
            if block.note("long_unknown_ies").is_some() {
                family.long_unknown_ies = Some(true);
            }
            let heading = heading.strip_prefix(prefix).unwrap_or(heading);
            let name = heading.rsplit_once(" (").map_or(heading, |(name, _)| name);
            family.messages.push(Message {
                name: name.into(),
                type_name: type_name(name),
                clause: None,
                code,
                last_code,
                rows: self.rows(&block.lines, block, "")?,
                unusable: Vec::new(),
                checks: Some(block.notes("check").map(String::from).collect()),
            });
        }
        Ok(family)
    }

    /// Holds one more use of a block to the limits.
    fn count(&mut self, block: &Block<'_>) -> Result<(), ReadError> {
        let line_lengths = block.lines.iter().chain(&block.hidden_lines).map(|line| match line {
            Line::Row(row) => row.field.len() + row.value_type.len() + row.name.len(),
            Line::Value(_, name) => name.len(),
            Line::Open => 0,
        });
        let note_lengths = block.notes.iter().map(|(_, text)| text.len());
        for length in line_lengths.chain(note_lengths).chain([block.title.len()]) {
            self.lines += 1 + length / 128;
            if length > LONGEST_TEXT {
                return Err(damaged(block, &format!("has a line of over {LONGEST_TEXT} octets")));
            }
        }
        if self.depth > DEEPEST || self.lines > MOST_LINES {
            return Err(ReadError(format!(
                "at `{}`, the types nest more than {DEEPEST} deep or unfold to over {MOST_LINES} lines",
                shown(block.title)
            )));
        }
        Ok(())
    }

    fn rows(
        &mut self,
        lines: &[Line<'t>],
        block: &Block<'t>,
        case: &str,
    ) -> Result<Vec<Row>, ReadError> {
        const MOST_ROWS: usize = 512;
        if lines.len() > MOST_ROWS {
            return Err(damaged(block, &format!("has more than {MOST_ROWS} rows")));
        }
        let mut rows = Vec::new();
        for line in lines {
            let Line::Row(columns) = line else {
                return Err(damaged(block, "mixes rows and values"));
            };
            rows.push(self.row(columns, block, &format!("{case}{}", columns.field))?);
        }
        Ok(rows)
    }

    fn row(
        &mut self,
        columns: &Columns<'t>,
        parent: &Block<'t>,
        field: &str,
    ) -> Result<Row, ReadError> {
        let namesake = parent.field_note("type", field).and_then(|text| text.rsplit(' ').next());
        let index = self.types.get(&(columns.value_type, namesake)).copied();
        let block = index.map(|index| &self.blocks[index]);
        self.depth += 1;
        let layout = match index {
            Some(index) => self.layout(index, columns)?,
            None => named_layout(columns.value_type, columns),
        };
        self.depth -= 1;

        let inner = block.and_then(|block| block.note("inner")?.split(' ').next());
        let value_length = match parent.field_note("value", field).or(inner) {
            Some(text) => {
                Some(lines::length(text).ok_or_else(|| damaged(parent, "has a bad length"))?)
            }
            None => built_in_length(columns.value_type),
        };
        let is_fixed =
            value_length.iter().chain([&columns.length]).any(|own| own.min() == own.max());
        let may_grow = match (parent.field_note("longer", field), &layout) {
            (Some(word), _) => word == "accepted",
            (None, Layout::Structure(_) | Layout::Choice { .. }) => true,
            (None, Layout::Values(_) | Layout::List { .. } | Layout::Nested(_)) => false,
            (None, _) => is_fixed && !is_built_in(columns.value_type),
        };
        let checks = block.into_iter().flat_map(|block| block.notes("check"));
        let rules = Rules {
            checks: checks.map(String::from).collect(),
            condition: parent.field_note("conditional", field).map(String::from),
            with: parent.field_note("with", field).map(String::from),
            value_length,
            may_grow,
        };
        Ok(Row {
            name: columns.name.into(),
            field: columns.field.into(),
            iei: columns.iei,
            presence: columns.presence,
            repeats: Some(columns.repeats),
            format: columns.format,
            length: columns.length,
            value: Value { name: columns.value_type.into(), clause: None, layout },
            rules: Some(rules),
        })
    }

    fn layout(&mut self, index: usize, columns: &Columns<'t>) -> Result<Layout, ReadError> {
        let blocks = self.blocks;
        let block = &blocks[index];
        self.count(block)?;
        let lines = if block.hidden_lines.is_empty() { &block.lines } else { &block.hidden_lines };
        let mut held = blocks[index + 1..].iter().take_while(|next| next.message.is_some());
        if held.clone().next().is_some() {
            let family = self.messages(&mut held, &format!("{} holds ", block.title))?;
            return Ok(Layout::Nested(family));
        }
        if let Some(tag_bits) = block.note("tag") {
            let mut cases = Vec::new();
            for case in lines.chunk_by(|_, next| matches!(next, Line::Row(_))) {
                let [Line::Value(_, name), rows @ ..] = case else {
                    return Err(damaged(block, "has a row before its first tag"));
                };
                cases.push(self.rows(rows, block, &format!("{name}."))?);
            }
            return Ok(Layout::Choice { tag_bits: tag_bits.into(), tags: values(lines, 8), cases });
        }
        if !lines.is_empty() && !lines.iter().any(|line| matches!(line, Line::Row(_))) {
            return Ok(Layout::Values(values(lines, value_bits(columns))));
        }
        let mut rows = self.rows(lines, block, "")?;
        let count_octets = block.note("count").map(str::parse).transpose();
        let count_octets = count_octets.map_err(|_| damaged(block, "has a bad count"))?;
        Ok(match (rows.as_slice(), block.note("holds")) {
            ([], Some("text")) => Layout::Text,
            ([], Some("bool")) => named_layout("bool", columns),
            ([], Some("ipv4" | "ipv6") | None) => Layout::Plain,
            ([], Some(held)) => Layout::Special(held.into()),
            ([only], _) if only.field == "item" => {
                Layout::List { count_octets, item: Box::new(rows.remove(0)) }
            }
            _ => Layout::Structure(rows),
        })
    }
}

fn values(lines: &[Line<'_>], bits: u32) -> Values {
    let named = lines.iter().filter_map(|line| match line {
        Line::Value(number, name) => Some((*number, String::from(*name))),
        _ => None,
    });
    let is_open = lines.iter().any(|line| matches!(line, Line::Open));
    Values { bits, named: named.collect(), is_open }
}

fn value_bits(columns: &Columns<'_>) -> u32 {
    match (columns.length, columns.iei) {
        (Length::Bits(bits), _) => bits,
        (Length::Half, _) | (_, Some(Iei::Half(_))) => 4,
        (length, _) => {
            8 * length.min().saturating_sub(columns.format.header_len()).clamp(1, 8) as u32
        }
    }
}

/// The layout of a type that has no block.
fn named_layout(value_type: &str, columns: &Columns<'_>) -> Layout {
    match value_type {
        "" | "()" if columns.format != Format::T => Layout::Spare,
        "bool" if columns.format != Format::T && value_bits(columns) > 1 => {
            Layout::Values(Values {
                bits: value_bits(columns),
                named: vec![(0, "false".into()), (1, "true".into())],
                is_open: false,
            })
        }
        "String" => Layout::Text,
        "i8" | "i16" | "i32" | "i64" => Layout::Special("signed".into()),
        "ExtensionGroup" => Layout::Special("extension_group".into()),
        _ => Layout::Plain,
    }
}

fn is_built_in(value_type: &str) -> bool {
    matches!(value_type, "Octets" | "Bytes" | "Vec" | "String" | "ExtensionGroup")
        || built_in_length(value_type).is_some()
}

fn built_in_length(value_type: &str) -> Option<Length> {
    let octets = match value_type {
        "bool" | "u8" | "i8" => 1,
        "u16" | "i16" => 2,
        "u32" | "i32" | "Ipv4Addr" => 4,
        "u64" | "i64" => 8,
        "Ipv6Addr" | "Uuid" => 16,
        _ => value_type.strip_prefix("[u8;")?.strip_suffix(']')?.trim().parse().ok()?,
    };
    Some(Length::Exactly(octets))
}
