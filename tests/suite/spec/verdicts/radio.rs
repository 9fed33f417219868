//! A radio whose table is made at run time. It reads and writes with the steps that the derive calls.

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

/// The meaning of each row's value, if it is there.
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

    /// What becomes of one random message of `writer`.
    pub fn hear(&self, writer: &Self, dice: &mut Dice) -> Verdict {
        let (octets, sent) = writer.write(dice, self);
        assert_eq!(writer.read(&octets).as_ref(), Ok(&sent));
        let Ok(heard) = self.read(&octets) else { return Verdict::Fails };
        let mut verdict = Verdict::Reads;
        for (row, value) in self.0.rows.iter().zip(&heard) {
            let twin = writer.0.rows.iter().position(|twin| twin.field == row.field);
            let is_renumbered = twin.is_some_and(|twin| writer.0.rows[twin].iei != row.iei);
            let expected = twin.and_then(|twin| sent[twin].as_ref());
            if value.as_ref() != expected {
                let is_skipped = is_renumbered && value.is_none();
                verdict = verdict.max(if is_skipped { Verdict::Skips } else { Verdict::Misreads });
            }
        }
        let is_new = |row: &Row| self.0.rows.iter().all(|own| own.field != row.field);
        if writer.0.rows.iter().zip(&sent).any(|(row, value)| value.is_some() && is_new(row)) {
            verdict = verdict.max(Verdict::Skips);
        }
        verdict
    }

    /// Values are made of octets that `reader` might take for a length or an IEI.
    fn write(&self, dice: &mut Dice, reader: &Self) -> (Vec<u8>, Fields) {
        let mut alphabet = vec![0, 0, 1, 1, 2, 3, 4, 0xf0, 0xf0];
        alphabet.extend(reader.0.rows.iter().filter_map(iei));
        let mut octets = vec![self.0.code];
        let mut fields = Vec::new();
        for row in self.0.rows {
            if row.presence == Presence::Optional && dice.below(2) == 0 {
                fields.push(None);
                continue;
            }
            let length = row.min_value_len + dice.below(row.max_value_len - row.min_value_len + 1);
            let value: Vec<u8> = match row.kind {
                Kind::Enumeration(values) => vec![dice.pick(values).0],
                _ => (0..length).map(|_| dice.pick(&alphabet)).collect(),
            };
            octets.extend(iei(row));
            octets.extend(&[0, length as u8][2 - row.format.length_octets()..]);
            octets.extend(&value);
            fields.push(meaning(row, &value));
        }
        (octets, fields)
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
