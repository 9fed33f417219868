//! From the cells of a message table to rows that a codec can follow.

use std::collections::HashSet;

use monp_core::table::{Format, Length, Presence};

use super::Reader;
use super::columns::{self, Columns};
use super::outline::{Cells, MessageTable};
use super::remarks::Remarks;
use super::type_octet::MessageType;
use crate::read_error::ReadError;
use crate::rust_names::{field_name, type_name};
use crate::tables::{Layout, Message, Row, Unusable, Value, share_an_octet};
use crate::text::{key, shown, words};
use crate::transcript::{MessageText, RowText};

impl Reader<'_> {
    pub(super) fn message(
        &mut self,
        table: &MessageTable,
        message_type: &MessageType<'_>,
    ) -> Result<Message, ReadError> {
        let text = table.rows.first().map(|type_row| MessageText {
            type_row: type_row.as_type_row(),
            other_lines: table.other_lines.clone(),
        });
        let mut message = Message {
            name: message_type.name.clone(),
            type_name: type_name(&message_type.name),
            clause: table.message_clause.clone(),
            code: message_type.code,
            last_code: None,
            rows: Vec::new(),
            unusable: Vec::new(),
            checks: None,
            text,
        };
        for cells in table.rows.iter().skip(1) {
            let text = self.definitions.row_text(cells)?;
            match self.row(cells, &message.rows) {
                Ok(row) => {
                    self.budget.keep_value_of(&row)?;
                    message.rows.push(Row { text: Some(Box::new(text)), ..row });
                }
                Err(why) => {
                    let presence = columns::presence(&cells.presence);
                    let is_optional = presence.is_some_and(|own| own != Presence::Mandatory);
                    let fault =
                        Fault { name: cells.name.clone(), why, is_optional, text: Some(text) };
                    refuse(&mut message, fault, &mut self.remarks);
                }
            }
        }
        if message.can_be_built()
            && let Some(fault) = contradiction(&message.rows)
        {
            refuse(&mut message, fault, &mut self.remarks);
        }
        guess_repeats(&mut message.rows, &mut self.remarks);
        Ok(message)
    }

    /// The error says why the cells cannot be used.
    fn row(&mut self, cells: &Cells, earlier: &[Row]) -> Result<Row, String> {
        let columns = Columns::parse(cells, &mut self.remarks)?;
        let Columns { iei, presence, format, length } = columns;
        for other in earlier {
            match (other.iei, iei) {
                (Some(taken), Some(own)) if share_an_octet(taken, own) => {
                    let iei = shown(&cells.iei);
                    return Err(format!("the IEI `{iei}` is also that of {}", shown(&other.name)));
                }
                (Some(_), None) => {
                    return Err("an IE without an IEI follows one that has one".into());
                }
                _ => {}
            }
        }
        let value = self.ies.value(cells, &columns, &mut self.remarks);
        Ok(Row {
            name: cells.name.clone(),
            field: free_field(&cells.name, &value, earlier),
            iei,
            presence,
            repeats: None,
            format,
            length,
            value,
            rules: None,
            text: None,
        })
    }
}

/// Why the row with this name cannot be used.
struct Fault {
    name: String,
    why: String,
    /// Whether the message can be read without the row.
    is_optional: bool,
    text: Option<RowText>,
}

impl Fault {
    fn fatal(name: &str, why: &str) -> Self {
        Self { name: name.into(), why: why.into(), is_optional: false, text: None }
    }
}

fn refuse(message: &mut Message, fault: Fault, remarks: &mut Remarks) {
    let Fault { name, why, is_optional, text } = fault;
    let what = format!("{}: {why}", shown(&name));
    if is_optional {
        remarks.unusable(&format!("{what}, so this optional IE is left out"));
    } else {
        remarks.left_out(&what);
    }
    let position = message.rows.len();
    message.unusable.push(Unusable { name, why, is_optional, position, text });
}

/// The row's field, with a number if an earlier row has taken it.
fn free_field(row_name: &str, value: &Value, earlier: &[Row]) -> String {
    if value.layout == Layout::Spare {
        return "spare".into();
    }
    let taken: HashSet<&str> = earlier.iter().map(|row| row.field.as_str()).collect();
    let plain = field_name(row_name, &value.name);
    let mut field = plain.clone();
    let mut number = 1;
    while taken.contains(field.as_str()) {
        number += 1;
        field = format!("{plain}_{number}");
    }
    field
}

/// A row that cannot stand where it does.
fn contradiction(rows: &[Row]) -> Option<Fault> {
    let mut runs_of_halves = rows.split(|row| row.length != Length::Half);
    if let Some([.., unpaired]) = runs_of_halves.find(|run| run.len() % 2 == 1) {
        return Some(Fault::fatal(&unpaired.name, "this half octet has no other half"));
    }
    let (_, before_the_last) = rows.split_last()?;
    let is_endless = |row: &&Row| row.format == Format::V && row.length.min() != row.length.max();
    let endless = before_the_last.iter().find(is_endless)?;
    Some(Fault::fatal(&endless.name, "nothing says where this IE ends, and others follow it"))
}

/// No column says that an IE repeats, but a row like "Number of payloads" counts some.
fn guess_repeats(rows: &mut [Row], remarks: &mut Remarks) {
    let counter = rows.iter().find_map(|row| {
        let counted = key(&row.name).strip_prefix("numberof")?.strip_suffix('s')?.to_owned();
        Some((shown(&row.name), counted))
    });
    let Some((counter, counted)) = counter else { return };
    for row in rows.iter_mut().filter(|row| row.iei.is_some() && row.format != Format::T) {
        let words = words(&row.name);
        let is_counted = (0..words.len()).any(|start| words[start..].concat() == counted);
        let guess = format!("{} is taken to repeat, because {counter} counts it", shown(&row.name));
        if is_counted && remarks.guess(&guess) {
            row.repeats = Some(true);
        }
    }
}
