//! A set of messages with its type erased, so that the command treats ours and users' alike.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use monp_core::__private::inner;
use monp_core::table::{Row, Table};
use monp_core::testing::Specimens;
use monp_core::{
    Bytes, Codec, Decode, DecodeError, Dissection, Encode, InSet, MessageSet, Observer, SetSerde,
};
use serde::de::value::MapAccessDeserializer;

use super::Route;
use crate::input::json::object::Fields;

/// The set that stands for a service: the standard's, a dialect's or a user's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ServiceSet {
    /// As in JSON and on the command line.
    pub(crate) name: &'static str,
    pub(crate) layout: Layout,
    /// With any fallback's last.
    pub(crate) tables: &'static [&'static Table],
    pub(crate) carrier: Option<u8>,
    pub(crate) accepts_bare: bool,
    /// Whether unknown IEs `70` to `77` have two length octets. A nested table has its own rule.
    pub(crate) long_unknown_ies: bool,
    pub(crate) decode: for<'a> fn(Input<'a>, Option<&mut Vec<u8>>) -> Result<Decoded, DecodeError>,
    pub(crate) dissect: for<'a> fn(Input<'a>) -> Dissection<'a>,
    /// Appends the message without a carrier.
    pub(crate) encode: fn(&Table, &mut Fields<'_, '_>, &mut Vec<u8>) -> Result<(), String>,
    /// The fullest message of a table.
    pub(crate) specimen: fn(&Table) -> Option<Bytes>,
}

/// How a service's messages lie on the wire.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    /// As in TS 24.379 Annex I.
    Monp,
    /// As in TS 24.380 8.1.
    Floor,
    Ns3Floor,
}

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) octets: &'a [u8],
    /// Whether the octets are a UDP payload, and not a message alone.
    pub(crate) is_datagram: bool,
    pub(crate) is_lenient: bool,
}

impl Input<'_> {
    pub(super) fn starts_with_carrier(&self, carrier: Option<u8>) -> bool {
        self.is_datagram && carrier.is_some_and(|carrier| self.octets.starts_with(&[carrier]))
    }
}

/// What decoding found beside the message's values.
pub(crate) struct Decoded {
    pub(crate) table: &'static Table,
    /// The fault that lenient decoding passed over.
    pub(crate) warning: Option<DecodeError>,
    /// The message's own, then those of its nested messages.
    pub(crate) skipped: Vec<Skipped>,
}

/// An unknown or doubled IE.
pub(crate) struct Skipped {
    pub(crate) range: Range<usize>,
    /// The place of the nested message that it is in.
    pub(crate) inside: Option<String>,
}

impl ServiceSet {
    pub(crate) fn of<S>(name: &'static str) -> Self
    where
        S: MessageSet + Codec + SetSerde + Encode,
        for<'b> S::Borrowing<'b>: InSet<S> + SetSerde,
    {
        Self {
            name,
            layout: Layout::Monp,
            tables: S::ALL_TABLES,
            carrier: S::CARRIER,
            accepts_bare: S::ACCEPTS_BARE,
            long_unknown_ies: S::LONG_UNKNOWN_IES,
            decode: decode::<S>,
            dissect: dissect::<S>,
            encode: encode::<S>,
            specimen: |table| Specimens::<S>::new().fullest(table),
        }
    }

    pub(crate) fn is_floor(&self) -> bool {
        !matches!(self.layout, Layout::Monp)
    }

    /// What goes before a message's name. That of a floor message needs nothing.
    pub(crate) fn prefix(&self) -> String {
        if self.is_floor() { String::new() } else { format!("{self} ") }
    }

    /// The released service of this name.
    pub(crate) fn standard(&self) -> Option<monp_net::Service> {
        monp_net::Service::ALL.iter().copied().find(|service| service.name() == self.name)
    }

    /// The released table of a message, without the rows that an extension adds.
    pub(crate) fn standard_table(&self, type_name: &str) -> Option<&'static Table> {
        let tables = match self.standard()? {
            monp_net::Service::Mcptt => monp_net::mcptt::McpttMessage::ALL_TABLES,
            monp_net::Service::Mcvideo => monp_net::mcvideo::McvideoMessage::ALL_TABLES,
            monp_net::Service::Mcdata => monp_net::mcdata::McdataMessage::ALL_TABLES,
            _ => return None,
        };
        tables.iter().copied().find(|table| table.type_name == type_name)
    }

