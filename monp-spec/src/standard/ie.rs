//! What the IE of a row holds, by the clause that defines it.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use monp_core::table::{Format, Length};

use super::columns::Columns;
use super::outline::{Cells, Clause, Outline, ValueTable};
use super::reference::{Lead, Reference, Target};
use super::remarks::Remarks;
use crate::tables::{Layout, Value};
use crate::text::{key, shown};

pub(super) struct Ies<'o> {
    outline: &'o Outline,
    /// Whether a reference that leads nowhere is to a clause that an excerpt leaves as it was.
    is_excerpt: bool,
    has_stray_values: bool,
    /// For each clause, the first row that refers to it, and the sizes that this gives the value.
    first_uses: HashMap<usize, (String, RangeInclusive<usize>)>,
}

impl<'o> Ies<'o> {
    pub(super) fn new(outline: &'o Outline, is_excerpt: bool, has_stray_values: bool) -> Self {
        Self { outline, is_excerpt, has_stray_values, first_uses: HashMap::new() }
    }

    pub(super) fn value(
        &mut self,
        cells: &Cells,
        columns: &Columns,
        remarks: &mut Remarks,
    ) -> Value {
        let reference = Reference::parse(&cells.reference);
        let is_spare = columns.length == Length::Half && key(&cells.name).starts_with("spare");
        let definition = self.definition(cells, reference, remarks);
        let clause = definition.ok().flatten();
        let name = value_name(cells, reference.name, clause);
        let layout = match definition {
            _ if is_spare => Layout::Spare,
            _ if columns.format == Format::T => Layout::Opaque,
            Ok(Some(clause)) => {
                self.compare_sizes(cells, columns, clause, remarks);
                self.layout(clause, name, columns, remarks)
            }
            Ok(None) => Layout::Opaque,
            Err(Unknown) => unread(),
        };
        Value { name: name.into(), clause: clause.map(|clause| clause.number.clone()), layout }
    }

    /// The clause that defines the value, unless this document is not meant to have one.
    fn definition(
        &self,
        cells: &Cells,
        reference: Reference<'_>,
        remarks: &mut Remarks,
    ) -> Result<Option<&'o Clause>, Unknown> {
        let written = shown(&cells.reference);
        let (clause, guess) = match Lead::of(cells, self.outline) {
            Lead::Stated(clause) => return Ok(Some(clause)),
            Lead::OtherStandard => return Ok(None),
            Lead::Nowhere if self.is_excerpt => return Ok(None),
            Lead::Nowhere if reference.target == Target::Unstated && !self.has_stray_values => {
                return Ok(None);
            }
            Lead::Nowhere => (None, String::new()),
            Lead::Unlike(clause) => {
                let title = shown(&clause.title);
                (
                    Some(clause),
                    format!(
                        "`{written}` is taken to be right, though that clause is titled {title}"
                    ),
                )
            }
            Lead::Namesake(clause) => {
                let stated = match reference.target {
                    Target::Clause(number) => number.into(),
                    _ => format!("`{written}`"),
                };
                let Clause { title, number, .. } = clause;
                let title = shown(title);
                (
                    Some(clause),
                    format!(
                        "{title} is taken from clause {number}, which has its name, and not from {stated}"
                    ),
                )
            }
        };
        if clause.is_some() && remarks.guess(&guess) {
            return Ok(clause);
        }
        let name = shown(&cells.name);
        remarks.unusable(&format!(
            "{name}: `{written}` does not lead to a clause that defines it, so it stays octets"
        ));
        Err(Unknown)
    }

    fn compare_sizes(
        &mut self,
        cells: &Cells,
        columns: &Columns,
        clause: &Clause,
        remarks: &mut Remarks,
    ) {
        let sizes = columns.value_sizes();
        let (first_name, first_sizes) =
            self.first_uses.entry(clause.index).or_insert((shown(&cells.name), sizes.clone()));
        if sizes.end() < first_sizes.start() || first_sizes.end() < sizes.start() {
            let name = shown(&cells.name);
            let fault = format!(
                "{name} and {first_name} give the value of clause {} different sizes",
                clause.number
            );
            remarks.guess_or_unusable(
                &fault,
                "and each is taken as written",
                "which cannot both be right",
            );
        }
    }

    pub(super) fn layout(
        &self,
        clause: &Clause,
        name: &str,
        columns: &Columns,
        remarks: &mut Remarks,
    ) -> Layout {
        let name = shown(name);
        let lists: usize = self.outline.with_those_below(clause).iter().map(|own| own.lists).sum();
        let tables = clause.value_tables.iter().map(|&index| &self.outline.value_tables[index]);
        if let Some(markup) = tables.clone().find_map(|table| table.markup) {
            remarks.unusable(&format!("the values of {name} have {markup}, so it stays octets"));
            return unread();
        }
        let layout = match tables.collect::<Vec<_>>()[..] {
            [only] if lists == 1 => of_table(only, &name, columns, remarks),
            _ if lists == 0 => return Layout::Opaque,
            _ => unread(),
        };
        if matches!(layout, Layout::Irregular { .. }) {
            let fault = format!("the values of {name} are not one plain list for all its bits");
            remarks.guess_or_unusable(
                &fault,
                "so any value is taken to be valid",
                "so it stays octets",
            );
        }
        layout
    }
}

