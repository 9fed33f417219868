//! Follows each row to the block of its type, so that names of types drop out of a comparison.

use std::collections::HashMap;

use monp_core::table::{Length, Presence};

use super::blocks::{Block, SET};
use super::built_in::{self, is_built_in};
use super::lines::{self, Columns, Line, Title};
use super::notes;
use crate::read_error::ReadError;
use crate::remark::Remark;
use crate::rust_names::type_name;
use crate::standard::is_clause_number;
use crate::tables::{
    Carrier, Family, Layout, Message, NamedValue, Row, Rules, Tables, Value, Values,
};
use crate::text::shown;

const DEEPEST: usize = 32;
/// A type counts each time that it is used, so that a small file cannot unfold without bound.
const MOST_LINES: usize = 200_000;
/// A longer line counts as several.
const OCTETS_IN_A_LINE: usize = 128;
const LONGEST_TEXT: usize = 1024;

/// Unless the blocks show their rules, the tables say nothing of any, as a document's do.
pub(super) fn tables(blocks: &[Block<'_>], shows_rules: bool) -> Result<Tables, ReadError> {
    let is_used = vec![false; blocks.len()];
    let mut resolver =
        Resolver { blocks, shows_rules, types: HashMap::new(), is_used, depth: 0, lines: 0 };
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.message.is_none()) {
        let id = TypeId { name: block.title, namesake: block.note("namesake") };
        if resolver.types.insert(id, index).is_some() {
            return Err(damaged(block, "comes twice"));
        }
    }
    let mut family = resolver.messages(blocks, "")?;
    let mut holder = "";
    for block in &blocks[family.messages.len()..] {
        match block.message {
            None => holder = block.title,
            Some(_) if holder != SET && block.title.starts_with(&format!("{holder} holds ")) => {}
            Some(_) => return Err(damaged(block, "comes after the value types")),
        }
    }

    let set = resolver.types.get(&TypeId { name: SET, namesake: None });
    add_set_rules(&mut family, set.map(|&index| &blocks[index]));
    if !shows_rules {
        family.accepts_bare = None;
        family.long_unknown_ies = None;
    }
    let remarks = blocks
        .iter()
        .zip(resolver.is_used)
        .filter_map(|(block, is_used)| passed_over(block, is_used));
    Ok(Tables {
        families: vec![family],
        remarks: remarks.collect(),
        hides_rules: !shows_rules,
        ..Tables::default()
    })
}

/// Says what no comparison will see of a block.
fn passed_over(block: &Block<'_>, is_used: bool) -> Option<Remark> {
    if block.message.is_some() || block.title == SET {
        return None;
    }
    let title = shown(block.title);
    let has_lines = !block.lines.is_empty();
    let has_a_layout = !block.hidden_lines.is_empty();
    let text = if !is_used {
        format!("no row has the type `{title}`, so its block is not compared")
    } else if has_lines && has_a_layout {
        format!("`{title}` is compared by its `+ layout` lines, and not by the lines above them")
    } else if (has_lines || has_a_layout) && block.note("holds").is_some() {
        format!("`{title}` is compared by its rows or values, and not by its `+ holds` line")
    } else {
        return None;
    };
    Some(Remark { clause: String::new(), is_guess: false, text })
}

