//! Writes an IE from its row alone.

use alloc::vec;
use alloc::vec::Vec;
use core::net::Ipv6Addr;
use core::ops::RangeInclusive;

use crate::table::origin::Occurs;
use crate::table::walk::{self, Step};
use crate::table::{Case, Choice, Iei, Kind, Length, Presence, Row, Table};
use crate::value::narrow::largest;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Smallest,
    Fullest,
    /// Every number is this one, where it fits.
    Counting(u8),
    Random(u64),
}

impl Style {
    /// The next random number (SplitMix64), or 0.
    pub(super) fn roll(&mut self) -> u64 {
        let Self::Random(state) = self else { return 0 };
        *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// How many IEs of this row a message has.
    fn count(&mut self, row: &Row) -> usize {
        let most = if row.repeated { 2 } else { 1 };
        match self {
            _ if row.presence == Presence::Mandatory => 1,
            Self::Smallest | Self::Counting(_) => 0,
            Self::Fullest => most,
            Self::Random(_) => self.roll() as usize % (most + 1),
        }
    }

    /// A plan for each row of a message in this style.
    pub(super) fn plan(&mut self, table: &Table) -> Vec<RowPlan> {
        let plan_row = |row: &Row| {
            let count = self.count(row);
            let style = match *self {
                Self::Random(_) => Self::Random(self.roll()),
                other => other,
            };
            RowPlan { count, style }
        };
        table.rows.iter().map(plan_row).collect()
    }

    /// After one item at its fullest, the next is at its smallest, so that a snapshot shows both.
    fn next_item(&mut self) {
        if *self == Self::Fullest {
            *self = Self::Smallest;
        }
    }
}

/// How many IEs of a row a message gets, and in which style.
#[derive(Clone, Copy)]
pub(super) struct RowPlan {
    pub(super) count: usize,
    pub(super) style: Style,
}

/// A message with a plan for each row.
pub(super) fn message(table: &Table, plans: &[RowPlan]) -> Vec<u8> {
    let mut octets = vec![table.code];
    let mut low_half = None;
    for (index, (row, plan)) in table.rows.iter().zip(plans).enumerate() {
        let mut style = plan.style;
        if index == 0
            && let Some(last_code) = table.last_code
        {
            octets[0] = type_octet(table.code..=last_code, style);
        } else if row.length == Length::Half {
            let half = value(row, &mut style)[0] & 0x0f;
            match low_half.take() {
                Some(low) => octets.push(half << 4 | low),
                None => low_half = Some(half),
            }
        } else {
            for _ in 0..plan.count {
                octets.extend(ie(row, &mut style));
                style.next_item();
            }
        }
    }
    octets
}

fn type_octet(codes: RangeInclusive<u8>, mut style: Style) -> u8 {
    let step = match style {
        Style::Counting(step) => step.into(),
        _ => style.roll(),
    };
    codes.start() + (step % codes.len() as u64) as u8
}

fn ie(row: &Row, style: &mut Style) -> Vec<u8> {
    framed(row, &value(row, style))
}

fn framed(row: &Row, value: &[u8]) -> Vec<u8> {
    let iei = match row.iei {
        Some(Iei::Half(iei)) => return vec![iei << 4 | value[0] & 0x0f],
        Some(Iei::Octet(iei)) => Some(iei),
        None => None,
    };
    let length = (value.len() as u16).to_be_bytes();
    let length = &length[2 - row.format.length_octets()..];
    [iei.as_slice(), length, value].concat()
}

fn value(row: &Row, style: &mut Style) -> Vec<u8> {
    let min = row.min_value_len;
    let max = row.max_value_len;
    match row.kind {
        Kind::Flag if max == 0 => Vec::new(),
        Kind::Flag
        | Kind::Uint
        | Kind::Int
        | Kind::Boolean
        | Kind::Count
        | Kind::Time
        | Kind::Enumeration(_)
        | Kind::OpenEnumeration(_)
        | Kind::WideEnumeration(_)
        | Kind::OpenWideEnumeration(_)
            if max <= 8 =>
        {
            let bits = if row.is_half_octet() { 4 } else { 8 * max as u32 };
            number(row.kind, bits, style).to_be_bytes()[8 - max..].to_vec()
        }
        Kind::Uuid if *style == Style::Smallest => vec![0; min],
        Kind::Uuid if *style == Style::Fullest => {
            (0..min).map(|index| (index * 0x11) as u8).collect()
        }
        Kind::ExtensionGroup => {
            let length = if *style == Style::Smallest { min } else { max.min(8) };
            let mut octets: Vec<u8> = (1..=length as u8).collect();
            if let Some(last) = octets.last_mut() {
                *last |= 0x80;
            }
            octets
        }
        Kind::Spare if row.length == Length::Half => vec![0],
        Kind::Ipv4 if *style == Style::Fullest && max == 4 => vec![192, 0, 2, 1],
        Kind::Ipv6 if *style == Style::Fullest && max == 16 => {
            Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1).octets().into()
        }
        Kind::Ipv4 | Kind::Ipv6 if *style == Style::Smallest => vec![0; min],
        Kind::Structure(parts) => structure(parts, style),
        Kind::Choice(choice) => chosen(choice, min..=max, style),
        Kind::List(item) => items(item, min..=max, style).concat(),
        Kind::CountedList { count_octets, item } => {
            let lengths = min.saturating_sub(count_octets)..=max.saturating_sub(count_octets);
            // The fields after a list are at their fullest too.
            let mut own_style = *style;
            let items = items(item, lengths, &mut own_style);
            if *style != Style::Fullest {
                *style = own_style;
            }
            let count = (items.len() as u64).to_be_bytes();
            [&count[8 - count_octets..], &items.concat()].concat()
        }
        Kind::Message(tables @ [_, ..]) => {
            let table = tables[style.roll() as usize % tables.len()];
            message(table, &style.plan(table))
        }
        _ => text(row, style),
    }
}