    pub(super) fn route(&self) -> Route {
        Route { tables: self.tables, carrier: self.carrier, accepts_bare: self.accepts_bare }
    }

    pub(crate) fn travels_bare(&self) -> bool {
        self.route().travels_bare()
    }
}

impl Display for ServiceSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.standard() {
            Some(standard) => standard.fmt(f),
            None => f.pad(self.name),
        }
    }
}

fn dissect<S: MessageSet + Codec>(input: Input<'_>) -> Dissection<'_>
where
    for<'b> S::Borrowing<'b>: InSet<S>,
{
    if input.is_datagram {
        S::Borrowing::dissect_datagram::<S>(input.octets)
    } else {
        S::Borrowing::dissect(input.octets)
    }
}

pub(super) fn encode<S: SetSerde + Encode>(
    table: &Table,
    fields: &mut Fields<'_, '_>,
    octets: &mut Vec<u8>,
) -> Result<(), String> {
    let read = |fields: &mut Fields<'_, '_>| {
        S::deserialize_message(table, MapAccessDeserializer::new(fields))
    };
    let message = read(fields).or_else(|_| {
        fields.restart_with_names_of(table);
        read(fields)
    });
    let message = message.map_err(|error| format!("{}: {}", table.name, fields.blame(&error)))?;
    message.encode(octets).map(drop).map_err(|error| error.to_string())
}

/// Decodes, and appends the message's struct to `json` if that is wanted.
fn decode<S: MessageSet + Codec>(
    input: Input<'_>,
    json: Option<&mut Vec<u8>>,
) -> Result<Decoded, DecodeError>
where
    for<'b> S::Borrowing<'b>: InSet<S> + SetSerde,
{
    let mut decoded = Decoded { table: S::ALL_TABLES[0], warning: None, skipped: Vec::new() };
    let notes = Notes { decoded: &mut decoded, is_lenient: input.is_lenient };
    let mut written = None;
    let write = |message: S::Borrowing<'_>| {
        if message.__table().is_some_and(inner::has_nested) {
            let octets = written.insert(vec![0; message.encoded_len()]);
            message.write_checked(&mut monp_core::Writer::new(octets));
        }
        // A vector takes every write, and JSON has a form for every value of a derive.
        json.map(|json| message.serialize_message(&mut serde_json::Serializer::new(json)).is_ok())
    };
    let is_written = if input.is_datagram {
        S::Borrowing::from_datagram_with::<S, _, _>(input.octets, notes, write)?
    } else {
        S::Borrowing::decode_with(input.octets, notes, write)?
    };
    assert!(is_written != Some(false), "the `Serialize` of {} fails for JSON", decoded.table.name);
    if let Some(written) = written {
        let is_carried = input.starts_with_carrier(S::CARRIER);
        decoded.add_nested(input.octets, usize::from(is_carried), &written, S::LONG_UNKNOWN_IES);
    }
    Ok(decoded)
}

impl Decoded {
    /// Whether no IE is left over.
    pub(crate) fn is_whole(&self) -> bool {
        self.skipped.is_empty() && self.warning.is_none()
    }

    /// Adds what the nested messages skipped. The message is at `start`, and encodes to `written`.
    fn add_nested(&mut self, input: &[u8], start: usize, written: &[u8], is_long: bool) {
        let end = self.warning.as_ref().map_or(input.len(), |fault| fault.offset);
        let received = input.get(start..end).unwrap_or_default();
        let own_len = self.skipped.iter().map(|ie| ie.range.len()).sum();
        for ie in inner::find(self.table, is_long, received, written, own_len) {
            let range = start + ie.range.start..start + ie.range.end;
            self.skipped.push(Skipped { range, inside: Some(ie.place) });
        }
    }
}

pub(super) struct Notes<'d> {
    pub(super) decoded: &'d mut Decoded,
    pub(super) is_lenient: bool,
}

impl Observer for Notes<'_> {
    fn message(&mut self, table: &'static Table, _: Range<usize>) {
        self.decoded.table = table;
    }

    fn skipped(&mut self, _: Option<&'static Row>, at: Range<usize>) {
        self.decoded.skipped.push(Skipped { range: at, inside: None });
    }

    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        if !self.is_lenient {
            return Err(fault);
        }
        self.decoded.warning = Some(fault);
        Ok(())
    }

    fn fault(&self) -> Option<&DecodeError> {
        self.decoded.warning.as_ref()
    }
}
