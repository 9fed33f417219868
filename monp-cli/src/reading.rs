use monp_core::{Decode, DecodeError, Dissection};
use monp_net::mcdata::McdataMessage;
use monp_net::{Datagram, Service};

/// One message's octets, decoded as the flags ask.
pub(crate) struct Reading<'a> {
    pub(crate) octets: &'a [u8],
    pub(crate) datagram: Result<Datagram<'a>, DecodeError>,
    /// The fault that `--lenient` passed over.
    pub(crate) warning: Option<DecodeError>,
    is_bare_mcdata: bool,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(octets: &'a [u8], lenient: bool, is_bare_mcdata: bool) -> Self {
        let (datagram, warning) = if is_bare_mcdata {
            let (message, warning) = decode(octets, lenient);
            (message.map(|message| Datagram::Mcdata { bare: true, message }), warning)
        } else {
            decode(octets, lenient)
        };
        Self { octets, datagram, warning, is_bare_mcdata }
    }

    pub(crate) fn dissect(&self) -> Dissection<'a> {
        if self.is_bare_mcdata {
            McdataMessage::dissect(self.octets)
        } else {
            Datagram::dissect(self.octets)
        }
    }

    pub(crate) fn service(&self) -> Option<Service> {
        if self.is_bare_mcdata { Some(Service::Mcdata) } else { Service::of_datagram(self.octets) }
    }
}

fn decode<'a, M: Decode<'a>>(
    octets: &'a [u8],
    lenient: bool,
) -> (Result<M, DecodeError>, Option<DecodeError>) {
    if !lenient {
        return (M::decode(octets), None);
    }
    match M::decode_lenient(octets) {
        Ok(read) => (Ok(read.message), read.fault),
        Err(error) => (Err(error), None),
    }
}
