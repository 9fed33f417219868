use monp_core::table::{Kind, Length};
use monp_core::{
    Decode, DecodeErrorKind, Encode, ExtensionGroup, IeValue, Message, Octets, Reader, Violation,
    Writer,
};

use super::{fault, pin, refused, wire};

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
enum Colour {
    Red = 1,
    DeepBlue = 3,
}

#[derive(Clone, Debug, PartialEq, IeValue)]
#[ie(check = not_seven)]
struct Profile<'a> {
    #[ie(bits = 1, spare_after = 2)]
    urgent: bool,
    #[ie(bits = 2)]
    colour: Colour,
    #[ie(bits = 10, spare_before = 1)]
    level: u16,
    options: ExtensionGroup<2>,
    #[ie(format = "LV", length = "2-x")]
    label: Octets<'a>,
    trailer: u8,
}

fn not_seven(profile: &Profile) -> Result<(), Violation> {
    if profile.trailer == 7 { Err(Violation::reserved(7)) } else { Ok(()) }
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x35)]
struct WithProfile<'a> {
    #[ie(format = "LV", length = "7-9")]
    profile: Profile<'a>,
    #[ie(format = "V", length = "1/2")]
    low: Colour,
    #[ie(format = "V", length = "1/2")]
    high: Colour,
}

fn message(edit: impl FnOnce(&mut Profile)) -> WithProfile<'static> {
    let options = ExtensionGroup::new(&[1, 2]).unwrap();
    let mut profile = Profile {
        urgent: true,
        colour: Colour::DeepBlue,
        level: 0x2a5,
        options,
        label: "a".into(),
        trailer: 9,
    };
    edit(&mut profile);
    WithProfile { profile, low: Colour::Red, high: Colour::DeepBlue }
}

