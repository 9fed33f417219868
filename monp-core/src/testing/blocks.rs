//! The snapshot of a set's tables: a block for each table, and for each type that one only names.
//!
//! Users have stored these. So a line never changes, and what the columns leave out goes in lines
//! that begin with `+`, written only where there is something to say.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::iter::successors;

use crate::table::origin::Occurs;
use crate::table::walk::Branch;
use crate::table::{Choice, Kind, Length, Row, Table};

/// The types whose names say all that there is to say.
const BUILT_IN: &str = "() bool u8 u16 u32 u64 i8 i16 i32 i64 Ipv4Addr Ipv6Addr Uuid Octets Bytes \
                        Vec String ExtensionGroup";

/// A table or a value type, with all that it uses.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Block {
    title: String,
    /// Its rows or values.
    lines: String,
    /// Its `+` lines.
    notes: String,
    /// The type of each field.
    fields: Vec<(String, Block)>,
    /// The tables of a nested message.
    tables: Vec<Block>,
    /// Whether it is written even if it has no lines, as a table or a structure is.
    has_rows: bool,
}

/// The blocks of these tables, and then those of their value types by name.
pub fn tables_snapshot(tables: &[&Table]) -> String {
    let tables: Vec<_> = tables.iter().map(|table| Block::of_table(table, "")).collect();
    let mut types = BTreeSet::new();
    for table in &tables {
        table.collect_types(&mut types);
    }
    let mut texts = Vec::new();
    for block in tables.iter().chain(types.iter().copied()) {
        block.write(&types, &mut texts);
    }
    texts.join("\n")
}

impl Block {
    fn of_table(table: &Table, prefix: &str) -> Self {
        let text = table.to_string();
        let (title, lines) = text.split_once('\n').unwrap_or_default();
        let mut block = Self {
            title: format!("{prefix}{title}"),
            has_rows: true,
            lines: lines.into(),
            ..Self::default()
        };
        for row in table.rows {
            block.add_field(row.field, row);
        }
        let origins = successors(Some(table.__origin.0), |origin| Some(origin.base?.__origin.0));
        let checks: Vec<_> = origins.filter_map(|origin| origin.check).collect();
        for check in checks.iter().rev() {
            block.note("check", check);
        }
        if table.long_unknown_ies {
            block.note("long_unknown_ies", "70-77");
        }
        block
    }

    fn of_type(row: &Row) -> Self {
        let mut block = Self { title: row.value_type.into(), ..Self::default() };
        block.lines = block.add_contents(row);
        block.has_rows = matches!(row.kind, Kind::Structure(_));

        // A newtype has the kind of its field, so the lines above pass over all that is between.
        let layers: Vec<_> = successors(Some(row), |layer| layer.__origin.0.value.inner).collect();
        for inner in &layers[1..] {
            if has_its_own_length(inner) {
                block.note("inner", &format!("{} {}", inner.length, inner.value_type));
            }
        }
        let core = layers[layers.len() - 1];
        let shape = Row { kind: core.__origin.0.value.shape.unwrap_or(core.kind), ..*core };
        if shape.kind != row.kind {
            for line in block.add_contents(&shape).lines() {
                block.note("layout", line.trim_start());
            }
        }
        if let Some(held) = held(&shape).filter(|_| !is_built_in(row)) {
            block.note("holds", held);
        } else if layers.len() > 1 && shape.kind == Kind::Custom {
            block.note("holds", core.value_type);
        }
        for check in layers.iter().rev().filter_map(|layer| layer.__origin.0.value.check) {
            block.note("check", check);
        }
        block
    }

    /// Adds what a value of this row's kind uses, and returns its lines.
    fn add_contents(&mut self, row: &Row) -> String {
        let mut lines = String::new();
        for (value, name) in row.kind.values() {
            lines += &format!("  {value:02X}  {name}\n");
        }
        match row.kind {
            Kind::OpenEnumeration(_) | Kind::OpenWideEnumeration(_) => {
                lines += "  ..  kept as a number\n"
            }
            Kind::Choice(Choice { spare_before, bits, spare_after, .. }) => {
                self.note(
                    "tag",
                    &format!("{spare_before} spare, {bits} bits, {spare_after} spare"),
                );
            }
            Kind::CountedList { count_octets, .. } => {
                self.note("count", &count_octets.to_string());
            }
            Kind::Message(tables) => {
                let prefix = format!("{} holds ", self.title);
                for table in tables {
                    lines += &format!("  {:02X}  {}\n", table.code, table.name);
                    self.tables.push(Self::of_table(table, &prefix));
                }
            }
            _ => {}
        }
        for branch in Branch::all(row) {
            if let Some(case) = branch.case {
                lines += &format!("  {:02X}  {}\n", case.tag, case.name);
            }
            for part in &branch.parts {
                lines += &format!("  {part}\n");
                self.add_field(&branch.name_of(part), part);
            }
        }
        lines
    }

