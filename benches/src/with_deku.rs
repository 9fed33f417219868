//! The four messages in deku. Tagged IEs are a list, since they may come in any order.

#![allow(dead_code, reason = "the benchmark only builds the fields")]

use deku::ctx::Endian;
use deku::prelude::*;

#[derive(Debug, DekuRead)]
#[deku(id_type = "u8", endian = "big")]
pub(crate) enum Message {
    #[deku(id = 0x01)]
    Probe {
        group_id: Value,
        #[deku(read_all)]
        tagged: Vec<Tagged>,
    },
    #[deku(id = 0x02)]
    Announcement {
        call_id: u16,
        call_type: CallType,
        refresh_interval: u16,
        #[deku(bytes = 5)]
        call_start_time: u64,
        #[deku(bytes = 5)]
        last_call_type_change_time: u64,
        group_id: Value,
        sdp: Value,
        originating_user_id: Value,
        last_user_to_change_call_type: Value,
        #[deku(read_all)]
        tagged: Vec<Tagged>,
    },
    #[deku(id = 0x08)]
    SetupRequest {
        call_id: u16,
        #[deku(assert = "*commencement_mode <= 1")]
        commencement_mode: u8,
        call_type: CallType,
        caller: Value,
        callee: Value,
        sdp_offer: Value,
        #[deku(read_all)]
        tagged: Vec<Tagged>,
    },
    #[deku(id = 0x0c)]
    Release {
        call_id: u16,
        caller: Value,
        callee: Value,
        #[deku(read_all)]
        tagged: Vec<Tagged>,
    },
}

#[derive(Debug, DekuRead)]
#[deku(ctx = "_: Endian")]
pub(crate) struct CallType(#[deku(assert = "(1..=6).contains(field_0)")] u8);

#[derive(Debug, DekuRead)]
#[deku(ctx = "endian: Endian", endian = "endian")]
pub(crate) struct Value {
    #[deku(assert = "*length > 0")]
    length: u16,
    #[deku(count = "length")]
    octets: Vec<u8>,
}

#[derive(Debug, DekuRead)]
#[deku(ctx = "endian: Endian", endian = "endian", id_type = "u8")]
pub(crate) enum Tagged {
    #[deku(id_pat = "0x80..")]
    Flag(u8),
    #[deku(id_pat = "0x78..=0x7f")]
    Long {
        iei: u8,
        length: u16,
        #[deku(count = "length")]
        octets: Vec<u8>,
    },
    #[deku(id_pat = "..0x78")]
    Short {
        iei: u8,
        length: u8,
        #[deku(count = "length")]
        octets: Vec<u8>,
    },
}

pub(crate) fn decode(input: &[u8]) -> Result<Message, DekuError> {
    Message::from_bytes((input, 0)).map(|(_, message)| message)
}
