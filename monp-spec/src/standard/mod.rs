//! From a standard's paragraphs and tables to [`Tables`]. A table is known by what it contains, never by its place.
//!
//! Each row of a message table, of a table of types and of an IE's values is either used or remarked on.

mod budget;
mod change_request;
mod columns;
mod ie;
mod message;
mod outline;
mod reference;
mod remarks;
mod type_octet;
mod wording;

use std::collections::HashSet;
use std::io::{Read, Seek};
use std::sync::Arc;

use monp_core::table::{Format, Iei};

pub(crate) use reference::{Reference, Target};
pub(crate) use wording::{is_clause_number, message_name};

use crate::limits;
use crate::read_error::ReadError;
use crate::tables::{Family, LeftOut, Message, Tables};
use crate::text::{key, shown};
use crate::transcript::Definition;
use budget::Budget;
use ie::Ies;
use outline::{MessageTable, Outline};
use reference::{Definitions, Lead};
use remarks::Remarks;
use type_octet::{MessageType, TypeOctets};
use wording::is_under;

/// What is known of a document beside its messages.
#[derive(Debug)]
pub(crate) struct Document {
    outline: Outline,
    /// The clauses that were asked for, if not all were.
    clauses: Vec<String>,
    /// The clauses that no row leads to, but whose tables may matter.
    pub(crate) strays: Vec<Definition>,
}

impl Document {
    /// Whether a message of code is in the clauses that were asked for. The document's place for it counts first.
    pub(crate) fn wants(&self, message: &Message) -> bool {
        if self.clauses.is_empty() {
            return true;
        }
        let name = key(&message.name);
        let tables = self.outline.message_tables.iter();
        let mut namesakes =
            tables.filter(|table| table.names.iter().any(|own| key(own) == name)).peekable();
        if namesakes.peek().is_some() {
            return namesakes.any(|table| is_wanted(table, &self.clauses));
        }
        let is_in = |own: &String| {
            self.clauses.iter().any(|clause| is_under(own, clause) || is_under(clause, own))
        };
        message.clause.as_ref().is_none_or(is_in)
    }

    /// How many clauses with this title have tables.
    pub(crate) fn clauses_with_tables(&self, title: &str) -> usize {
        self.outline.titled(title).filter(|clause| !clause.lines.is_empty()).count()
    }

    pub(crate) fn has_a_table_of_types(&self) -> bool {
        self.outline.value_tables.iter().any(|table| table.is_of_types())
    }
}

impl Tables {
    /// Reads a `.docx`, or the `.zip` in which 3GPP publishes one.
    ///
    /// # Errors
    /// If it is no such file, is damaged or over a limit, or has no message table where `options` ask.
    pub fn from_document(document: impl Read + Seek, options: &Options) -> Result<Self, ReadError> {
        let mut budget = Budget::default();
        let outline = outline::read(document, &mut budget)?;
        check_clauses(&outline, options)?;
        read(outline, options, Extent::Whole, budget)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Whole,
    /// A change request was laid over it, which may have put a table in the wrong clause.
    Amended,
    /// It may lack any clause.
    Excerpt,
}

fn read(
    outline: Outline,
    options: &Options,
    extent: Extent,
    budget: Budget,
) -> Result<Tables, ReadError> {
    let definitions = Definitions::new(&outline);
    let is_excerpt = extent == Extent::Excerpt;
    let mut reader = Reader {
        outline: &outline,
        type_octets: TypeOctets::new(&outline, is_excerpt),
        ies: Ies::new(&outline, is_excerpt, definitions.has_stray_values()),
        definitions,
        remarks: Remarks::new(options),
        budget,
        families: Families::default(),
        left_out: Vec::new(),
    };
    let (wanted, others): (Vec<_>, Vec<_>) =
        outline.message_tables.iter().partition(|table| is_wanted(table, &options.clauses));
    let mut unreadable = Vec::new();
    for table in wanted {
        unreadable.extend(reader.add_message(table)?.map(|name| (table, name)));
    }
    for (table, name) in unreadable {
        reader.leave_out(table, name)?;
    }
    let partly_wanted = reader.pass_over(&others, options);
    for family in 0..reader.families.all.len() {
        let is_whole = !is_excerpt && !partly_wanted.contains(&family);
        reader.account_for_types(family, is_whole)?;
    }

    let strays = reader.definitions.strays(options.clauses.is_empty(), extent == Extent::Amended);
    let Reader { families, left_out, remarks, .. } = reader;
    let spec = outline.spec.clone();
    let document = Document { outline, clauses: options.clauses.clone(), strays };
    Ok(Tables {
        spec,
        document: Some(Arc::new(document)),
        families: families.all,
        left_out,
        remarks: remarks.finish(),
        ..Tables::default()
    })
}

/// Turns a document's message tables into families.
struct Reader<'o> {
    outline: &'o Outline,
    type_octets: TypeOctets<'o>,
    ies: Ies<'o>,
    definitions: Definitions<'o>,
    remarks: Remarks,
    budget: Budget,
    families: Families,
    left_out: Vec<LeftOut>,
}

