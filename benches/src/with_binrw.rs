//! The four messages in binrw. Tagged IEs are a list, since they may come in any order.
//!
//! A binrw enum tries each variant in turn and builds an error for each miss, so we dispatch by hand.

use std::io::Cursor;

use binrw::helpers::until_eof;
use binrw::{BinRead, BinResult, BinWrite, binrw};

#[derive(BinWrite)]
#[bw(big)]
pub(crate) enum Message {
    Probe(Probe),
    Announcement(Announcement),
    SetupRequest(SetupRequest),
    Release(Release),
}

#[derive(BinRead, BinWrite)]
#[brw(big, magic = 0x01_u8)]
pub(crate) struct Probe {
    group_id: Value,
    #[br(parse_with = until_eof)]
    tagged: Vec<Tagged>,
}

#[derive(BinRead, BinWrite)]
#[brw(big, magic = 0x02_u8)]
pub(crate) struct Announcement {
    call_id: u16,
    #[br(assert((1..=6).contains(&call_type)))]
    call_type: u8,
    refresh_interval: u16,
    call_start_time: [u8; 5],
    last_call_type_change_time: [u8; 5],
    group_id: Value,
    sdp: Value,
    originating_user_id: Value,
    last_user_to_change_call_type: Value,
    #[br(parse_with = until_eof)]
    tagged: Vec<Tagged>,
}

#[derive(BinRead, BinWrite)]
#[brw(big, magic = 0x08_u8)]
pub(crate) struct SetupRequest {
    call_id: u16,
    #[br(assert(commencement_mode <= 1))]
    commencement_mode: u8,
    #[br(assert((1..=6).contains(&call_type)))]
    call_type: u8,
    caller: Value,
    callee: Value,
    sdp_offer: Value,
    #[br(parse_with = until_eof)]
    tagged: Vec<Tagged>,
}

#[derive(BinRead, BinWrite)]
#[brw(big, magic = 0x0c_u8)]
pub(crate) struct Release {
    call_id: u16,
    caller: Value,
    callee: Value,
    #[br(parse_with = until_eof)]
    tagged: Vec<Tagged>,
}

#[binrw]
struct Value {
    #[br(assert(length > 0))]
    #[bw(try_calc = u16::try_from(octets.len()))]
    length: u16,
    #[br(count = length)]
    octets: Vec<u8>,
}

#[binrw]
struct Tagged {
    iei: u8,
    #[br(if(iei < 0x78))]
    #[bw(if(*iei < 0x78), try_calc = u8::try_from(octets.len()))]
    short_length: u8,
    #[br(if((0x78..0x80).contains(&iei)))]
    #[bw(if((0x78..0x80).contains(iei)), try_calc = u16::try_from(octets.len()))]
    long_length: u16,
    #[br(count = u16::from(short_length) + long_length)]
    octets: Vec<u8>,
}

pub(crate) fn decode(input: &[u8]) -> BinResult<Message> {
    let reader = &mut Cursor::new(input);
    match input.first() {
        Some(0x01) => Probe::read(reader).map(Message::Probe),
        Some(0x02) => Announcement::read(reader).map(Message::Announcement),
        Some(0x08) => SetupRequest::read(reader).map(Message::SetupRequest),
        _ => Release::read(reader).map(Message::Release),
    }
}

pub(crate) fn encode_to_slice(message: &Message, buffer: &mut [u8]) -> BinResult<usize> {
    let mut writer = Cursor::new(buffer);
    message.write(&mut writer).map(|()| writer.position() as usize)
}
