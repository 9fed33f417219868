//! Sets that differ in one attribute or type, and accept different octets. No two have one snapshot.

use std::collections::BTreeMap;

use monp_core::testing::Specimens;
use monp_core::{
    Condition, CountedList, ExtensionGroup, IeValue, List, Message, MessageSet, Nested, Octets,
    Open, Violation, table::Kind,
};

fn lax<T>(_: &T) -> Result<(), Violation> {
    Ok(())
}

fn other<T>(_: &T) -> Result<(), Violation> {
    Ok(())
}

fn either<T>(_: &T) -> Condition {
    Condition::Either
}

fn whichever<T>(_: &T) -> Condition {
    Condition::Either
}

/// A module for each edition, with its items and a set of its message `Hello`.
macro_rules! editions {
    ($all:ident: $($name:ident $([$($keys:tt)*])? { $($item:item)* })*) => {
        $(mod $name {
            use super::*;
            $($item)*
            #[derive(MessageSet)]
            $(#[message_set($($keys)*)])?
            pub enum Set { Hello(Hello) }
        })*
        fn $all() -> Vec<(&'static str, Vec<(String, String)>)> {
            vec![$((stringify!($name), Specimens::<$name::Set>::new().snapshots("s"))),*]
        }
    };
}

macro_rules! hello {
    ($([$($keys:tt)*])? $($(#[$ie:meta])* $field:ident: $ty:ty),*) => {
        #[derive(Message)]
        #[message(type = 0x30, $($($keys)*)?)]
        pub struct Hello { $($(#[$ie])* $field: $ty),* }
    };
}

/// A message whose one IE is a `Value`.
macro_rules! value {
    ($(#[$ie:meta])* struct $($body:tt)*) => {
        #[derive(IeValue)] $(#[$ie])* pub struct $($body)*
        hello!(#[ie(format = "LV", length = "2-x")] value: Value);
    };
}

macro_rules! nested {
    ([$($set:tt)*] [$($keys:tt)*] $iei:literal $ty:ty) => {
        #[derive(Message)]
        #[message(type = 0x50)]
        pub struct First;
        #[derive(Message)]
        #[message(type = 0x51, $($keys)*)]
        pub struct Second { #[ie(format = "TLV", iei = $iei, optional)] level: Option<$ty> }
        #[derive(MessageSet)]
        #[message_set($($set)*)]
        pub enum Inner { First(First), Second(Second) }
        hello!(#[ie(format = "LV")] inner: Nested<Inner>);
    };
}

macro_rules! extension {
    ([$($base:tt)*] [$($own:tt)*]) => {
        mod base { use super::*; hello!([$($base)*]); }
        #[derive(Message)]
        #[message($($own)*)]
        pub struct Hello { #[ie(extends)] base: base::Hello }
    };
}

macro_rules! modes {
    ($($module:ident $([$($keys:tt)*])? $high:literal;)*) => {$(
        mod $module {
            #[derive(monp_core::IeValue)]
            $(#[ie($($keys)*)])?
            pub enum Mode { Low = 1, High = $high }
        }
    )*};
}

modes! {
    two 2;
    three 3;
    checked [check = super::lax] 2;
}

type Rest = Vec<u8>;

#[derive(IeValue)]
#[ie(check = lax)]
pub struct Checked(u8);

editions! { all:
    plain { hello!(#[ie(format = "V")] value: u8); }
    carried [carrier = 0x17] { hello!(#[ie(format = "V")] value: u8); }
    other_carrier [carrier = 0x18] { hello!(#[ie(format = "V")] value: u8); }
    bare [carrier = 0x17, accept_bare] { hello!(#[ie(format = "V")] value: u8); }
    long_ies [long_unknown_ies] { hello!(#[ie(format = "V")] value: u8); }
    check { hello!([check = lax] #[ie(format = "V")] value: u8); }
    other_check { hello!([check = other] #[ie(format = "V")] value: u8); }
    with { hello!(#[ie(format = "V", with = monp_core::framed)] value: u8); }

    condition { hello!(#[ie(format = "TV", iei = 0x20, conditional = either)] value: Option<u8>); }
    other_condition { hello!(#[ie(format = "TV", iei = 0x20, conditional = whichever)] value: Option<u8>); }

    extended { extension!([] []); }
    base_check { extension!([check = lax] []); }
    both_checks { extension!([check = lax] [check = other]); }

    inside { nested!([] [] 0x41 two::Mode); }
    inside_iei { nested!([] [] 0x42 two::Mode); }
    inside_value { nested!([] [] 0x41 three::Mode); }
    inside_check { nested!([] [check = lax] 0x41 two::Mode); }
    inside_long_ies { nested!([long_unknown_ies] [] 0x41 two::Mode); }

    octet { value!(struct Value(u8);); }
    signed { value!(struct Value(i8);); }
    boolean { value!(struct Value(bool);); }
    type_check { value!(#[ie(check = other)] struct Value(u8);); }
    wrapped_check { value!(struct Value(Checked);); }
    octets { value!(struct Value(Rest);); }
    text { value!(struct Value(String);); }
    bounded { value!(struct Value(#[ie(length = "1-20")] Rest);); }
    more_bounded { value!(struct Value(#[ie(length = "1-21")] Rest);); }
    group { value!(struct Value(ExtensionGroup<1>);); }
    hidden_bits { value!(#[ie(kind = Kind::Uint)] struct Value(#[ie(bits = 4, spare_before = 4)] u8);); }
    other_hidden_bits { value!(#[ie(kind = Kind::Uint)] struct Value(#[ie(bits = 5, spare_before = 3)] u8);); }
    bits { value!(struct Value { #[ie(bits = 8)] mode: two::Mode }); }
    checked_bits { value!(struct Value { #[ie(bits = 8)] mode: checked::Mode }); }
    open_bits { value!(struct Value { #[ie(bits = 8)] mode: Open<two::Mode> }); }
    checked_open_bits { value!(struct Value { #[ie(bits = 8)] mode: Open<checked::Mode> }); }
    list { value!(struct Value(List<Open<two::Mode>>);); }
    checked_list { value!(struct Value(List<Open<checked::Mode>>);); }
    counted { value!(struct Value(CountedList<u8>);); }
    counted_signed { value!(struct Value(CountedList<i8>);); }

    grows {
        #[derive(IeValue)] pub struct Value(u8);
        hello!(#[ie(format = "LV")] value: Value);
    }
    cannot_grow {
        type Value = u8;
        hello!(#[ie(format = "LV")] value: Value);
    }

    choice {
        #[derive(IeValue)] pub enum Value { #[ie(tag = 1)] One(u8), #[ie(tag = 2)] Two(two::Mode) }
        hello!(#[ie(format = "LV")] value: Value);
    }
    other_choice {
        #[derive(IeValue)] pub enum Value { #[ie(tag = 1)] One(u8), #[ie(tag = 2)] Two(three::Mode) }
        hello!(#[ie(format = "LV")] value: Value);
    }
    spare_in_tag {
        #[derive(IeValue)]
        #[ie(bits = 4, spare_before = 4)]
        pub enum Value { #[ie(tag = 1)] One(u8), #[ie(tag = 2)] Two(two::Mode) }
        hello!(#[ie(format = "LV")] value: Value);
    }

    namesakes { hello!(#[ie(format = "V")] a: two::Mode, #[ie(format = "V")] b: checked::Mode); }
    swapped_namesakes { hello!(#[ie(format = "V")] a: checked::Mode, #[ie(format = "V")] b: two::Mode); }
}

#[test]
fn no_two_editions_have_the_same_snapshots() {
    let mut seen = BTreeMap::new();
    for (name, snapshots) in all() {
        assert_eq!(seen.insert(snapshots, name), None, "{name} has the snapshots of another");
    }
}

#[test]
fn each_edition_reads_as_documented() {
    let texts: Vec<_> =
        all().iter().map(|(name, snapshots)| format!("== {name}\n{}", snapshots[0].1)).collect();
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("editions", texts.join("\n"));
    });
}

#[test]
fn a_set_without_hidden_rules_has_only_its_rows() {
    monp_core::octet_strings!(Model;);
    #[derive(IeValue)]
    struct Unit(u16);
    #[derive(IeValue)]
    #[ie(kind = Kind::Time)]
    struct Since(#[ie(bits = 40)] u64);
    #[derive(Message)]
    #[message(type = 0x30)]
    struct Hello<'a> {
        #[ie(format = "LV")]
        unit: Unit,
        #[ie(format = "V")]
        since: Since,
        #[ie(format = "LV", length = "2-9")]
        model: Model<'a>,
        #[ie(format = "LV")]
        name: String,
        #[ie(format = "LV", length = "3")]
        code: Octets<'a>,
    }
    #[derive(MessageSet)]
    #[message_set(carrier = 0x17)]
    enum Set<'a> {
        Hello(Hello<'a>),
    }
    let expected = format!("(snapshot format 2)\n\n{}", Hello::TABLE);
    assert_eq!(Specimens::<Set>::new().snapshots("s")[0].1, expected);
}
