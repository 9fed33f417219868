//! From a standard's paragraphs and tables to [`Tables`]. A table is known by what it contains, never by its place.

mod columns;
mod ie;
mod message;
mod message_table;
mod outline;
mod remarks;
mod type_octet;
mod value_table;

use std::io::{Read, Seek};

use monp_core::table::{Format, Iei};

use crate::error::ReadError;
use crate::names::shown;
use crate::tables::{Family, Row, Tables};
use crate::word;
use message_table::MessageTable;
use outline::Outline;
use remarks::Remarks;
use type_octet::TypeOctets;

/// Which of a document's tables to read, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Only the message tables under these clauses, such as `7.3`. If there are none, all of them.
    pub clauses: Vec<String>,
    /// Makes no guess: what would need one is left out, or stays octets.
    pub no_guess: bool,
}

impl Tables {
    /// Reads a `.docx`, or the `.zip` in which 3GPP publishes one.
    ///
    /// # Errors
    /// If it is no such file, is damaged or over a limit, or has no message table where `options` ask.
    pub fn from_document(document: impl Read + Seek, options: &Options) -> Result<Self, ReadError> {
        let mut outline = Outline::default();
        word::read(document, &mut |block| outline.add(block))?;
        let wanted = wanted_tables(&outline, options)?;

        let type_octets = TypeOctets::new(&outline);
        let mut remarks = Remarks::new(options);
        let mut families: Vec<(usize, Family)> = Vec::new();
        let mut left_out = Vec::new();
        for table in wanted {
            remarks.enter(table);
            let found = match has_usable_headings(table, &mut remarks) {
                true => type_octets.of(table, &mut remarks),
                false => None,
            };
            let Some(found) = found else {
                left_out.push(table.name().into());
                continue;
            };
            let known =
                families.iter().position(|(table_of_types, _)| *table_of_types == found.table);
            let index = known.unwrap_or_else(|| {
                families
                    .push((found.table, Family { name: found.title.into(), ..Family::default() }));
                families.len() - 1
            });
            let (_, family) = &mut families[index];
            if let Some(earlier) = family.messages.iter().find(|earlier| earlier.code == found.code)
            {
                let name = shown(&earlier.name);
                remarks.left_out(&format!("{name} has its type octet {:02X} already", found.code));
                left_out.push(found.name.clone());
                continue;
            }
            let message = message::read(table, &found, &outline, &mut remarks);
            if family.long_unknown_ies.is_none()
                && message.rows.iter().any(has_a_sister_protocols_iei)
                && remarks
                    .guess("an IE from 70 to 77 is TLV-E, so unknown ones are taken to be so too")
            {
                family.long_unknown_ies = Some(true);
            }
            family.messages.push(message);
        }
        Ok(Self {
            families: families.into_iter().map(|(_, family)| family).collect(),
            left_out,
            remarks: remarks.finish(),
            spec: outline.spec,
        })
    }
}

fn has_usable_headings(table: &MessageTable, remarks: &mut Remarks) -> bool {
    let Some(odd) = &table.odd_heading else { return true };
    let odd = format!("a column is headed `{}`", shown(odd));
    let is_guessed = remarks.guess(&format!("{odd}, and is taken to be the one that is missing"));
    if !is_guessed {
        remarks.left_out(&odd);
    }
    is_guessed
}

fn has_a_sister_protocols_iei(row: &Row) -> bool {
    matches!(row.iei, Some(Iei::Octet(0x70..=0x77))) && row.format == Format::TlvE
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
    let is_under = |table: &MessageTable, clause: &String| {
        let rest = table.clause.strip_prefix(clause.trim().trim_end_matches('.'));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    if let Some(empty) =
        options.clauses.iter().find(|clause| !all.iter().any(|table| is_under(table, clause)))
    {
        return Err(ReadError(format!(
            "clause {} has no message tables; the document has them from clause {} to {}",
            shown(empty),
            first.clause,
            last.clause
        )));
    }
    let is_wanted = |table: &&MessageTable| {
        options.clauses.is_empty() || options.clauses.iter().any(|clause| is_under(table, clause))
    };
    Ok(all.iter().filter(is_wanted).collect())
}