/// Holds the tables of a nested set to the list of them in the block of their type, and to each other.
fn check_nested(
    block: &Block<'_>,
    list: &[Line<'_>],
    tables: &[Block<'_>],
) -> Result<(), ReadError> {
    let is_listed = |(line, table): (&Line<'_>, &Block<'_>)| match (line, &table.message) {
        (Line::Value { number, name }, Some(title)) => {
            let heading = format!("{} holds {name}", block.title);
            let source = title.heading.strip_prefix(&heading);
            *number == u64::from(title.code)
                && source.is_some_and(|it| it.is_empty() || it.starts_with(" ("))
        }
        _ => false,
    };
    let lists_each = list.len() == tables.len() && list.iter().zip(tables).all(is_listed);
    if !list.is_empty() && !lists_each {
        return Err(damaged(block, "does not list the tables that follow it"));
    }
    let is_long = |table: &Block<'_>| table.note("long_unknown_ies").is_some();
    if tables.iter().any(is_long) && !tables.iter().all(is_long) {
        return Err(damaged(block, "has `+ long_unknown_ies` in only some of its tables"));
    }
    Ok(())
}

fn add_set_rules(family: &mut Family, set: Option<&Block<'_>>) {
    let has = |key| set.is_some_and(|set| set.note(key).is_some());
    family.accepts_bare = Some(has("accept_bare"));
    family.long_unknown_ies = Some(has("long_unknown_ies"));
    family.carrier = set.map(|set| {
        set.note("carrier").and_then(lines::octet).map_or(Carrier::Nothing, Carrier::Octet)
    });
}

fn damaged(block: &Block<'_>, what: &str) -> ReadError {
    ReadError(format!("the block `{}` {what}; make the snapshot again", shown(block.title)))
}

#[derive(PartialEq, Eq, Hash)]
struct TypeId<'t> {
    name: &'t str,
    /// Its number among the types of its name, if there are several.
    namesake: Option<&'t str>,
}

struct Resolver<'b, 't> {
    blocks: &'b [Block<'t>],
    shows_rules: bool,
    /// The index of each type's block.
    types: HashMap<TypeId<'t>, usize>,
    /// For each block, whether a row has it as its type.
    is_used: Vec<bool>,
    depth: usize,
    lines: usize,
}

