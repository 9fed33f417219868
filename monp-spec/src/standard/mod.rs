//! From a standard's paragraphs and tables to [`Tables`]. A table is known by what it contains, never by its place.

mod budget;
mod columns;
mod grid;
mod headings;
mod ie;
mod listing;
mod message;
mod message_table;
mod options;
mod outline;
mod remarks;
mod row_text;
mod type_octet;
mod value_table;
mod wording;

use std::collections::HashSet;
use std::io::{Read, Seek};

use monp_core::table::{Format, Iei};

pub use options::Options;

use crate::read_error::ReadError;
use crate::tables::{Family, LeftOut, Tables};
use crate::text::shown;
use crate::{limits, word};
use budget::Budget;
use columns::Columns;
use message_table::MessageTable;
use outline::Outline;
use remarks::Remarks;
use type_octet::{MessageType, TypeOctets};

impl Tables {
    /// Reads a `.docx`, or the `.zip` in which 3GPP publishes one.
    ///
    /// # Errors
    /// If it is no such file, is damaged or over a limit, or has no message table where `options` ask.
    pub fn from_document(document: impl Read + Seek, options: &Options) -> Result<Self, ReadError> {
        let mut budget = Budget::default();
        let mut outline = Outline::default();
        word::read(document, &mut |block| outline.add(block, &mut budget))?;

        let type_octets = TypeOctets::new(&outline);
        let mut remarks = Remarks::new(options);
        let mut families = Families::default();
        let mut left_out = Vec::new();
        let leave_out = |table: &MessageTable, name: &str| LeftOut {
            name: name.into(),
            codes: type_octets.codes(table),
            rows: table.rows.iter().map(|cells| row_text::read(cells, &outline)).collect(),
        };
        check_clauses(&outline, options)?;
        let (wanted, others): (Vec<_>, Vec<_>) =
            outline.message_tables.iter().partition(|table| is_wanted(table, options));
        for table in wanted {
            remarks.enter(table);
            let Some(message_type) = message_type(table, &type_octets, &mut remarks) else {
                left_out.push(leave_out(table, table.name()));
                continue;
            };
            let family = families.of(&message_type)?;
            if has_a_long_ie(table) {
                guess_long_unknown_ies(family, &mut remarks);
            }
            let code = message_type.code;
            if let Some(earlier) = family.messages.iter().find(|earlier| earlier.code == code) {
                let name = shown(&earlier.name);
                remarks.left_out(&format!("{name} has its type octet {code:02X} already"));
                left_out.push(leave_out(table, &message_type.name));
                continue;
            }
            let message = message::read(table, &message_type, &outline, &mut remarks, &mut budget)?;
            family.messages.push(message);
        }
        let mut untold = Remarks::new(options);
        let mut partly_wanted = HashSet::new();
        for table in others {
            let Some(message_type) = message_type(table, &type_octets, &mut untold) else {
                continue;
            };
            let Some(index) = families.index_of(&message_type) else { continue };
            partly_wanted.insert(message_type.table);
            // The rule for unknown IEs is the whole protocol's, whichever of its messages are wanted.
            if has_a_long_ie(table) {
                remarks.enter(table);
                guess_long_unknown_ies(&mut families.all[index], &mut remarks);
            }
        }
        for (family, &types) in families.all.iter().zip(&families.tables) {
            if !partly_wanted.contains(&types) {
                let clause = outline.clause_of_values(types);
                for (code, name) in type_octets.without_a_table(types, family) {
                    remarks.enter_type(clause, &name);
                    let fault = format!("its type {code:02X} has no message table");
                    if !remarks.guess(&format!("{fault}, and is taken not to be in use")) {
                        remarks.left_out(&fault);
                        left_out.push(LeftOut { name, codes: vec![code], rows: Vec::new() });
                    }
                }
            }
        }
        Ok(Self { spec: outline.spec, families: families.all, left_out, remarks: remarks.finish() })
    }
}

/// A family for each table of types, in the order of their first messages.
#[derive(Default)]
struct Families {
    all: Vec<Family>,
    /// For each of them, the index of its table among the outline's tables of values.
    tables: Vec<usize>,
}

impl Families {
    fn index_of(&self, message_type: &MessageType<'_>) -> Option<usize> {
        self.tables.iter().position(|&table| table == message_type.table)
    }

    fn of(&mut self, message_type: &MessageType<'_>) -> Result<&mut Family, ReadError> {
        if let Some(index) = self.index_of(message_type) {
            return Ok(&mut self.all[index]);
        }
        let index = self.all.len();
        self.all.push(Family { name: message_type.title.into(), ..Family::default() });
        self.tables.push(message_type.table);
        limits::TABLES_OF_TYPES.check(self.all.len())?;
        Ok(&mut self.all[index])
    }
}

/// The message's type, unless it has none or its headings cannot be used.
fn message_type<'o>(
    table: &MessageTable,
    type_octets: &TypeOctets<'o>,
    remarks: &mut Remarks,
) -> Option<MessageType<'o>> {
    let mut may_mend = |fault: &str, guess: &str| {
        let may_guess = remarks.guess(&format!("{fault}, {guess}"));
        if !may_guess {
            remarks.left_out(fault);
        }
        may_guess.then_some(())
    };
    if let Some(heading) = &table.odd_heading {
        let fault = format!("a column is headed `{}`", shown(heading));
        may_mend(&fault, "and is taken to be the one that is missing")?;
    }
    if table.lacks_headings {
        let fault = format!("the table in clause {} lacks the usual headings", table.clause);
        may_mend(&fault, "and its columns are taken in the usual order")?;
    }
    if table.is_joined {
        let fault = format!("the table in clause {} is followed by more rows", table.clause);
        may_mend(&fault, "which are taken to be its own")?;
    }
    type_octets.of(table, remarks)
}

/// Whether an IE from 70 to 77 is TLV-E.
fn has_a_long_ie(table: &MessageTable) -> bool {
    let mut rows = table.rows.iter().filter_map(|cells| Columns::parse(cells).ok());
    rows.any(|row| matches!(row.iei, Some(Iei::Octet(0x70..=0x77))) && row.format == Format::TlvE)
}

fn guess_long_unknown_ies(family: &mut Family, remarks: &mut Remarks) {
    if remarks.guess("an IE from 70 to 77 is TLV-E, so unknown ones are taken to be so too") {
        family.long_unknown_ies = Some(true);
    }
}

fn is_wanted(table: &MessageTable, options: &Options) -> bool {
    options.clauses.is_empty() || options.clauses.iter().any(|clause| table.is_under(clause))
}

/// The document must have a message table, and so must each clause that is asked for.
fn check_clauses(outline: &Outline, options: &Options) -> Result<(), ReadError> {
    let all = &outline.message_tables;
    let (Some(first), Some(last)) = (all.first(), all.last()) else {
        return Err(ReadError(
            "the document has no message tables, with the columns IEI, Information Element, \
             Type/Reference, Presence, Format and Length; give the standard that defines the messages"
                .into(),
        ));
    };
    for clause in &options.clauses {
        if !all.iter().any(|table| table.is_under(clause)) {
            return Err(ReadError(format!(
                "clause {} has no message tables; the document has them from clause {} to {}",
                shown(clause),
                first.clause,
                last.clause
            )));
        }
    }
    Ok(())
}
