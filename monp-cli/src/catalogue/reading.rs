use monp_core::{DecodeError, Dissection};
use monp_floor::{is_floor_message, packets};
use monp_lab::__private::Ns3Floor;

use super::set::{Decoded, Input, Layout, ServiceSet};
use super::{Catalogue, floor};

/// How the flags ask for octets to be read.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadMode {
    pub(crate) is_lenient: bool,
    pub(crate) is_bare_mcdata: bool,
}

impl ReadMode {
    /// As a client reads a datagram.
    pub(crate) const AS_A_CLIENT: Self = Self { is_lenient: true, is_bare_mcdata: false };

    pub(crate) fn strict(self) -> Self {
        Self { is_lenient: false, ..self }
    }
}

/// One message's octets, and the service that reads them.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    input: Input<'a>,
    /// None if no service has the first octet.
    pub(crate) service: Option<&'a ServiceSet>,
    reader: &'a ServiceSet,
    pub(crate) dialect: Option<&'static str>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(octets: &'a [u8], mode: ReadMode, catalogue: &'a Catalogue) -> Self {
        let ReadMode { is_lenient, is_bare_mcdata } = mode;
        let input = Input { octets, is_datagram: !is_bare_mcdata, is_lenient };
        if !is_bare_mcdata
            && is_floor_message(octets)
            && let Some(own) = catalogue.floor()
        {
            let is_ns3 = own.layout == Layout::Ns3Floor && Ns3Floor::read(octets).is_some();
            let (reader, dialect) =
                if is_ns3 { (own, catalogue.dialect_name()) } else { (&floor::STANDARD, None) };
            return Self { input, service: Some(reader), reader, dialect };
        }
        let service =
            if is_bare_mcdata { Some(catalogue.mcdata()) } else { catalogue.of_datagram(octets) };
        Self {
            input,
            service,
            reader: service.unwrap_or(catalogue.mcptt()),
            dialect: catalogue.dialect_name(),
        }
    }

    pub(crate) fn is_floor(&self) -> bool {
        self.reader.is_floor()
    }

    /// Each message of a datagram of floor control. A message of ns-3 stays whole, because as a
    /// number of words its length reaches beyond the datagram.
    pub(crate) fn floor_messages(self) -> impl Iterator<Item = Self> {
        packets(self.octets())
            .map(move |octets| Self { input: Input { octets, ..self.input }, ..self })
    }

    pub(crate) fn octets(&self) -> &'a [u8] {
        self.input.octets
    }

    pub(crate) fn mode(&self) -> ReadMode {
        ReadMode { is_lenient: self.input.is_lenient, is_bare_mcdata: !self.input.is_datagram }
    }

    pub(crate) fn decode(&self) -> Result<Decoded, DecodeError> {
        (self.reader.decode)(self.input, None)
    }

    /// Decodes, and appends the message's fields as a JSON object.
    pub(crate) fn decode_into(&self, json: &mut Vec<u8>) -> Result<Decoded, DecodeError> {
        (self.reader.decode)(self.input, Some(json))
    }

    pub(crate) fn dissect(&self) -> Dissection<'a> {
        (self.reader.dissect)(self.input)
    }

    /// Whether the message goes without the carrier that its service has.
    pub(crate) fn is_bare(&self) -> bool {
        self.reader.carrier.is_some() && !self.input.starts_with_carrier(self.reader.carrier)
    }

    /// Whether it decodes with no IE left over.
    pub(crate) fn is_whole(&self) -> bool {
        self.decode().is_ok_and(|decoded| decoded.is_whole())
    }

    /// Whether the octets are surely a message. Nearly anything passes for a fallback's.
    pub(crate) fn is_convincing(&self) -> bool {
        if self.is_floor() {
            return self.floor_messages().all(|message| message.decode().is_ok());
        }
        self.decode().is_ok_and(|decoded| decoded.table.last_code.is_none() || !self.is_bare())
    }
}
