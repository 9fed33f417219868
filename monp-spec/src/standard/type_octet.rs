//! Finds a message in a table of types.

use std::collections::{HashMap, HashSet};

use monp_core::table::{Format, Length};

use super::columns::Columns;
use super::outline::{MessageTable, Outline, ValueTable};
use super::reference::{Reference, Target};
use super::remarks::Remarks;
use super::wording::message_name;
use crate::text::{key, shown, words};

/// There are no more IEIs, and no real table has half as many rows.
const MOST_ROWS: usize = 256;

// These bound the search. A message whose type lies beyond them is left out.
const MOST_LISTINGS_OF_A_NAME: usize = 64;
const MOST_TABLES_IN_A_CLAUSE: usize = 8;
const MOST_TYPES_IN_A_TABLE: usize = 256;

pub(super) struct TypeOctets<'o> {
    outline: &'o Outline,
    /// Where each name stands in tables of eight bits.
    by_name: HashMap<String, Vec<Listing>>,
    /// The names that message tables bear, which no other message can take by likeness.
    claimed: HashSet<String>,
    /// The names that stand beside a placeholder.
    unassigned: HashSet<String>,
    /// The lines that a message was found for.
    taken: HashSet<Listing>,
    /// Whether the table of types may be that of the tables which an excerpt changes.
    is_excerpt: bool,
}

/// A line of a table of types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Listing {
    /// The table's index among the outline's tables of values.
    table: usize,
    line: usize,
    code: u8,
    has_free_bits: bool,
}

pub(super) struct MessageType<'o> {
    /// The index and the title of the table of types.
    pub(super) table: usize,
    pub(super) title: &'o str,
    pub(super) code: u8,
    /// Of the message's names, the first that the table of types has, or else its caption.
    pub(super) name: String,
}

/// A type whose name is nearly the message's.
struct Candidate {
    unshared_words: usize,
    listing: Listing,
    name: String,
}

impl<'o> TypeOctets<'o> {
    pub(super) fn new(outline: &'o Outline, is_excerpt: bool) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for table in 0..outline.value_tables.len() {
            for (listing, name) in listings(outline, table) {
                let known = by_name.entry(key(&name)).or_default();
                if known.len() < MOST_LISTINGS_OF_A_NAME {
                    known.push(listing);
                }
            }
        }
        let claimed = outline.message_tables.iter().map(|table| key(table.name())).collect();
        let unassigned = outline.value_tables.iter().flat_map(|table| &table.unassigned);
        let unassigned = unassigned.map(|name| key(&message_name(name))).collect();
        Self { outline, by_name, claimed, unassigned, taken: HashSet::new(), is_excerpt }
    }

    /// Every octet that is listed beside the message's name, whether or not it can be used.
    pub(super) fn codes(&self, message: &MessageTable) -> Vec<u8> {
        let listings = self.by_name.get(&key(message.name())).into_iter().flatten();
        listings.map(|listing| listing.code).collect()
    }

    /// The types in a family's table of types that no message table stands for.
    pub(super) fn without_a_table(&self, table: usize) -> Vec<(u8, String)> {
        let is_unclaimed = |(listing, name): &(Listing, String)| {
            !self.taken.contains(listing) && !self.claimed.contains(&key(name))
        };
        let unclaimed = listings(self.outline, table).filter(is_unclaimed);
        unclaimed.map(|(listing, name)| (listing.code, name)).collect()
    }

    pub(super) fn of(
        &mut self,
        message: &MessageTable,
        remarks: &mut Remarks,
    ) -> Option<MessageType<'o>> {
        let reference = match type_row(message, remarks) {
            Ok(reference) => reference,
            Err(why) => {
                remarks.left_out(&why);
                return None;
            }
        };
        let clause = reference.stated(self.outline);
        let referred = clause.map_or(&[][..], |clause| &clause.value_tables);
        let exact = self.by_name(message, &message.names, referred);
        if exact.is_none() && self.unassigned.contains(&key(message.name())) {
            remarks.left_out("its type octet is a placeholder");
            return None;
        }
        let found = exact
            .or_else(|| self.by_likeness(message, referred, remarks))
            .or_else(|| self.by_first_row(message, referred, remarks));
        let Some(listing) = found else {
            remarks.left_out("no table of message types in this document has its name");
            return None;
        };

        let table = &self.outline.value_tables[listing.table];
        let own_name = key(&message_name(&table.values.named[listing.line].name));
        let mut namesakes = self.by_name.get(&own_name).into_iter().flatten();
        if let Some(other) =
            namesakes.find(|other| other.table == listing.table && other.code != listing.code)
        {
            let codes = format!("{:02X} and {:02X}", listing.code, other.code);
            remarks.left_out(&format!("its table of types gives it both {codes}"));
            return None;
        }
        if let Target::Clause(number) = reference.target
            && !referred.contains(&listing.table)
            && !self.is_excerpt
        {
            let fault = format!("clause {number} has no table of types with its name");
            remarks.guess_or_leave_out(&fault, "so another table of types is taken")?;
        }
        if listing.has_free_bits
            && !remarks.guess("the bits marked x in the table of types are taken as 0")
        {
            remarks.left_out("its type octet has bits marked x");
            return None;
        }
        let title = match clause {
            Some(clause) if referred.contains(&listing.table) => &clause.title,
            _ => &table.title,
        };
        let is_listed = |name: &&String| {
            self.by_name.get(&key(name)).is_some_and(|listings| listings.contains(&listing))
        };
        let name = message.names.iter().find(is_listed).map_or(message.name(), String::as_str);
        self.taken.insert(listing);
        Some(MessageType { table: listing.table, title, code: listing.code, name: name.into() })
    }

    /// Its exact name, in the table that it refers to or else in any table of types.
    fn by_name(
        &self,
        message: &MessageTable,
        names: &[String],
        referred: &[usize],
    ) -> Option<Listing> {
        let own = key(message.name());
        let names = names.iter().map(|name| key(name));
        let names = names.filter(|name| *name == own || !self.claimed.contains(name));
        let mut listings = names.filter_map(|name| self.by_name.get(&name)).flatten().copied();
        let is_of_types =
            |listing: &Listing| self.outline.value_tables[listing.table].is_of_types();
        let in_referred = listings.clone().find(|listing| referred.contains(&listing.table));
        in_referred.or_else(|| listings.find(is_of_types))
    }

    fn by_first_row(
        &self,
        message: &MessageTable,
        referred: &[usize],
        remarks: &mut Remarks,
    ) -> Option<Listing> {
        let name = message.name_in_first_row()?;
        let guess =
            format!("it is taken to be the type {}, which its first row names", shown(&name));
        let listing = self.by_name(message, &[name], referred)?;
        remarks.guess(&guess).then_some(listing)
    }

    /// The one unclaimed name of the referred table that has most words in common with the message's.
    fn by_likeness(
        &self,
        message: &MessageTable,
        referred: &[usize],
        remarks: &mut Remarks,
    ) -> Option<Listing> {
        let own = words(message.name());
        let mut candidates = Vec::new();
        for &table in referred.iter().take(MOST_TABLES_IN_A_CLAUSE) {
            for (listing, name) in listings(self.outline, table).take(MOST_TYPES_IN_A_TABLE) {
                if let Some(unshared_words) = unshared_words(&own, &words(&name))
                    && !self.claimed.contains(&key(&name))
                {
                    candidates.push(Candidate { unshared_words, listing, name });
                }
            }
        }
        let fewest = candidates.iter().map(|candidate| candidate.unshared_words).min()?;
        candidates.retain(|candidate| candidate.unshared_words == fewest);
        let [Candidate { listing, name, .. }] = &candidates[..] else { return None };
        let guess = format!("it is taken to be the type {}, {:02X}", shown(name), listing.code);
        remarks.guess(&guess).then_some(*listing)
    }
}

