use monp_core::table::Format;
use monp_core::{Bytes, Decode, Encode, Message, Octets};

use super::{fault, pin, refused, wire};

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x30)]
struct AsWritten<'a> {
    #[ie(format = "LV-E", iei = 0x78, optional)]
    location: Option<Octets<'a>>,
}

#[test]
fn lv_e_with_an_iei_is_tlv_e() {
    pin(AsWritten { location: Some("ab".into()) }, "30 78 0002 6162");
    pin(AsWritten { location: Some("".into()) }, "30 78 0000");
    pin(AsWritten { location: None }, "30");
    assert_eq!(AsWritten::TABLE.rows[0].format, Format::TlvE);
}

/// Has one of each.
/// Really.
///
/// Not the summary.
#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x31, name = "EVERY-FORMAT", clause = "1.2")]
struct EveryFormat {
    #[ie(format = "V")]
    v: u32,
    #[ie(format = "V", length = "1/2")]
    low: u8,
    #[ie(format = "V", length = "1/2")]
    high: u8,
    #[ie(format = "LV")]
    lv: Vec<u8>,
    #[ie(format = "LV-E")]
    lv_e: String,
    #[ie(format = "T", iei = 0xa1, optional)]
    t: bool,
    #[ie(format = "TV", iei = "9-", optional)]
    half_tv: Option<u8>,
    #[ie(format = "V", iei = 0x21, optional, name = "A TV IE")]
    tv: Option<[u8; 2]>,
    #[ie(format = "LV", iei = 0x22, optional, length = "4-6")]
    tlv: Option<Bytes>,
    #[ie(format = "TLV-E", iei = 0x51, optional)]
    tlv_e: Option<u64>,
}

const IMPERATIVE: &str = "31 01020304 ba 01aa 000161";
const TAGGED: [&str; 5] = ["a1", "9c", "21 0506", "22 02 0708", "51 0008 0000000000000009"];

fn full() -> EveryFormat {
    EveryFormat {
        v: 0x0102_0304,
        low: 0xa,
        high: 0xb,
        lv: vec![0xaa],
        lv_e: "a".into(),
        t: true,
        half_tv: Some(0xc),
        tv: Some([5, 6]),
        tlv: Some(Bytes::from_static(&[7, 8])),
        tlv_e: Some(9),
    }
}