/// A list's items, with so many octets in all.
fn items(item: &Row, lengths: RangeInclusive<usize>, style: &mut Style) -> Vec<Vec<u8>> {
    let mut wanted = style.count(&Row { repeated: true, presence: Presence::Optional, ..*item });
    let mut items = Vec::new();
    let mut length = 0;
    loop {
        let next = value(item, style);
        if length >= *lengths.start() && (wanted == 0 || length + next.len() > *lengths.end()) {
            return items;
        }
        length += next.len();
        items.push(next);
        wanted = wanted.saturating_sub(1);
        style.next_item();
    }
}

/// One case of a choice, with its tag. If any has one of these lengths, it is among those.
fn chosen(choice: &Choice, lengths: RangeInclusive<usize>, style: &mut Style) -> Vec<u8> {
    let write = |case: &Case| {
        let tag = (case.tag << choice.spare_after).to_be_bytes();
        [&tag[8 - choice.tag_octets()..], &structure(case.parts, style)].concat()
    };
    let mut cases: Vec<_> = choice.cases.iter().map(write).collect();
    if cases.iter().any(|case| lengths.contains(&case.len())) {
        cases.retain(|case| lengths.contains(&case.len()));
    }
    cases.sort_by_key(Vec::len);
    let index = pick(cases.len(), style.roll(), *style);
    cases.into_iter().nth(index).unwrap_or_default()
}

/// One of `count` choices, which are in rising order.
fn pick(count: usize, roll: u64, style: Style) -> usize {
    let index = match style {
        Style::Fullest => count.saturating_sub(1),
        Style::Counting(step) => step.into(),
        Style::Smallest | Style::Random(_) => roll as usize >> 8,
    };
    index % count.max(1)
}

fn structure(parts: &[Row], style: &mut Style) -> Vec<u8> {
    let write = |step: Step<'_>| match step {
        Step::Bits { rows, width } => Some(bit_fields(parts, rows, width, style)),
        Step::Field(row) => Some(match deciding_number(parts, row, style) {
            Some(number) => framed(row, &number.to_be_bytes()[8 - row.max_value_len..]),
            None => ie(row, style),
        }),
        Step::Optional(row) => {
            let is_there = pick(2, style.roll(), *style) == 1;
            Some(if is_there { ie(row, style) } else { Vec::new() })
        }
        Step::Items { row, count } => Some((0..count).flat_map(|_| ie(row, style)).collect()),
    };
    walk::fields(parts, write).unwrap_or_default()
}