impl Reader<'_> {
    /// Gives the message's name if it must be left out.
    fn add_message(&mut self, table: &MessageTable) -> Result<Option<String>, ReadError> {
        self.remarks.enter(table);
        let Some(message_type) = message_type(table, &mut self.type_octets, &mut self.remarks)
        else {
            return Ok(Some(table.name().into()));
        };
        let index = self.families.add(&message_type)?;
        let family = &mut self.families.all[index];
        if has_a_long_ie(table) {
            guess_long_unknown_ies(family, &mut self.remarks);
        }
        let code = message_type.code;
        if let Some(earlier) = family.messages.iter().find(|earlier| earlier.code == code) {
            let name = shown(&earlier.name);
            self.remarks.left_out(&format!("{name} has its type octet {code:02X} already"));
            return Ok(Some(message_type.name));
        }
        let message = self.message(table, &message_type)?;
        self.families.all[index].messages.push(message);
        Ok(None)
    }

    fn leave_out(&mut self, table: &MessageTable, name: String) -> Result<(), ReadError> {
        let mut rows = Vec::new();
        for cells in &table.rows {
            let clause = Lead::of(cells, self.outline).clause();
            let mut tables = clause.iter().flat_map(|clause| &clause.value_tables);
            rows.push(match tables.any(|table| self.families.tables.contains(table)) {
                true => cells.as_type_row(),
                false => self.definitions.row_text(cells)?,
            });
        }
        let codes = self.type_octets.codes(table);
        self.left_out.push(LeftOut { name, codes, rows, other_lines: table.other_lines.clone() });
        Ok(())
    }

    /// Looks at the messages that were not asked for. Gives the families that have some of them.
    fn pass_over(&mut self, tables: &[&MessageTable], options: &Options) -> HashSet<usize> {
        let mut untold = Remarks::new(options);
        let mut partly_wanted = HashSet::new();
        for table in tables {
            let Some(message_type) = message_type(table, &mut self.type_octets, &mut untold) else {
                continue;
            };
            let Some(index) = self.families.index_of(&message_type) else { continue };
            partly_wanted.insert(index);
            // The rule for unknown IEs is the whole protocol's, whichever of its messages are wanted.
            if has_a_long_ie(table) {
                self.remarks.enter(table);
                guess_long_unknown_ies(&mut self.families.all[index], &mut self.remarks);
            }
        }
        partly_wanted
    }

    /// Keeps the text of a family's table of types, and remarks on its lines that no message uses.
    fn account_for_types(&mut self, family: usize, is_whole: bool) -> Result<(), ReadError> {
        let index = self.families.tables[family];
        let family = &mut self.families.all[family];
        let Some(clause) = self.outline.clause_of_values(index) else { return Ok(()) };
        let mut lines = self.definitions.copy_lines(clause)?;
        if !is_whole {
            let is_wanted =
                |number| family.messages.iter().any(|own| u64::from(own.code) == number);
            lines.retain(|line| line.name().is_none() || line.number().is_some_and(is_wanted));
        }
        family.types = Some(lines);

        let table = &self.outline.value_tables[index];
        self.remarks.enter_type(clause.label(), &family.name);
        if let Some(markup) = table.markup {
            self.remarks.unusable(&format!("the table of types has {markup}"));
        } else if table.unread_lines > 0 {
            self.remarks.unusable("the table of types has a line that cannot be read");
        }
        if !is_whole {
            return Ok(());
        }
        for (code, name) in self.type_octets.without_a_table(index) {
            self.remarks.enter_type(clause.label(), &name);
            let fault = format!("its type {code:02X} has no message table");
            let titles = [name.clone(), format!("{name} message")];
            let has_a_clause =
                titles.iter().any(|title| self.outline.titled(title).next().is_some());
            if has_a_clause
                || !self.remarks.guess(&format!("{fault}, and is taken not to be in use"))
            {
                self.remarks.left_out(&fault);
                self.left_out.push(LeftOut {
                    name,
                    codes: vec![code],
                    rows: Vec::new(),
                    other_lines: Vec::new(),
                });
            }
        }
        Ok(())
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

    /// Gives the index of the type's family, which may be new.
    fn add(&mut self, message_type: &MessageType<'_>) -> Result<usize, ReadError> {
        if let Some(index) = self.index_of(message_type) {
            return Ok(index);
        }
        self.all.push(Family { name: message_type.title.into(), ..Family::default() });
        self.tables.push(message_type.table);
        limits::TABLES_OF_TYPES.check(self.all.len())?;
        Ok(self.all.len() - 1)
    }
}

