//! Rust that users write without a thought, and tables that were once misread.

#![forbid(unused_imports, unused_variables, unused_mut, dead_code, deprecated)]

use monp_core::table::Length;
use monp_core::{
    Decode, DecodeErrorKind, IeValue, Message, MessageSet, Octets, Reader, Violation, Writer,
};

use super::{fault, pin, refused};

const N: usize = 1;

#[derive(Debug, PartialEq, IeValue)]
struct Key<'a, const L: usize> {
    id: [u8; L],
    rest: Octets<'a>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 1)]
#[allow(unused_braces)]
struct Sized {
    #[ie(format = "V")]
    sum: [u8; { N + 1 }],
    #[ie(format = "V")]
    own: [u8; Self::N],
}

impl Sized {
    const N: usize = 3;
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 2)]
struct PDUSessionAccept<'a> {
    #[ie(format = "LV", length = "3-n")]
    key: Key<'a, 2>,
}

#[test]
fn constants_and_generics_size_a_field() {
    pin(Sized { sum: [1, 2], own: [3, 4, 5] }, "01 0102 030405");
    pin(PDUSessionAccept { key: Key { id: [1, 2], rest: "a".into() } }, "02 03 0102 61");
}

#[test]
fn an_acronym_stays_one_word() {
    assert_eq!(PDUSessionAccept::TABLE.name, "PDU SESSION ACCEPT");
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
#[ie(check = not_retired)]
enum Band {
    Low = 1,
    Retired = 2,
}

fn not_retired(band: &Band) -> Result<(), Violation> {
    if *band == Band::Retired { Err(Violation::reserved(2)) } else { Ok(()) }
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
struct Mode {
    #[ie(bits = 1, spare_after = 1)]
    relay: bool,
    #[ie(bits = 2)]
    band: Band,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 3)]
struct Modes {
    #[ie(format = "V", length = "1/2")]
    low: Mode,
    #[ie(format = "V", length = "1/2")]
    high: Mode,
    #[ie(format = "TV", iei = "9-", optional)]
    tagged: Option<Mode>,
}

#[test]
fn four_bits_are_a_half_octet() {
    let [plain, relay] = [false, true].map(|relay| Mode { relay, band: Band::Low });
    pin(Modes { low: plain, high: relay, tagged: Some(relay) }, "03 91 99");
    assert_eq!(Modes::dissect(&[3, 0x91]).elements[2].meaning, "relay=true band=low");
}

#[test]
fn an_enums_check_holds_in_a_bit_field() {
    assert_eq!(fault::<Modes>("03 21"), ("reserved_value", Some("high"), 1));
    let retired = Mode { relay: false, band: Band::Retired };
    assert!(refused(&Modes { low: retired, high: retired, tagged: None }).contains("reserved"));
}

/// It takes the rest, and does not say so.
#[derive(Debug, PartialEq)]
struct Greedy(u8, Option<u8>);

impl IeValue<'_> for Greedy {
    const LENGTH: Length = Length::Between(1, 2);

    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        Ok(Self(reader.u8()?, reader.u8().ok()))
    }

    fn encoded_len(&self) -> usize {
        1 + self.1.as_slice().len()
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u8(self.0);
        writer.octets(self.1.as_slice());
    }
}

#[derive(Debug, PartialEq, IeValue)]
struct Pair(Greedy, u8);

#[derive(Debug, PartialEq, Message)]
#[message(type = 4)]
struct Paired {
    #[ie(format = "LV")]
    pair: Pair,
}

#[test]
fn a_hand_written_value_cannot_swallow_the_next_field() {
    pin(Paired { pair: Pair(Greedy(1, Some(2)), 3) }, "04 03 010203");
    assert!(refused(&Paired { pair: Pair(Greedy(1, None), 3) }).contains("the field after it"));
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0..=9)]
struct Other {
    #[ie(format = "V")]
    code: u8,
}

#[derive(Debug, PartialEq, MessageSet)]
enum Set {
    Modes(Modes),
    #[message_set(fallback)]
    Other(Other),
}

#[test]
fn a_fallback_cannot_pass_for_another_variant() {
    pin(Set::Other(Other { code: 4 }), "04");
    assert!(refused(&Set::Other(Other { code: 3 })).contains("another message of the set"));
}