#[test]
fn every_format_has_its_octets() {
    let digits = format!("{IMPERATIVE} {}", TAGGED.join(""));
    pin(full(), &digits);
    assert_eq!(EveryFormat::TABLE.summary, "Has one of each. Really.");
    insta::assert_snapshot!(EveryFormat::TABLE, @"
    EVERY-FORMAT (1.2), type 31
          v                                M  V      4     u32: v
          low                              M  V      1/2   u8: low
          high                             M  V      1/2   u8: high
          lv                               M  LV     1-x   Vec: lv
          lv_e                             M  LV-E   2-x   String: lv e
      A1  t                                O  T      1     bool: t
      9-  half_tv                          O  TV     1     u8: half tv
      21  tv                               O  TV     3     [u8; 2]: A TV IE
      22  tlv                              O  TLV    4-6   Bytes: tlv
      51  tlv_e                            O  TLV-E  11    u64: tlv e
    ");
    insta::assert_snapshot!(EveryFormat::dissect(wire(&digits)), @r#"
    EVERY-FORMAT (1.2)
       0  31                       message type
       1  01 02 03 04              v                        V      16909060
       5  ba                       low                      V      10
       5  ba                       high                     V      11
       6  01 aa                    lv                       LV     0xaa
       8  00 01 61                 lv_e                     LV-E   "a"
      11  a1                       t                        T      true
      12  9c                       half_tv                  TV     12
      13  21 05 06                 tv                       TV     0x0506
      16  22 02 07 08              tlv                      TLV    0x0708
      20  51 00 08 00 00 00 00 00  tlv_e                    TLV-E  9
          00 00 09
    "#);
}

#[test]
fn tagged_ies_come_in_any_order_among_unknown_ones() {
    let reversed: Vec<_> = TAGGED.into_iter().rev().collect();
    for unknown in ["", "80", "a0", "ff", "00 00", "70 01 a1", "77 01 9f", "78 0001 21", "7f 0000"]
    {
        let digits = format!("{IMPERATIVE} {unknown} {}", reversed.join(unknown));
        assert_eq!(EveryFormat::decode(wire(&digits)), Ok(full()), "{unknown}");
    }
}

#[test]
fn a_second_ie_is_skipped_by_its_own_format_whatever_it_holds() {
    let digits = format!("{IMPERATIVE} {} a1 90 21ffff 2200 510001ff", TAGGED.join(""));
    assert_eq!(EveryFormat::decode(wire(&digits)), Ok(full()));
    let elements = EveryFormat::dissect(wire(&digits)).elements;
    let skipped = elements.iter().filter(|element| element.role.is_skipped());
    assert_eq!(skipped.map(|element| element.range.len()).collect::<Vec<_>>(), [1, 1, 3, 2, 4]);
    assert_eq!(
        fault::<EveryFormat>(&format!("{IMPERATIVE} 210506 21ff")),
        ("truncated", Some("tv"), 14)
    );
}

#[test]
fn lengths_hold_both_ways() {
    let tail = |digits| {
        EveryFormat::decode(wire(&format!("{IMPERATIVE} {digits}")))
            .map_err(|error| error.kind.to_string())
    };
    assert!(tail("22 04 01020304").is_ok());
    assert_eq!(tail("22 01 01").unwrap_err(), "the value is 1 octet long, but must be at least 2");
    assert_eq!(
        tail("22 05 0102030405").unwrap_err(),
        "the value is 5 octets long, but must be at most 4"
    );
    assert_eq!(
        tail("51 0009 000000000000000000").unwrap_err(),
        "the value is 9 octets long, but must be 8"
    );

    assert!(
        refused(&EveryFormat { tlv: Some(vec![0; 5].into()), ..full() })
            .contains("tlv: the value is 5 octets")
    );
    assert_eq!(EveryFormat { lv: vec![0; 255], ..full() }.to_bytes().unwrap()[6], 255);
    assert_eq!(
        refused(&EveryFormat { lv: vec![0; 256], ..full() }),
        "EVERY-FORMAT: lv: the value is 256 octets long, but must be at most 255"
    );
}

#[test]
fn a_half_octet_has_four_bits() {
    assert_eq!(EveryFormat { low: 15, high: 15, ..full() }.to_bytes().unwrap()[5], 0xff);
    assert!(
        refused(&EveryFormat { low: 16, ..full() })
            .ends_with("low: the value 16 is out of range: the largest is 15")
    );
    assert!(refused(&EveryFormat { high: 16, ..full() }).contains("high:"));
    assert!(refused(&EveryFormat { half_tv: Some(16), ..full() }).contains("half_tv:"));
    assert_eq!(fault::<EveryFormat>("31 01020304"), ("truncated", Some("low"), 5));
}

#[test]
fn a_string_must_be_utf8() {
    assert_eq!(fault::<EveryFormat>("31 01020304 ba 00 0001ff"), ("invalid", Some("lv_e"), 7));
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x32)]
struct Unframed<'a> {
    #[ie(format = "V", length = "2")]
    fixed: Octets<'a>,
    #[ie(format = "V", length = "2-3")]
    rest: Octets<'a>,
}

#[test]
fn a_v_field_is_fixed_or_takes_the_rest() {
    pin(Unframed { fixed: "ab".into(), rest: "cde".into() }, "32 6162 636465");
    assert_eq!(fault::<Unframed>("32 6162 63"), ("truncated", Some("rest"), 3));
    assert_eq!(fault::<Unframed>("32 6162 63646566"), ("bad_length", Some("rest"), 3));
    assert!(refused(&Unframed { fixed: "a".into(), rest: "cd".into() }).ends_with("but must be 2"));
}