/// The reference of the row that has the type octet. The error says why the table is no message.
fn type_row<'m>(message: &'m MessageTable, remarks: &mut Remarks) -> Result<Reference<'m>, String> {
    let Some(first) = message.rows.first() else {
        return Err("no table with the six columns of a message follows its caption".into());
    };
    if !first.is_type_octet() {
        return Err("its first row is not the message type".into());
    }
    if message.rows.len() > 1 + MOST_ROWS {
        return Err(format!("it has more than {MOST_ROWS} IEs"));
    }
    match Columns::parse(first, remarks) {
        Ok(Columns { format: Format::V, length: Length::Exactly(1), .. }) => {
            Ok(Reference::parse(&first.reference))
        }
        Ok(_) => Err("its message type is not one octet of format V".into()),
        Err(why) => Err(format!("in the row of its message type, {why}")),
    }
}

/// Each line of a table of values with its message's name, if the table is of eight bits.
fn listings(outline: &Outline, table: usize) -> impl Iterator<Item = (Listing, String)> {
    let ValueTable { values, with_free_bits, .. } = &outline.value_tables[table];
    let named = if values.bits == 8 { &values.named[..] } else { &[] };
    named.iter().enumerate().map(move |(index, value)| {
        let has_free_bits = with_free_bits.binary_search(&index).is_ok();
        (
            Listing { table, line: index, code: value.number as u8, has_free_bits },
            message_name(&value.name),
        )
    })
}

/// How many words only one of two names has, if they are alike.
fn unshared_words(own: &[String], theirs: &[String]) -> Option<usize> {
    let shared = own.iter().filter(|word| theirs.contains(word)).count();
    let are_the_same_words = shared == own.len().max(theirs.len());
    // The last word tells a request from its answer.
    let are_close = 2 * shared > own.len() && own.last() == theirs.last();
    let unshared = own.len() + theirs.len() - 2 * shared.min(theirs.len());
    (are_the_same_words || are_close).then_some(unshared)
}