/// The number for a field on which others of `parts` depend, unless any will do.
fn deciding_number(parts: &[Row], row: &Row, style: &mut Style) -> Option<u64> {
    const MOST_ITEMS: u64 = 16;
    let rules = parts.iter().map(|part| part.__origin.0.occurs);
    let rules = rules.filter(|rule| row.has_field() && rule.decider() == Some(row.field));
    if rules.clone().any(|rule| matches!(rule, Occurs::Counted { .. })) {
        let count = match *style {
            Style::Smallest => 0,
            Style::Fullest => 2,
            Style::Counting(count) => u64::from(count) % (MOST_ITEMS + 1),
            Style::Random(_) => style.roll() % 4,
        };
        return Some(count.min(walk::largest_decider(parts, row.field)));
    }
    let tested = rules.clone().flat_map(|rule| match rule {
        Occurs::If { values, .. } => values,
        _ => &[],
    });
    let tested: Vec<u64> = tested.copied().collect();
    let present = |number: &u64| rules.clone().map(|rule| rule.times(*number)).sum::<u64>();
    match *style {
        _ if tested.is_empty() => None,
        Style::Fullest => tested.into_iter().max_by_key(present),
        Style::Smallest if row.kind.values().next().is_some() => {
            row.kind.values().map(|(value, _)| value).min_by_key(present)
        }
        Style::Smallest => [0, 1].into_iter().min_by_key(present),
        Style::Counting(_) => None,
        Style::Random(_) => tested.get(style.roll() as usize % (2 * tested.len())).copied(),
    }
}

/// A structure of four bits has them at the low end of an octet.
fn bit_fields(parts: &[Row], rows: &[Row], width: u32, style: &mut Style) -> Vec<u8> {
    let mut group = 0_u128;
    for row in rows {
        group = match row.length {
            Length::Bits(bits) => {
                let deciding = deciding_number(parts, row, style);
                group << bits
                    | u128::from(deciding.unwrap_or_else(|| number(row.kind, bits, style)))
            }
            _ => group << 4 | u128::from(value(row, style).pop().unwrap_or_default() & 0x0f),
        };
    }
    let octets = group.to_be_bytes();
    octets[octets.len().saturating_sub(width.div_ceil(8) as usize)..].to_vec()
}

fn number(kind: Kind, bits: u32, style: &mut Style) -> u64 {
    let bits = bits.max(1);
    let largest = largest(bits);
    let roll = style.roll();
    let number = match (kind, *style) {
        (Kind::Spare, _) => 0,
        (Kind::OpenEnumeration(_) | Kind::OpenWideEnumeration(_), Style::Random(_))
            if roll.is_multiple_of(3) =>
        {
            roll >> 8
        }
        (_, style) if kind.values().next().is_some() => {
            let index = pick(kind.values().count(), roll, style);
            kind.values().nth(index).map_or(0, |(value, _)| value)
        }
        (Kind::Boolean, style) => pick(2, roll, style) as u64,
        // -2, which shows the sign and the order of the octets.
        (Kind::Int, Style::Fullest) => u64::MAX - 1,
        (_, Style::Counting(count)) => count.into(),
        (Kind::Count, Style::Smallest) | (Kind::Flag, Style::Fullest) => 1,
        (Kind::Count, Style::Fullest) => 4,
        (_, Style::Smallest) => 0,
        (_, Style::Fullest) => 0x0102_0304_0506_0708 >> (64 - bits.next_multiple_of(8)),
        // Rules are mostly upper limits, so numbers of every size are as likely.
        (_, Style::Random(_)) => {
            let shift = if roll.is_multiple_of(2) { 0 } else { (roll >> 8) % u64::from(bits) };
            (style.roll() & largest) >> shift
        }
    };
    number & largest
}

fn text(row: &Row, style: &mut Style) -> Vec<u8> {
    let min = row.min_value_len;
    let max = row.max_value_len;
    let name = row.field.as_bytes();
    let mut text = match *style {
        Style::Smallest => vec![b'a'; min],
        Style::Fullest => {
            let start = &name[..name.len().min(3)];
            let end = &name[name.len().saturating_sub(3)..];
            [start, end].concat()
        }
        Style::Counting(count) => vec![count; min.max(1)],
        Style::Random(_) => {
            let roll = style.roll();
            let spread = if roll.is_multiple_of(10) { 300 } else { 9 };
            let length = min + (roll >> 8) as usize % spread;
            let is_ascii = roll & 0x10 == 0;
            let mask = if is_ascii { 0x7f } else { 0xff };
            (0..length).map(|_| style.roll() as u8 & mask).collect()
        }
    };
    text.resize(text.len().max(min).min(max), b'.');
    text
}
