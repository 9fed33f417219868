//! Finds a message in a table of types.

use std::collections::{HashMap, HashSet};

use super::ie::Reference;
use super::message_table::MessageTable;
use super::outline::Outline;
use super::remarks::Remarks;
use super::value_table::ValueTable;
use super::wording::message_name;
use crate::tables::Family;
use crate::text::{key, shown, words};

// These bound the search. No real document comes near them.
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
}

/// A line of a table of types.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Listing {
    /// The table's index among the outline's tables of values.
    table: usize,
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
    pub(super) fn new(outline: &'o Outline) -> Self {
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
        Self { outline, by_name, claimed, unassigned }
    }

    /// Every octet that is listed beside the message's name, whether or not it can be used.
    pub(super) fn codes(&self, message: &MessageTable) -> Vec<u8> {
        let listings = self.by_name.get(&key(message.name())).into_iter().flatten();
        listings.map(|listing| listing.code).collect()
    }

    /// The types in a family's table of types that no message table stands for.
    pub(super) fn without_a_table(&self, table: usize, family: &Family) -> Vec<(u8, String)> {
        let mut found = Vec::new();
        for (Listing { code, .. }, name) in
            listings(self.outline, table).take(MOST_TYPES_IN_A_TABLE)
        {
            let is_read = family.messages.iter().any(|message| message.code == code);
            if !is_read && !self.claimed.contains(&key(&name)) {
                found.push((code, name));
            }
        }
        found
    }

    pub(super) fn of(
        &self,
        message: &MessageTable,
        remarks: &mut Remarks,
    ) -> Option<MessageType<'o>> {
        let Some(first) = message.rows.first().filter(|row| row.is_type_octet()) else {
            remarks.left_out("its first row is not the message type");
            return None;
        };
        let reference = Reference::parse(&first.reference);
        let clause = reference.clause.and_then(|number| self.outline.clause(number));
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
        let is_of_types = |listing: &Listing| {
            key(&self.outline.value_tables[listing.table].title).contains("messagetype")
        };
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

/// Each line of a table of values with its message's name, if the table is of eight bits.
fn listings(outline: &Outline, table: usize) -> impl Iterator<Item = (Listing, String)> {
    let ValueTable { values, with_free_bits, .. } = &outline.value_tables[table];
    let named = if values.bits == 8 { &values.named[..] } else { &[] };
    named.iter().enumerate().map(move |(index, value)| {
        let has_free_bits = with_free_bits.binary_search(&index).is_ok();
        (Listing { table, code: value.number as u8, has_free_bits }, message_name(&value.name))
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