/// The message's type, unless it has none or its headings cannot be used.
fn message_type<'o>(
    table: &MessageTable,
    type_octets: &mut TypeOctets<'o>,
    remarks: &mut Remarks,
) -> Option<MessageType<'o>> {
    if let Some(heading) = &table.odd_heading {
        let fault = format!("a column is headed `{}`", shown(heading));
        remarks.guess_or_leave_out(&fault, "and is taken to be the one that is missing")?;
    }
    if table.lacks_headings {
        let fault = format!("the table in clause {} lacks the usual headings", table.clause);
        remarks.guess_or_leave_out(&fault, "and its columns are taken in the usual order")?;
    }
    if table.is_joined {
        let fault = format!("the table in clause {} is followed by more rows", table.clause);
        remarks.guess_or_leave_out(&fault, "which are taken to be its own")?;
    }
    type_octets.of(table, remarks)
}

/// Whether an IE from 70 to 77 is TLV-E.
fn has_a_long_ie(table: &MessageTable) -> bool {
    table.rows.iter().any(|cells| {
        cells.flaw.is_none()
            && matches!(columns::iei(&cells.iei), Some(Some(Iei::Octet(0x70..=0x77))))
            && columns::format(&cells.format) == Some(Format::TlvE)
    })
}

fn guess_long_unknown_ies(family: &mut Family, remarks: &mut Remarks) {
    if remarks.guess("an IE from 70 to 77 is TLV-E, so unknown ones are taken to be so too") {
        family.long_unknown_ies = Some(true);
    }
}

fn is_wanted(table: &MessageTable, clauses: &[String]) -> bool {
    clauses.is_empty() || clauses.iter().any(|clause| table.is_under(clause))
}

/// The document must have a message table, and so must each clause that is asked for.
fn check_clauses(outline: &Outline, options: &Options) -> Result<(), ReadError> {
    let all = &outline.message_tables;
    let (Some(first), Some(last)) = (all.first(), all.last()) else {
        return Err(ReadError(
            "the document has no message tables, with the columns IEI, Information Element, \
             Type/Reference, Presence, Format and Length; give the standard that defines the messages, \
             or use `diff --partial` for a change request"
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

/// Which of a document's tables to read, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Only the message tables under these clauses, such as `7.3`. If there are none, all of them.
    pub clauses: Vec<String>,
    /// Makes no guess: what would need one is left out, or stays octets.
    pub no_guess: bool,
}