#[test]
fn a_structure_packs_bits_from_bit_8_down() {
    pin(message(|_| ()), "35 07 9aa5 0182 0161 09 31");
    pin(
        message(|profile| (profile.urgent, profile.level) = (false, 1023)),
        "35 07 1bff 0182 0161 09 31",
    );
    assert_eq!(Profile::LENGTH, Length::Between(6, 261));
    insta::assert_snapshot!(WithProfile::dissect(wire("35 07 9aa5 0182 0161 09 31")), @r#"
    WITH PROFILE
       0  35                       message type
       1  07 9a a5 01 82 01 61 09  profile                  LV     urgent=true colour=deep_blue level=677 options=[1, 2] label="a" trailer=9
       9  31                       low                      V      red
       9  31                       high                     V      deep_blue
    "#);
    let Kind::Structure(parts) = Profile::KIND else { panic!() };
    insta::assert_snapshot!(parts.iter().map(|part| format!("{part}\n")).collect::<String>(), @"
    urgent                           M  V      1 bit bool: urgent
    spare                            M  V      2 bits : spare
    colour                           M  V      2 bits Colour: colour
    spare                            M  V      1 bit : spare
    level                            M  V      10 bits u16: level
    options                          M  V      1-2   ExtensionGroup: options
    label                            M  LV     2-x   Octets: label
    trailer                          M  V      1     u8: trailer
    ");
}

#[test]
fn spare_bits_later_extension_octets_and_trailing_octets_are_ignored() {
    let later_release = "35 0c fea5 01020384 0161 09 aabbcc 31";
    assert_eq!(
        WithProfile::decode(wire(later_release)).map(WithProfile::into_owned),
        Ok(message(|_| ()))
    );
}

#[test]
fn a_structure_that_does_not_fit_its_length_is_bad_length() {
    let complaint = |digits| WithProfile::decode(wire(digits)).unwrap_err().kind;
    assert_eq!(
        complaint("35 06 9aa5 81 0561 09 31"),
        DecodeErrorKind::BadLength { length: 6, min: 9, max: 8 }
    );
    assert_eq!(fault::<WithProfile>("35 06 9aa5 01020304 31"), ("bad_length", Some("profile"), 1));
    // Nine octets that all count could not be written back.
    assert_eq!(
        complaint("35 09 9aa5 81 0461626364 09 31"),
        DecodeErrorKind::BadLength { length: 9, min: 6, max: 8 }
    );
    assert!(WithProfile::decode(wire("35 09 9aa5 81 03616263 09 ff 31")).is_ok());
}

#[test]
fn reserved_values_are_refused_wherever_they_are() {
    assert_eq!(
        fault::<WithProfile>("35 07 92a5 0182 0161 09 31"),
        ("reserved_value", Some("profile"), 1)
    );
    assert_eq!(
        fault::<WithProfile>("35 07 9aa5 0182 0161 07 31"),
        ("reserved_value", Some("profile"), 1)
    );
    assert_eq!(
        fault::<WithProfile>("35 07 9aa5 0182 0161 09 32"),
        ("reserved_value", Some("low"), 9)
    );
    assert_eq!(
        fault::<WithProfile>("35 07 9aa5 0182 0161 09 21"),
        ("reserved_value", Some("high"), 9)
    );
    assert!(
        refused(&message(|profile| profile.trailer = 7))
            .ends_with("profile: the value 7 is reserved")
    );
}

#[test]
fn fields_of_a_structure_are_checked_before_writing() {
    assert!(
        refused(&message(|profile| profile.level = 1024))
            .ends_with("1024 is out of range: the largest is 1023")
    );
    assert!(refused(&message(|profile| profile.label = "".into())).ends_with("must be at least 1"));
}

#[test]
fn an_extension_group_has_one_to_n_octets_of_seven_bits() {
    for bad in [&[][..], &[1, 2, 3], &[0x80]] {
        assert!(ExtensionGroup::<2>::new(bad).is_err());
    }
    let group = ExtensionGroup::new(&[0x7f]).unwrap();
    assert_eq!(format!("{group:?}"), "ExtensionGroup([127])");
    pin(message(|profile| profile.options = group), "35 06 9aa5 ff 0161 09 31");
}

/// A branching structure whose `write` is wrong for `Liar`.
#[derive(Debug, PartialEq)]
enum Address {
    Short(u8),
    Long(u16),
    Liar { writes: usize },
}

impl IeValue<'_> for Address {
    const LENGTH: Length = Length::Between(2, 3);

    fn read(reader: &mut Reader) -> Result<Self, DecodeErrorKind> {
        match reader.u8()? {
            0 => reader.u8().map(Self::Short),
            1 => reader.u16().map(Self::Long),
            other => Err(Violation::reserved(other.into()).into()),
        }
    }

    fn encoded_len(&self) -> usize {
        if let Self::Long(_) = self { 3 } else { 2 }
    }

    fn write(&self, writer: &mut Writer) {
        match *self {
            Self::Short(address) => writer.octets(&[0, address]),
            Self::Long(address) => {
                writer.u8(1);
                writer.u16(address);
            }
            Self::Liar { writes } => writer.octets(&vec![0; writes]),
        }
    }
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x36)]
struct Route {
    #[ie(format = "LV")]
    to: Address,
}

#[test]
fn a_hand_written_value_is_a_structure() {
    pin(Route { to: Address::Short(5) }, "36 02 0005");
    pin(Route { to: Address::Long(5) }, "36 03 010005");
    assert_eq!(Route::decode(wire("36 05 0005 ffffff")), Ok(Route { to: Address::Short(5) }));
    assert_eq!(fault::<Route>("36 02 0100"), ("bad_length", Some("to"), 1));
}

#[test]
fn a_write_that_disagrees_with_its_length_is_an_error_and_no_panic() {
    for writes in [1, 3] {
        let error = Route { to: Address::Liar { writes } }.to_bytes().unwrap_err();
        assert!(error.to_string().contains("disagrees with its `encoded_len`"));
    }
}
