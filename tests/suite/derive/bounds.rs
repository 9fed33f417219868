//! Tables at the very edge of what the derives allow.

use monp_core::table::Length;
use monp_core::{IeValue, Message, Octets, Reader};

use super::{pin, wire};

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x39)]
struct WidestLengths<'a> {
    #[ie(format = "LV", length = "1-256")]
    any: Octets<'a>,
    #[ie(format = "T", iei = 0x80, optional, length = "1")]
    flag: bool,
}

#[test]
fn a_length_may_reach_both_ends_of_its_format() {
    pin(WidestLengths { any: "".into(), flag: true }, "39 00 80");
    let longest = WidestLengths { any: vec![0xaa; 255].into(), flag: false };
    pin(longest, &format!("39 ff {}", "aa".repeat(255)));
}

#[derive(Debug, PartialEq, IeValue)]
enum Level {
    Top = 15,
}

#[derive(Debug, PartialEq, IeValue)]
struct Open<'a> {
    tag: u8,
    rest: Octets<'a>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x38)]
struct AtTheBounds<'a> {
    #[ie(format = "V", length = "1/2")]
    low: Level,
    #[ie(format = "V", length = "1/2")]
    high: u8,
    #[ie(format = "V")]
    open: Open<'a>,
}

#[test]
fn a_half_octet_reaches_15_and_a_value_without_length_octets_has_no_maximum() {
    assert_eq!(Open::LENGTH, Length::AtLeast(1));
    let open = Open { tag: 1, rest: vec![0xaa; 70_000].into() };
    pin(
        AtTheBounds { low: Level::Top, high: 0, open },
        &format!("38 0f 01 {}", "aa".repeat(70_000)),
    );
}

#[test]
fn a_reader_is_empty_once_all_is_taken() {
    let mut reader = Reader::new(&[1]);
    assert!(!reader.is_empty());
    assert_eq!((reader.u8(), reader.is_empty()), (Ok(1), true));
}

#[derive(Debug, PartialEq, IeValue)]
struct TwoTimes {
    #[ie(bits = 40)]
    from: u64,
    #[ie(bits = 40)]
    until: u64,
}

#[test]
fn bit_fields_that_end_on_an_octet_may_pass_64_bits_together() {
    let mut reader = Reader::new(wire("0000000001 0000000002"));
    assert_eq!(TwoTimes::read(&mut reader), Ok(TwoTimes { from: 1, until: 2 }));
}

#[derive(Debug, PartialEq, IeValue)]
struct OneKeyEach<'a> {
    #[ie(bits = 64)]
    widest: u64,
    #[ie(length = "2")]
    fixed: Octets<'a>,
    #[ie(format = "LV")]
    framed: Octets<'a>,
}

#[test]
fn one_key_is_enough_to_size_a_field_of_a_structure() {
    let read = OneKeyEach::read(&mut Reader::new(wire("ffffffffffffffff 6162 0163 64")));
    assert_eq!(read, Ok(OneKeyEach { widest: u64::MAX, fixed: "ab".into(), framed: "c".into() }));
}