    fn add_field(&mut self, field: &str, row: &Row) {
        let origin = row.__origin.0;
        if let Some(condition) = origin.condition {
            self.note("conditional", &format!("{field} {condition}"));
        }
        match origin.occurs {
            Occurs::If { field: decider, values } => {
                let values = BTreeSet::from_iter(values);
                let values: String = values.iter().map(|value| format!(" {value:02X}")).collect();
                self.note("present_if", &format!("{field} {decider}{values}"));
            }
            Occurs::Counted { field: decider, plus } => {
                self.note("counted", &format!("{field} {decider} + {plus}"));
            }
            Occurs::Once | Occurs::IfOctetsAreLeft => {}
        }
        if let Some(with) = origin.with {
            self.note("with", &format!("{field} {with}"));
        }
        if hides_the_length_of_its_type(row) {
            self.note("value", &format!("{field} {}", origin.type_length));
        }
        if let Some(fate) = unexpected_growth(row) {
            self.note("longer", &format!("{field} {fate}"));
        }
        self.fields.push((field.into(), Self::of_type(row)));
    }

    fn note(&mut self, key: &str, text: &str) {
        self.notes += &format!("  + {key} {text}\n");
    }

    fn collect_types<'b>(&'b self, types: &mut BTreeSet<&'b Self>) {
        for (_, value_type) in &self.fields {
            if types.insert(value_type) {
                value_type.collect_types(types);
            }
        }
        for table in &self.tables {
            table.collect_types(types);
        }
    }

    /// Its number among the different types of its name, if there are several.
    fn namesake(&self, types: &BTreeSet<&Self>) -> Option<usize> {
        let namesakes: Vec<_> = types.iter().filter(|other| other.title == self.title).collect();
        let index = namesakes.iter().position(|other| **other == self)?;
        (namesakes.len() > 1).then_some(index + 1)
    }

    fn write(&self, types: &BTreeSet<&Self>, texts: &mut Vec<String>) {
        let mut body = format!("{}{}", self.lines, self.notes);
        for (field, value_type) in &self.fields {
            if let Some(number) = value_type.namesake(types) {
                body += &format!("  + type {field} {} #{number}\n", value_type.title);
            }
        }
        if let Some(number) = self.namesake(types) {
            body += &format!("  + namesake #{number}\n");
        }
        if !body.is_empty() || self.has_rows {
            texts.push(format!("{}\n{body}", self.title));
        }
        for table in &self.tables {
            table.write(types, texts);
        }
    }
}

fn is_built_in(row: &Row) -> bool {
    let is_derived = row.__origin.0.value.shape.is_some();
    let has_the_name = BUILT_IN.split(' ').any(|name| name == row.value_type);
    !is_derived && (has_the_name || row.value_type.starts_with('['))
}

/// What a type holds, unless it takes any octets as they are or has lines of its own.
fn held(row: &Row) -> Option<&'static str> {
    match row.kind {
        _ if row.is_text => Some("text"),
        Kind::Boolean => Some("bool"),
        Kind::Int => Some("signed"),
        Kind::Ipv4 => Some("ipv4"),
        Kind::Ipv6 => Some("ipv6"),
        Kind::ExtensionGroup => Some("extension_group"),
        _ => None,
    }
}

/// Whether the field of a newtype states a length that its type does not have by itself.
fn has_its_own_length(inner: &Row) -> bool {
    let own = inner.__origin.0.type_length;
    let is_the_same = inner.length.min() == own.min() && inner.length.max() == own.max();
    !is_the_same && !matches!(inner.length, Length::Bits(_))
}

/// Whether a Length such as `3-x` stands over a type with narrower bounds and no rows to show them.
fn hides_the_length_of_its_type(row: &Row) -> bool {
    let own = row.__origin.0.type_length;
    let is_narrower = match row.length {
        Length::AtLeast(_) => own.min() > row.min_value_len || own.max() < row.format.capacity(),
        Length::Between(_, max) => own.max() < max - row.format.header_len(),
        _ => false,
    };
    let has_rows = matches!(
        row.kind,
        Kind::Structure(_) | Kind::Choice(_) | Kind::CountedList { .. } | Kind::Message(_)
    );
    is_narrower && !has_rows && !is_built_in(row)
}

/// What becomes of an IE that arrives too long, where its row would suggest the opposite.
fn unexpected_growth(row: &Row) -> Option<&'static str> {
    let can_be_too_long =
        row.format.length_octets() > 0 && row.max_value_len < row.format.capacity();
    if !can_be_too_long || is_built_in(row) {
        return None;
    }
    match (accepts_more_octets(row), looks_like_it_grows(row)) {
        (true, false) => Some("accepted"),
        (false, true) => Some("refused"),
        _ => None,
    }
}

/// Whether the value's own layout says where it ends.
fn has_a_layout(kind: Kind) -> bool {
    matches!(kind, Kind::Structure(_) | Kind::Choice(_) | Kind::Custom | Kind::CountedList { .. })
        || is_enumeration(kind)
}

fn is_enumeration(kind: Kind) -> bool {
    kind.values().next().is_some()
}

fn accepts_more_octets(row: &Row) -> bool {
    if has_a_layout(row.kind) {
        return row.may_grow;
    }
    let has_an_end = row.__origin.0.type_length.max() != usize::MAX;
    let ends_itself = row.min_value_len == row.max_value_len || row.kind != Kind::Octets;
    row.may_grow && has_an_end && ends_itself
}

/// Whether a reader of the snapshot would expect more octets to be accepted.
fn looks_like_it_grows(row: &Row) -> bool {
    match row.kind {
        Kind::Structure(_) | Kind::Choice(_) | Kind::Custom => true,
        Kind::CountedList { .. } | Kind::List(_) | Kind::Message(_) => false,
        kind if is_enumeration(kind) => false,
        _ => row.min_value_len == row.max_value_len,
    }
}
