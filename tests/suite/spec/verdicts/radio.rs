//! A radio whose table is made at run time. It reads and writes with the steps that the derive calls.

use std::fmt::{self, Display, Formatter};

use monp_core::__private::{NO_TABLE, RowSpec, Walk};
use monp_core::table::{Format, Iei, Kind, Length, Presence, Row, Table};
use monp_core::{DecodeError, DecodeErrorKind, Octets, Reader, framed};
use monp_spec::{Tables, Verdict};

#[derive(Clone, Debug, PartialEq)]
pub struct Ie {
    pub name: &'static str,
    pub iei: Option<u8>,
    pub is_optional: bool,
    pub format: Format,
    /// The fewest and the most octets of the value.
    pub min: usize,
    pub max: usize,
    /// Those of an enumeration.
    pub values: Vec<(u8, &'static str)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edition {
    pub code: u8,
    pub ies: Vec<Ie>,
}

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}

/// The octets or the meaning of each row's value, if it is there.
type Fields = Vec<Option<Vec<u8>>>;

pub struct Radio(&'static Table);

impl Radio {
    pub fn new(edition: &Edition) -> Self {
        let rows = edition.ies.iter().map(row).collect::<Vec<_>>().leak();
        let mut table = *NO_TABLE;
        table.code = edition.code;
        table.rows = rows;
        Self(Box::leak(Box::new(table)))
    }

    pub fn tables(&self) -> Tables {
        Tables::__of_set(&[self.0], None, false, false).unwrap()
    }

    /// The worst that becomes of this many messages of `writer`.
    ///
    /// Random octets seldom get a reader through a message once it has lost its place. So each
    /// message is the last one with a change, mostly near where that one failed.
    pub fn worst_of(&self, messages: usize, writer: &Self, dice: &mut Dice) -> Verdict {
        let mut worst = Verdict::Reads;
        let mut values = vec![None; writer.0.rows.len()];
        let mut failed_at = None;
        for _ in 0..messages {
            match failed_at {
                Some(offset) if dice.below(16) > 0 => writer.alter(&mut values, offset, self, dice),
                _ => values = writer.0.rows.iter().map(|row| self.value_for(row, dice)).collect(),
            }
            let octets = writer.write(&values);
            let heard = self.read(&octets);
            failed_at = heard.as_ref().err().map(|error| error.offset);
            worst = worst.max(match heard {
                Ok(heard) => self.judge(&heard, writer, &writer.read(&octets).unwrap()),
                Err(_) => Verdict::Fails,
            });
            if worst == Verdict::Misreads {
                break;
            }
        }
        worst
    }

    fn judge(&self, heard: &Fields, writer: &Self, sent: &Fields) -> Verdict {
        let mut verdict = Verdict::Reads;
        for (row, value) in self.0.rows.iter().zip(heard) {
            let twin = writer.0.rows.iter().position(|twin| twin.field == row.field);
            let is_renumbered = twin.is_some_and(|twin| writer.0.rows[twin].iei != row.iei);
            let expected = twin.and_then(|twin| sent[twin].as_ref());
            if value.as_ref() != expected {
                let is_skipped = is_renumbered && value.is_none();
                verdict = verdict.max(if is_skipped { Verdict::Skips } else { Verdict::Misreads });
            }
        }
        let is_new = |row: &Row| self.0.rows.iter().all(|own| own.field != row.field);
        if writer.0.rows.iter().zip(sent).any(|(row, value)| value.is_some() && is_new(row)) {
            verdict = verdict.max(Verdict::Skips);
        }
        verdict
    }

    /// A value for another radio's row.
    fn value_for(&self, row: &Row, dice: &mut Dice) -> Option<Vec<u8>> {
        if row.presence == Presence::Optional && dice.below(2) == 0 {
            return None;
        }
        let length = row.min_value_len + dice.below(row.max_value_len - row.min_value_len + 1);
        Some((0..length).map(|_| self.octet_for(row, dice)).collect())
    }

    /// An octet of that value, which this radio might take for a length or an IEI.
    fn octet_for(&self, row: &Row, dice: &mut Dice) -> u8 {
        if let Kind::Enumeration(values) = row.kind {
            return dice.pick(values).0;
        }
        match dice.below(6) {
            0 => 0,
            1 => 0xf0,
            2 => dice.below(24) as u8,
            3 => iei(&self.0.rows[dice.below(self.0.rows.len())]).unwrap_or(0xf1),
            _ => dice.below(5) as u8,
        }
    }

    /// Changes an octet near `offset`, or else a whole value.
    fn alter(&self, values: &mut Fields, offset: usize, reader: &Self, dice: &mut Dice) {
        let target = (offset + dice.below(5)).saturating_sub(2);
        let mut start = 1;
        for (row, value) in self.0.rows.iter().zip(values.iter_mut()) {
            let Some(value) = value else { continue };
            start += row.format.header_len();
            if let Some(octet) = target.checked_sub(start).and_then(|index| value.get_mut(index)) {
                *octet = reader.octet_for(row, dice);
                return;
            }
            start += value.len();
        }
        let index = dice.below(values.len());
        values[index] = reader.value_for(&self.0.rows[index], dice);
    }

    fn write(&self, values: &Fields) -> Vec<u8> {
        let mut octets = vec![self.0.code];
        for (row, value) in self.0.rows.iter().zip(values) {
            let Some(value) = value else { continue };
            octets.extend(iei(row));
            octets.extend(&[0, value.len() as u8][2 - row.format.length_octets()..]);
            octets.extend(value);
        }
        octets
    }

    fn read(&self, octets: &[u8]) -> Result<Fields, DecodeError> {
        let rows = self.0.rows;
        let mut walk = Walk::<(), 0>::begin(self.0, octets, ())?;
        let mut fields = vec![None; rows.len()];
        for index in (0..rows.len()).filter(|&index| rows[index].iei.is_none()) {
            fields[index] = Some(walk.ie(index, read_ie, |_, _| Ok(()))?);
        }
        while let Some(next) = walk.next_iei() {
            match rows.iter().position(|row| iei(row) == Some(next)) {
                Some(index) => walk.once(index, &mut fields[index], read_ie, |_, _| Ok(()))?,
                None => walk.skip_unknown()?,
            }
        }
        for index in (0..rows.len()).filter(|&index| rows[index].presence == Presence::Mandatory) {
            walk.require(index, fields[index].as_ref())?;
        }
        Ok(fields)
    }
}

impl Display for Radio {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn read_ie(reader: &mut Reader<'_>, row: &'static Row) -> Result<Vec<u8>, DecodeErrorKind> {
    let value: Octets<'_> = framed::read(reader, row)?;
    // Any error will do for a reserved value.
    meaning(row, &value).ok_or(DecodeErrorKind::MissingMandatory)
}

fn meaning(row: &Row, value: &[u8]) -> Option<Vec<u8>> {
    let Kind::Enumeration(values) = row.kind else { return Some(value.into()) };
    values.iter().find(|(number, _)| [*number] == value).map(|(_, name)| name.as_bytes().into())
}

fn iei(row: &Row) -> Option<u8> {
    match row.iei {
        Some(Iei::Octet(octet)) => Some(octet),
        _ => None,
    }
}

fn row(ie: &Ie) -> Row {
    let header = ie.format.header_len();
    let is_plain = ie.values.is_empty();
    RowSpec {
        field: ie.name,
        name: ie.name,
        value_type: if is_plain { "Octets" } else { ie.name },
        kind: if is_plain { Kind::Octets } else { Kind::Enumeration(ie.values.clone().leak()) },
        iei: ie.iei.map(Iei::Octet),
        presence: if ie.is_optional { Presence::Optional } else { Presence::Mandatory },
        repeated: false,
        format: ie.format,
        length: Some(match ie.min == ie.max {
            true => Length::Exactly(header + ie.min),
            false => Length::Between(header + ie.min, header + ie.max),
        }),
        type_length: if is_plain { Length::AtLeast(0) } else { Length::Exactly(1) },
        type_takes_the_rest: None,
        may_grow: false,
        is_text: false,
        has_with: false,
    }
    .build()
}
