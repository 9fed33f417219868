use monp_core::{Decode, DecodeError, Dissection};
use monp_net::{Datagram, Service};

/// One message's octets, decoded as the flags ask.
pub(crate) struct Reading<'a> {
    pub(crate) octets: &'a [u8],
    pub(crate) datagram: Result<Datagram<'a>, DecodeError>,
    /// The fault that `--lenient` passed over.
    pub(crate) warning: Option<DecodeError>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(octets: &'a [u8], lenient: bool) -> Self {
        let (datagram, warning) = decode(octets, lenient);
        Self { octets, datagram, warning }
    }

    pub(crate) fn dissect(&self) -> Dissection<'a> {
        Datagram::dissect(self.octets)
    }

    pub(crate) fn service(&self) -> Option<Service> {
        Service::of_datagram(self.octets)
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
