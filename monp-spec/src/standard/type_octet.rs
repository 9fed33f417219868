//! Finds a message in a table of types.

use std::collections::{HashMap, HashSet};

use super::ie::Reference;
use super::message_table::{MessageTable, message_name};
use super::outline::Outline;
use super::remarks::Remarks;
use crate::names::{key, shown, words};

pub(super) struct TypeOctets<'o> {
    outline: &'o Outline,
    /// Each name in a table of eight bits, with the index of that table and the octet.
    by_name: HashMap<String, Vec<(usize, u8)>>,
    /// The names that message tables bear, which no other message can take by likeness.
    claimed: HashSet<String>,
}

pub(super) struct Found<'o> {
    /// The index of the table of types.
    pub(super) table: usize,
    pub(super) title: &'o str,
    pub(super) code: u8,
    /// Of the message's names, the first that the table of types has, or else its caption.
    pub(super) name: String,
}

impl<'o> TypeOctets<'o> {
    pub(super) fn new(outline: &'o Outline) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, table) in
            outline.value_tables.iter().enumerate().filter(|(_, table)| table.values.bits == 8)
        {
            for (code, name) in &table.values.named {
                let places = by_name.entry(key(&message_name(name))).or_default();
                if places.len() < 64 {
                    places.push((index, *code as u8));
                }
            }
        }
        let claimed = outline.message_tables.iter().map(|table| key(table.name())).collect();
        Self { outline, by_name, claimed }
    }

    pub(super) fn of(&self, message: &MessageTable, remarks: &mut Remarks) -> Option<Found<'o>> {
        let Some(first) = message.rows.first().filter(|row| row.is_type_octet()) else {
            remarks.left_out("its first row is not the message type");
            return None;
        };
        let reference = Reference::parse(&first.reference);
        let clause = reference.clause.and_then(|number| self.outline.clause(number));
        let referred = clause.map_or(&[][..], |clause| &clause.value_tables);
        let found = self
            .by_name(message, &message.names, referred)
            .or_else(|| self.by_likeness(message, referred, remarks))
            .or_else(|| self.by_first_row(message, referred, remarks));
        let Some((index, code)) = found else {
            remarks.left_out("no table of message types in this document has its name");
            return None;
        };

        let table = &self.outline.value_tables[index];
        if table.has_free_bits
            && !remarks.guess("the bits marked x in the table of types are taken as 0")
        {
            remarks.left_out("its type octet has bits marked x");
            return None;
        }
        let title = clause
            .filter(|_| referred.contains(&index))
            .map_or(&table.title, |clause| &clause.title);
        let is_listed = |name: &&String| {
            self.by_name.get(&key(name)).is_some_and(|places| places.contains(&(index, code)))
        };
        let name = message.names.iter().find(is_listed).map_or(message.name(), String::as_str);
        Some(Found { table: index, title, code, name: name.into() })
    }

    /// Its exact name, in the table that it refers to or else in any table of types.
    fn by_name(
        &self,
        message: &MessageTable,
        names: &[String],
        referred: &[usize],
    ) -> Option<(usize, u8)> {
        let own = key(message.name());
        let names = names.iter().map(|name| key(name));
        let names = names.filter(|name| *name == own || !self.claimed.contains(name));
        let mut places = names.filter_map(|name| self.by_name.get(&name)).flatten().copied();
        let is_of_types =
            |index: usize| key(&self.outline.value_tables[index].title).contains("messagetype");
        let in_referred = places.clone().find(|(index, _)| referred.contains(index));
        in_referred.or_else(|| places.find(|(index, _)| is_of_types(*index)))
    }

    fn by_first_row(
        &self,
        message: &MessageTable,
        referred: &[usize],
        remarks: &mut Remarks,
    ) -> Option<(usize, u8)> {
        let name = message.name_in_first_row()?;
        let guess =
            format!("it is taken to be the type {}, which its first row names", shown(&name));
        self.by_name(message, &[name], referred).filter(|_| remarks.guess(&guess))
    }

    /// The one unclaimed name of the referred table that has most words in common with the message's.
    fn by_likeness(
        &self,
        message: &MessageTable,
        referred: &[usize],
        remarks: &mut Remarks,
    ) -> Option<(usize, u8)> {
        let own = words(message.name());
        let mut candidates = Vec::new();
        for &index in referred.iter().take(8) {
            let values = &self.outline.value_tables[index].values;
            for (code, name) in values.named.iter().take(256).filter(|_| values.bits == 8) {
                let name = message_name(name);
                let theirs = words(&name);
                let common = own.iter().filter(|word| theirs.contains(word)).count();
                // The last word tells a request from its answer.
                let is_alike = common == own.len().max(theirs.len())
                    || (2 * common > own.len() && own.last() == theirs.last());
                if is_alike && !self.claimed.contains(&key(&name)) {
                    let strange = own.len() + theirs.len() - 2 * common.min(theirs.len());
                    candidates.push((strange, index, *code as u8, name));
                }
            }
        }
        candidates.sort();
        let (strange, index, code, name) = candidates.first()?;
        let is_tied = candidates.get(1).is_some_and(|(next, ..)| next == strange);
        let guess = format!("it is taken to be the type {}, {code:02X}", shown(name));
        (!is_tied && remarks.guess(&guess)).then_some((*index, *code))
    }
}
