//! Generated code must not depend on, or collide with, the names around it.

use std::marker::PhantomData;

use monp_core::{IeValue, Message};
use monp_tests_renamed::{Level, Report, Set};

use super::pin;

#[derive(Debug, PartialEq, IeValue)]
struct Awkward {
    reader: u8,
    r#type: u8,
    value: u8,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 1)]
struct Names {
    #[ie(format = "V")]
    reader: u8,
    #[ie(format = "V")]
    buf: u8,
    #[ie(format = "V")]
    len: Awkward,
    #[ie(format = "TV", iei = 0x20, optional)]
    r#type: Option<u8>,
}

#[test]
fn fields_may_have_any_name() {
    pin(
        Names {
            reader: 1,
            buf: 2,
            len: Awkward { reader: 3, r#type: 4, value: 5 },
            r#type: Some(6),
        },
        "01 0102 030405 2006",
    );
    assert_eq!(Names::TABLE.rows[3].field, "type");
}

macro_rules! every_derive {
    ($field:ident: $type:ty = $iei:literal) => {
        #[derive(::core::fmt::Debug, ::core::cmp::PartialEq, ::monp_core::IeValue)]
        pub enum Mode {
            On = 1,
        }

        #[derive(::core::fmt::Debug, ::core::cmp::PartialEq, ::monp_core::IeValue)]
        pub struct Value<'x>(#[ie(bits = 8)] pub Mode, pub ::monp_core::Octets<'x>);

        #[derive(::core::fmt::Debug, ::core::cmp::PartialEq, ::monp_core::Message)]
        #[message(type = 2)]
        pub struct Note<'x> {
            #[ie(format = "TLV", iei = $iei, optional)]
            pub $field: $type,
            #[ie(format = "TV", iei = "8-", repeated)]
            pub modes: ::std::vec::Vec<Mode>,
        }

        #[derive(::core::fmt::Debug, ::core::cmp::PartialEq, ::monp_core::MessageSet)]
        pub enum Set<'x> {
            Note(Note<'x>),
        }

        #[::core::prelude::v1::test]
        fn all_three_derives_work() {
            let value =
                ::core::option::Option::Some(Value(Mode::On, ::monp_core::Octets::borrowed(b"a")));
            let note = Note { $field: value, modes: ::std::vec![Mode::On] };
            crate::derive::pin(Set::Note(note).into_owned(), "02 20 02 01 61 81");
        }
    };
}

#[allow(dead_code, non_camel_case_types)]
mod with_a_shadowed_prelude {
    struct Result;
    struct Option;
    struct Vec;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct u8;
    struct usize;
    struct bool;
    mod core {}
    mod monp_core {}

    every_derive!(value: ::core::option::Option<Value<'x>> = 0x20);
}

#[no_implicit_prelude]
mod without_a_prelude {
    every_derive!(value: ::core::option::Option<Value<'x>> = 0x20);
}

#[test]
fn the_core_crate_may_be_renamed_or_reached_through_a_service_crate() {
    pin(Set::Report(Report { levels: vec![Level(9)] }), "01 2009");

    #[derive(Debug, PartialEq, monp_mcptt::Message)]
    #[message(type = 3, crate = monp_mcptt)]
    struct Empty {}
    pin(Empty {}, "03");
}

#[test]
fn a_struct_may_have_no_fields_or_only_a_phantom() {
    #[derive(Debug, PartialEq, Message)]
    #[message(type = 4)]
    struct Unit;
    pin(Unit.into_owned(), "04");

    #[derive(Debug, PartialEq, IeValue)]
    struct Marked<'a>(PhantomData<&'a ()>, u8);

    #[derive(Debug, PartialEq, Message)]
    #[message(type = 5)]
    struct Phantom<'a> {
        lifetime: PhantomData<&'a ()>,
        #[ie(format = "V")]
        marked: Marked<'a>,
    }
    pin(Phantom { lifetime: PhantomData, marked: Marked(PhantomData, 6) }.into_owned(), "05 06");
}