/// The document should define the value, and it is not known where.
#[derive(Clone, Copy)]
struct Unknown;

/// Values of which none was read. Unlike [`Layout::Opaque`], it is never the same as an enumeration.
fn unread() -> Layout {
    Layout::Irregular { named: Vec::new(), unread_lines: 1 }
}

/// The best name for the value: its clause's title, the Type/Reference cell's, or the row's own.
fn value_name<'t>(cells: &'t Cells, type_name: &'t str, clause: Option<&'t Clause>) -> &'t str {
    if let Some(Clause { title, .. }) = clause {
        // "Result" says less than "Request result".
        let says_less = !title.contains(' ') && key(type_name).ends_with(&key(title));
        if !says_less {
            return title.strip_suffix(" information element").unwrap_or(title);
        }
    }
    let is_generic = matches!(key(type_name).as_str(), "" | "binary" | "boolean" | "integer");
    if is_generic { &cells.name } else { type_name }
}

fn of_table(table: &ValueTable, name: &str, columns: &Columns, remarks: &mut Remarks) -> Layout {
    let ValueTable { values, title, .. } = table;
    let is_half = columns.is_half_octet();
    let room = if is_half { 4 } else { 8 };
    let fills_the_room = values.bits == room || (values.bits < room && table.has_spare_bits);
    let layout = if columns.is_half_or_one_octet() && fills_the_room {
        Some(Layout::Values(values.clone()))
    } else if !is_half && values.bits == 8 && key(title).ends_with("type") {
        Some(Layout::LedBy { title: title.clone(), values: values.clone() })
    } else {
        None
    };
    match layout {
        Some(layout) if table.is_plain && may_pass_over_the_rest(table, name, remarks) => layout,
        _ => Layout::Irregular {
            named: values.named.clone(),
            unread_lines: table.unread_lines + table.unassigned.len() as u64,
        },
    }
}

/// Whether the lines of a plain list that give no value may be passed over.
fn may_pass_over_the_rest(table: &ValueTable, name: &str, remarks: &mut Remarks) -> bool {
    let unassigned = table.unassigned.iter().map(|value| {
        format!("the value {} of {name} has no number, and is taken not to be in use", shown(value))
    });
    let comment = table
        .comment
        .iter()
        .map(|comment| format!("`{}` is taken not to change the values of {name}", shown(comment)));
    unassigned.chain(comment).all(|guess| remarks.guess(&guess))
}
