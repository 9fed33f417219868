//! A TOML value with its key and place, so that each complaint has its line.

use std::net::IpAddr;
use std::time::Duration;

use monp_core::Octets;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::words::{parse_duration, shown, unknown};

/// A mistake in the file.
pub(super) struct Fault {
    /// In octets from the file's start.
    pub(super) offset: usize,
    pub(super) text: String,
}

#[derive(Clone, Copy)]
pub(super) struct Value<'v> {
    pub(super) key: &'v str,
    /// Where the key is.
    offset: usize,
    pub(super) toml: &'v Spanned<DeValue<'v>>,
}

pub(super) struct Table<'v> {
    /// In the file's order.
    pub(super) entries: Vec<Value<'v>>,
}

impl<'v> Table<'v> {
    pub(super) fn new(table: &'v DeTable<'v>) -> Self {
        let mut entries = Vec::new();
        for (key, toml) in table.iter() {
            entries.push(Value { key: key.get_ref(), offset: key.span().start, toml });
        }
        entries.sort_by_key(|entry| entry.offset);
        Self { entries }
    }

    /// The values of these keys. Any other key is a fault.
    pub(super) fn only<const N: usize>(
        &self,
        keys: [&str; N],
    ) -> Result<[Option<Value<'v>>; N], Fault> {
        if let Some(entry) = self.entries.iter().find(|entry| !keys.contains(&entry.key)) {
            return Err(entry.unknown_key("key", keys));
        }
        Ok(keys.map(|key| self.entries.iter().find(|entry| entry.key == key).copied()))
    }
}

impl<'v> Value<'v> {
    pub(super) fn fault(self, text: impl Into<String>) -> Fault {
        Fault { offset: self.offset, text: text.into() }
    }

    pub(super) fn must_be(self, what: &str) -> Fault {
        self.fault(format!("`{}` must be {what}", shown(self.key)))
    }

    pub(super) fn unknown_key<'k>(
        self,
        thing: &str,
        valid: impl IntoIterator<Item = &'k str>,
    ) -> Fault {
        match self.key {
            "script" | "until" | "needs" => self.must_be("above the first [table]"),
            key => self.fault(unknown(thing, key, valid)),
        }
    }

    pub(super) fn table(self) -> Result<Table<'v>, Fault> {
        self.toml.get_ref().as_table().map(Table::new).ok_or_else(|| self.must_be("a table"))
    }

    pub(super) fn list(self) -> Result<impl Iterator<Item = Self>, Fault> {
        let Some(items) = self.toml.get_ref().as_array() else {
            return Err(self.must_be("a list, as in [\"fire\"]"));
        };
        Ok(items.iter().map(move |toml| Self { key: self.key, offset: toml.span().start, toml }))
    }

    pub(super) fn text(self) -> Result<&'v str, Fault> {
        self.toml.get_ref().as_str().ok_or_else(|| self.must_be("text in quotes"))
    }

    /// Text, or any octets as `{ hex = "00000001" }`.
    pub(super) fn octets(self) -> Result<Octets<'v>, Fault> {
        if let Ok(text) = self.text() {
            return Ok(text.into());
        }
        let neither = || self.must_be(r#"text in quotes, or octets as in { hex = "00000001" }"#);
        let [hex] = self.table().map_err(|_| neither())?.only(["hex"])?;
        let hex = hex.ok_or_else(neither)?;
        Octets::from_hex(hex.text()?).ok_or_else(|| hex.must_be("pairs of hex digits"))
    }

    pub(super) fn flag(self) -> Result<bool, Fault> {
        self.toml.get_ref().as_bool().ok_or_else(|| self.must_be("true or false, without quotes"))
    }

    pub(super) fn number(self, most: u32) -> Result<u32, Fault> {
        let integer = self.toml.get_ref().as_integer();
        let number =
            integer.and_then(|digits| u32::from_str_radix(digits.as_str(), digits.radix()).ok());
        number.filter(|&number| number <= most).ok_or_else(|| match most {
            u32::MAX => self.must_be("a whole number in its range, without quotes"),
            _ => self.must_be(&format!("a whole number from 0 to {most}")),
        })
    }

    /// A number from 0 to 1, in millionths.
    pub(super) fn fraction(self) -> Result<u32, Fault> {
        let number = match self.toml.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            _ => self.number(1).ok().map(f64::from),
        };
        // The addend keeps 0.29, which is a little less in binary, from losing a millionth.
        let millionths = number
            .filter(|fraction| (0.0..=1.0).contains(fraction))
            .map(|fraction| (fraction * 1e6 + 1e-6) as u32);
        millionths.ok_or_else(|| self.must_be("a number from 0 to 1"))
    }

    pub(super) fn text_of_duration(self) -> Result<&'v str, Fault> {
        self.text().map_err(|_| self.must_be("a duration in quotes, such as \"150ms\""))
    }

    pub(super) fn duration(self) -> Result<Duration, Fault> {
        parse_duration(self.text_of_duration()?).map_err(|why| self.fault(why))
    }

    pub(super) fn address(self) -> Result<IpAddr, Fault> {
        self.text()?.parse().map_err(|_| self.must_be("an IP address, with no port or zone"))
    }
}
