//! From the cells of a message table to rows that a codec can follow.

use std::ops::RangeInclusive;

use monp_core::table::{Format, Iei, Length, Presence};

use super::columns::{self, Columns};
use super::ie;
use super::message_table::{Cells, MessageTable};
use super::outline::Outline;
use super::remarks::Remarks;
use super::type_octet::Found;
use crate::names::{field_name, key, shown, type_name, words};
use crate::tables::{Layout, Message, Row, Unusable};

/// There are no more IEIs, and no real table has half as many rows.
const MOST_ROWS: usize = 256;

pub(super) fn read(
    table: &MessageTable,
    found: &Found<'_>,
    outline: &Outline,
    remarks: &mut Remarks,
) -> Message {
    let mut message = Message {
        name: found.name.clone(),
        type_name: type_name(&found.name),
        clause: table.message_clause.clone(),
        code: found.code,
        last_code: None,
        rows: Vec::new(),
        unusable: Vec::new(),
        checks: None,
    };
    for cells in table.rows.iter().skip(1).take(MOST_ROWS) {
        match row(cells, &message.rows, outline, remarks) {
            Ok(row) => message.rows.push(row),
            Err(why) => {
                let presence = columns::presence(&cells.presence);
                let is_optional = presence.is_some_and(|presence| presence != Presence::Mandatory);
                refuse(&mut message, &cells.name, why, is_optional, remarks);
            }
        }
    }
    if let Some(extra) = table.rows.get(1 + MOST_ROWS) {
        refuse(
            &mut message,
            &extra.name,
            format!("a table has at most {MOST_ROWS} rows"),
            false,
            remarks,
        );
    }
    if message.unusable.iter().all(|row| row.is_optional)
        && let Some((name, why)) = contradiction(&message.rows)
    {
        refuse(&mut message, &name, why.into(), false, remarks);
    }
    guess_repeats(&mut message.rows, remarks);
    message
}

fn refuse(
    message: &mut Message,
    name: &str,
    why: String,
    is_optional: bool,
    remarks: &mut Remarks,
) {
    let what = format!("{}: {why}", shown(name));
    match is_optional {
        true => remarks.unusable(&format!("{what}, so this optional IE is left out")),
        false => remarks.left_out(&what),
    }
    message.unusable.push(Unusable {
        name: name.into(),
        why,
        is_optional,
        position: message.rows.len(),
    });
}

fn row(
    cells: &Cells,
    earlier: &[Row],
    outline: &Outline,
    remarks: &mut Remarks,
) -> Result<Row, String> {
    let columns = Columns::parse(cells)?;
    let Columns { iei, presence, format, length } = columns;
    if let Some(other) = earlier
        .iter()
        .find(|other| iei.zip(other.iei).is_some_and(|(one, other)| clash(one, other)))
    {
        return Err(format!(
            "the IEI `{}` is also that of {}",
            shown(&cells.iei),
            shown(&other.name)
        ));
    } else if iei.is_none() && earlier.iter().any(|other| other.iei.is_some()) {
        return Err("an IE without an IEI follows one that has one".into());
    }
    let value = ie::value(cells, &columns, outline, remarks);
    let plain = if value.layout == Layout::Spare {
        "spare".into()
    } else {
        field_name(&cells.name, &value.name)
    };
    let numbered = (2..).map(|number| format!("{plain}_{number}"));
    let is_free = |field: &String| {
        value.layout == Layout::Spare || earlier.iter().all(|other| other.field != *field)
    };
    let field = [plain.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
    Ok(Row {
        name: cells.name.clone(),
        field,
        iei,
        presence,
        repeats: None,
        format,
        length,
        value,
        rules: None,
    })
}

fn clash(one: Iei, other: Iei) -> bool {
    let one = first_octets(one);
    first_octets(other).any(|octet| one.contains(&octet))
}

fn first_octets(iei: Iei) -> RangeInclusive<u8> {
    match iei {
        Iei::Half(half) => half << 4..=half << 4 | 0x0f,
        Iei::Octet(octet) => octet..=octet,
        _ => 0..=u8::MAX,
    }
}

/// A row that cannot stand where it does, and why.
fn contradiction(rows: &[Row]) -> Option<(String, &'static str)> {
    let mut halves = rows.split(|row| row.length != Length::Half);
    let unpaired = halves.find(|run| run.len() % 2 == 1).and_then(<[Row]>::last);
    let (_, before_the_last) = rows.split_last()?;
    let endless = before_the_last
        .iter()
        .find(|row| row.format == Format::V && row.length.min() != row.length.max());
    match (unpaired, endless) {
        (Some(row), _) => Some((row.name.clone(), "this half octet has no other half")),
        (_, Some(row)) => {
            Some((row.name.clone(), "nothing says where this IE ends, and others follow it"))
        }
        _ => None,
    }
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
        if is_counted
            && remarks.guess(&format!(
                "{} is taken to repeat, because {counter} counts it",
                shown(&row.name)
            ))
        {
            row.repeats = Some(true);
        }
    }
}
