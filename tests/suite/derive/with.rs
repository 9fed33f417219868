use std::net::Ipv4Addr;

use monp_core::{Decode, Message};
use monp_mcvideo::PrivateRemoteVideoPushRequest;

use super::{fault, pin, wire};

mod ipv4 {
    use monp_core::table::Row;
    use monp_core::{DecodeErrorKind, EncodeErrorKind, Reader, Writer, framed};

    use super::Ipv4Addr;

    pub fn read(reader: &mut Reader, row: &Row) -> Result<Ipv4Addr, DecodeErrorKind> {
        framed::read::<u32>(reader, row).map(Ipv4Addr::from)
    }

    pub fn encoded_len(_: &Ipv4Addr, row: &Row) -> usize {
        row.length.min()
    }

    pub fn check(_: &Ipv4Addr, _: &Row) -> Result<(), EncodeErrorKind> {
        Ok(())
    }

    pub fn write(address: &Ipv4Addr, row: &Row, writer: &mut Writer) {
        framed::write(&address.octets(), row, writer);
    }
}

mod stalls {
    pub use monp_core::framed::{check, encoded_len, write};

    pub fn read(
        _: &mut monp_core::Reader,
        _: &monp_core::table::Row,
    ) -> Result<u8, monp_core::DecodeErrorKind> {
        Ok(7)
    }
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x37)]
struct Peer {
    #[ie(format = "LV", length = "5", with = ipv4)]
    address: Ipv4Addr,
    #[ie(format = "TV", iei = 0x20, repeated, with = stalls)]
    stalled: Vec<u8>,
}

#[test]
fn a_with_module_serves_a_foreign_type() {
    pin(Peer { address: Ipv4Addr::new(192, 0, 2, 1), stalled: vec![] }, "37 04 c0000201");
    assert_eq!(fault::<Peer>("37 03 c00002"), ("bad_length", Some("address"), 1));
    assert_eq!(Peer::dissect(wire("37 04 c0000201")).elements[1].meaning, "");
}

#[test]
fn a_with_module_that_reads_nothing_cannot_hang_the_walk() {
    assert_eq!(Peer::decode(wire("37 04 c0000201 20 20")).unwrap().stalled, [7, 7]);
}

#[test]
fn a_second_video_information_is_skipped_in_either_layout() {
    let first = "93 0007 000161 000162 000163 79 0004 00 0001 61";
    for second in ["79 01 0002 6162", "79 0004 09 0001 62"] {
        let octets = wire(&format!("{first} {second}"));
        assert_eq!(
            PrivateRemoteVideoPushRequest::decode(octets),
            PrivateRemoteVideoPushRequest::decode(wire(first))
        );
        let elements = PrivateRemoteVideoPushRequest::dissect(octets).elements;
        assert_eq!(elements[5].meaning, r#"source_type=user_id source_id="a""#);
        assert_eq!(elements[6].range, 19..octets.len());
    }
}

/// Zero stands for no value.
mod zero_is_none {
    use std::num::NonZeroU8;

    use monp_core::table::Row;
    use monp_core::{DecodeErrorKind, EncodeErrorKind, Reader, Writer};

    pub fn read(reader: &mut Reader, _: &Row) -> Result<Option<NonZeroU8>, DecodeErrorKind> {
        reader.u8().map(NonZeroU8::new)
    }

    pub fn encoded_len(_: &Option<NonZeroU8>, _: &Row) -> usize {
        1
    }

    pub fn check(_: &Option<NonZeroU8>, _: &Row) -> Result<(), EncodeErrorKind> {
        Ok(())
    }

    pub fn write(value: &Option<NonZeroU8>, _: &Row, writer: &mut Writer) {
        writer.u8(value.map_or(0, NonZeroU8::get));
    }
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x3a)]
struct Tune {
    #[ie(format = "V", length = "1", with = zero_is_none)]
    channel: Option<std::num::NonZeroU8>,
}

#[test]
fn a_with_module_may_make_an_option_of_a_mandatory_ie() {
    pin(Tune { channel: None }, "3a 00");
    pin(Tune { channel: 5.try_into().ok() }, "3a 05");
}