impl<'t> Resolver<'_, 't> {
    /// The messages with which `blocks` begin. `prefix` comes before each one's name.
    fn messages(&mut self, blocks: &[Block<'t>], prefix: &str) -> Result<Family, ReadError> {
        let mut family = Family { long_unknown_ies: Some(false), ..Family::default() };
        for block in blocks {
            let Some(Title { heading, code, last_code }) = block.message else { break };
            self.count(block)?;
            // A set has one fallback, whose range may hold the type octets of other messages.
            let is_twin = |other: &Message| match last_code {
                Some(_) => other.is_fallback(),
                None => !other.is_fallback() && other.code == code,
            };
            if family.messages.iter().any(is_twin) {
                return Err(damaged(block, "has the type octet of an earlier one"));
            }
            if block.note("long_unknown_ies").is_some() {
                family.long_unknown_ies = Some(true);
            }
            let heading = heading.strip_prefix(prefix).unwrap_or(heading);
            let (name, source) = heading.rsplit_once(" (").unwrap_or((heading, ""));
            // Such as `TS 24.379 15.1.2)`, in which either part may be missing.
            let source = source.trim_end_matches(')');
            let clause = source
                .rsplit(' ')
                .next()
                .filter(|last| is_clause_number(last) && source.strip_prefix("TS ") != Some(last));
            family.messages.push(Message {
                name: name.into(),
                type_name: type_name(name),
                clause: clause.map(String::from),
                code,
                last_code,
                rows: self.rows(&block.lines, block, "")?,
                unusable: Vec::new(),
                checks: self.shows_rules.then(|| block.notes("check").map(String::from).collect()),
                text: None,
            });
        }
        Ok(family)
    }

    /// Holds one more use of a block to the limits.
    fn count(&mut self, block: &Block<'_>) -> Result<(), ReadError> {
        let line_lengths = block.lines.iter().chain(&block.hidden_lines).map(|line| match line {
            Line::Row(row) => row.field.len() + row.value_type.len() + row.name.len(),
            Line::Value { name, .. } => name.len(),
            Line::Open => 0,
        });
        let note_lengths = block.notes.iter().map(|note| note.text.len());
        for length in line_lengths.chain(note_lengths).chain([block.title.len()]) {
            self.lines += 1 + length / OCTETS_IN_A_LINE;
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
        let index = self.types.get(&TypeId { name: columns.value_type, namesake }).copied();
        if namesake.is_some() && index.is_none() {
            return Err(damaged(parent, "names a namesake that has no block"));
        }
        let block = index.map(|index| &self.blocks[index]);
        self.depth += 1;
        let layout = match index {
            Some(index) => self.layout(index, columns)?,
            None => built_in::layout(columns.value_type, columns),
        };
        self.depth -= 1;

        let rules = rules(columns, parent, field, block, &layout);
        Ok(Row {
            name: columns.name.into(),
            field: columns.field.into(),
            iei: columns.iei,
            presence: columns.presence,
            repeats: Some(columns.repeats),
            format: columns.format,
            length: columns.length,
            value: Value { name: columns.value_type.into(), clause: None, layout },
            rules: self.shows_rules.then_some(rules),
            text: None,
        })
    }

    fn layout(&mut self, index: usize, columns: &Columns<'t>) -> Result<Layout, ReadError> {
        let blocks = self.blocks;
        let block = &blocks[index];
        self.count(block)?;
        self.is_used[index] = true;
        let lines = if block.hidden_lines.is_empty() { &block.lines } else { &block.hidden_lines };
        let after = &blocks[index + 1..];
        if after.first().is_some_and(|next| next.message.is_some()) {
            let family = self.messages(after, &format!("{} holds ", block.title))?;
            check_nested(block, lines, &after[..family.messages.len()])?;
            return Ok(Layout::Nested(family));
        }
        if let Some(tag_bits) = block.note("tag") {
            let mut cases = Vec::new();
            for case in lines.chunk_by(|_, next| matches!(next, Line::Row(_))) {
                let [Line::Value { name, .. }, rows @ ..] = case else {
                    return Err(damaged(block, "has a row before its first tag"));
                };
                cases.push(self.rows(rows, block, &format!("{name}."))?);
            }
            return Ok(Layout::Choice { tag_bits: tag_bits.into(), tags: values(lines, 8), cases });
        }
        if !lines.is_empty() && !lines.iter().any(|line| matches!(line, Line::Row(_))) {
            return Ok(Layout::Values(values(lines, columns.value_bits())));
        }
        let mut rows = self.rows(lines, block, "")?;
        let count_octets = block.note("count").and_then(|text| text.parse().ok());
        Ok(match (rows.as_slice(), block.note("holds")) {
            ([], Some("text")) => Layout::Text,
            ([], Some("bool")) => built_in::layout("bool", columns),
            ([], Some("ipv4" | "ipv6") | None) => Layout::Plain,
            ([], Some(held)) => Layout::Special(held.into()),
            ([only], _) if only.field == "item" && only.presence == Presence::Mandatory => {
                Layout::List { count_octets, item: Box::new(rows.remove(0)) }
            }
            _ => Layout::Structure(rows),
        })
    }
}

/// `parent` has the row as `field`, and `value_type` is the block of its type.
fn rules(
    columns: &Columns<'_>,
    parent: &Block<'_>,
    field: &str,
    value_type: Option<&Block<'_>>,
    layout: &Layout,
) -> Rules {
    let inner_length = value_type.and_then(|block| block.note("inner")?.split(' ').next());
    let value_length = match parent.field_note("value", field).or(inner_length) {
        Some(text) => lines::length(text),
        None => built_in::length(columns.value_type),
    };
    let is_exact = |length: Length| length.min() == length.max();
    let is_fixed = is_exact(columns.length) || value_length.is_some_and(is_exact);
    let may_grow = match (parent.field_note("longer", field), layout) {
        (Some(word), _) => word == "accepted",
        (None, Layout::Structure(_) | Layout::Choice { .. }) => true,
        (None, Layout::Values(_) | Layout::List { .. } | Layout::Nested(_)) => false,
        (None, _) => is_fixed && !is_built_in(columns.value_type),
    };
    let checks = value_type.into_iter().flat_map(|block| block.notes("check"));
    Rules {
        checks: checks.map(String::from).collect(),
        condition: parent.field_note("conditional", field).map(String::from),
        with: parent.field_note("with", field).map(String::from),
        value_length,
        may_grow,
        dependence: ["present_if", "counted"]
            .into_iter()
            .find_map(|key| notes::dependence(key, parent.field_note(key, field)?)),
    }
}

fn values(lines: &[Line<'_>], bits: u32) -> Values {
    let named = lines.iter().filter_map(|line| match line {
        &Line::Value { number, name } => Some(NamedValue { number, name: name.into() }),
        _ => None,
    });
    let is_open = lines.iter().any(|line| matches!(line, Line::Open));
    Values { bits, named: named.collect(), is_open }
}
