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
        check_clauses(&outline, options)?;

        let mut reader = Reader {
            outline: &outline,
            type_octets: TypeOctets::new(&outline),
            remarks: Remarks::new(options),
            families: Families::default(),
            left_out: Vec::new(),
        };
        let (wanted, others): (Vec<_>, Vec<_>) =
            outline.message_tables.iter().partition(|table| is_wanted(table, options));
        for table in wanted {
            reader.add_message(table, &mut budget)?;
        }
        let partly_wanted = reader.pass_over(&others, options);
        reader.name_types_without_a_table(&partly_wanted);

        let Reader { families, left_out, remarks, .. } = reader;
        Ok(Self {
            spec: outline.spec,
            families: families.all,
            left_out,
            remarks: remarks.finish(),
            hides_rules: false,
        })
    }
}

/// Turns a document's message tables into families.
struct Reader<'o> {
    outline: &'o Outline,
    type_octets: TypeOctets<'o>,
    remarks: Remarks,
    families: Families,
    left_out: Vec<LeftOut>,
}

impl Reader<'_> {
    fn add_message(&mut self, table: &MessageTable, budget: &mut Budget) -> Result<(), ReadError> {
        self.remarks.enter(table);
        let Some(message_type) = message_type(table, &self.type_octets, &mut self.remarks) else {
            self.leave_out(table, table.name());
            return Ok(());
        };
        let family = self.families.of(&message_type)?;
        if has_a_long_ie(table) {
            guess_long_unknown_ies(family, &mut self.remarks);
        }
        let code = message_type.code;
        if let Some(earlier) = family.messages.iter().find(|earlier| earlier.code == code) {
            let name = shown(&earlier.name);
            self.remarks.left_out(&format!("{name} has its type octet {code:02X} already"));
            self.leave_out(table, &message_type.name);
            return Ok(());
        }
        let message = message::read(table, &message_type, self.outline, &mut self.remarks, budget)?;
        family.messages.push(message);
        Ok(())
    }

    fn leave_out(&mut self, table: &MessageTable, name: &str) {
        self.left_out.push(LeftOut {
            name: name.into(),
            codes: self.type_octets.codes(table),
            rows: table.rows.iter().map(|cells| row_text::read(cells, self.outline)).collect(),
        });
    }

    /// Looks at the messages that were not asked for. Gives the tables of types that they share with wanted ones.
    fn pass_over(&mut self, tables: &[&MessageTable], options: &Options) -> HashSet<usize> {
        let mut untold = Remarks::new(options);
        let mut partly_wanted = HashSet::new();
        for table in tables {
            let Some(message_type) = message_type(table, &self.type_octets, &mut untold) else {
                continue;
            };
            let Some(index) = self.families.index_of(&message_type) else { continue };
            partly_wanted.insert(message_type.table);
            // The rule for unknown IEs is the whole protocol's, whichever of its messages are wanted.
            if has_a_long_ie(table) {
                self.remarks.enter(table);
                guess_long_unknown_ies(&mut self.families.all[index], &mut self.remarks);
            }
        }
        partly_wanted
    }

    /// Only a family that is wanted whole must have a message for each of its types.
    fn name_types_without_a_table(&mut self, partly_wanted: &HashSet<usize>) {
        for (family, &types) in self.families.all.iter().zip(&self.families.tables) {
            if partly_wanted.contains(&types) {
                continue;
            }
            let clause = self.outline.clause_of_values(types);
            for (code, name) in self.type_octets.without_a_table(types, family) {
                self.remarks.enter_type(clause, &name);
                let fault = format!("its type {code:02X} has no message table");
                if !self.remarks.guess(&format!("{fault}, and is taken not to be in use")) {
                    self.remarks.left_out(&fault);
                    self.left_out.push(LeftOut { name, codes: vec![code], rows: Vec::new() });
                }
            }
        }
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
