//! From a standard's paragraphs and tables to [`Tables`]. A table is known by what it contains, never by its place.

mod budget;
mod columns;
mod ie;
mod message;
mod message_table;
mod options;
mod outline;
mod remarks;
mod type_octet;
mod value_table;
mod wording;

use std::io::{Read, Seek};

use monp_core::table::{Format, Iei};

pub use options::Options;

use crate::read_error::ReadError;
use crate::tables::{Family, Message, Row, Tables};
use crate::text::shown;
use crate::{limits, word};
use budget::Budget;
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
        for table in wanted_tables(&outline, options)? {
            remarks.enter(table);
            let Some(message_type) = message_type(table, &type_octets, &mut remarks) else {
                left_out.push(table.name().into());
                continue;
            };
            let family = families.of(&message_type)?;
            let code = message_type.code;
            if let Some(earlier) = family.messages.iter().find(|earlier| earlier.code == code) {
                let name = shown(&earlier.name);
                remarks.left_out(&format!("{name} has its type octet {code:02X} already"));
                left_out.push(message_type.name);
                continue;
            }
            let message = message::read(table, &message_type, &outline, &mut remarks, &mut budget)?;
            guess_long_unknown_ies(family, &message, &mut remarks);
            family.messages.push(message);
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
    fn of(&mut self, message_type: &MessageType<'_>) -> Result<&mut Family, ReadError> {
        if let Some(index) = self.tables.iter().position(|&table| table == message_type.table) {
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
    if let Some(heading) = &table.odd_heading {
        let fault = format!("a column is headed `{}`", shown(heading));
        if !remarks.guess(&format!("{fault}, and is taken to be the one that is missing")) {
            remarks.left_out(&fault);
            return None;
        }
    }
    type_octets.of(table, remarks)
}

fn guess_long_unknown_ies(family: &mut Family, message: &Message, remarks: &mut Remarks) {
    const GUESS: &str = "an IE from 70 to 77 is TLV-E, so unknown ones are taken to be so too";
    let is_long =
        |row: &Row| matches!(row.iei, Some(Iei::Octet(0x70..=0x77))) && row.format == Format::TlvE;
    if message.rows.iter().any(is_long) && remarks.guess(GUESS) {
        family.long_unknown_ies = Some(true);
    }
}

fn wanted_tables<'o>(
    outline: &'o Outline,
    options: &Options,
) -> Result<Vec<&'o MessageTable>, ReadError> {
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
    let is_wanted = |table: &&MessageTable| {
        options.clauses.is_empty() || options.clauses.iter().any(|clause| table.is_under(clause))
    };
    Ok(all.iter().filter(is_wanted).collect())
}
