//! The derives of `monp-core`. Depend on that crate, which re-exports them.
//!
//! Each derive parses its attributes (`ast`), reports every mistake at once, and then emits thin
//! calls into `monp-core` (`expand`). The repository's `docs/attributes.md` has an example of each key.

mod columns;
mod emit;
mod errors;
mod item;
mod keys;
mod labels;
mod message;
mod row;
mod set;
mod syntax;
mod value;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::errors::Errors;

/// Makes a struct a message. Its fields are the rows of the standard's table, in order.
///
/// It implements `Message`, `Decode`, `Encode` and `IntoOwned`, and gives the struct `TABLE` and
/// `into_owned()`. The struct may have one lifetime. A `PhantomData` field is passed over.
///
/// | `#[message(...)]` | meaning |
/// | --- | --- |
/// | `type = 0x11` | The type octet. With a range, `0x40..=0xff`, the first field holds the octet |
/// | `name`, `spec`, `clause` | Strings for headings. The name defaults to the struct's, in capitals |
/// | `check = path` | A `fn(&Self) -> Result<(), Violation>`, run after decoding and before encoding |
/// | `serde` | `Serialize` and `Deserialize` in the JSON form of the `monp` command. Needs the `serde` feature |
/// | `crate = path` | Where `monp-core` is, if not at `::monp_core` |
///
/// | `#[ie(...)]` | meaning |
/// | --- | --- |
/// | `format` | `"T"`, `"V"`, `"TV"`, `"LV"`, `"TLV"`, `"LV-E"` or `"TLV-E"`. With an `iei`, `V`, `LV` and `LV-E` mean their T forms |
/// | `iei` | `0x78`, or `"8-"` for a half-octet TV. With no presence key the IE is mandatory |
/// | `optional` | The field is `Option<T>`, or `bool` for format T |
/// | `conditional = path` | As `optional`, and a `fn(&Self) -> Condition` says whether the IE must be there |
/// | `repeated` | The field is `Vec<T>` |
/// | `length` | The whole IE's octets: `"5"`, `"3-x"` (or `"3-n"`), `"4-10"` or `"1/2"`. Without it, type and format decide |
/// | `with = path` | A module like `monp_core::framed` that reads and writes this IE, framing included |
/// | `name` | The standard's name for the IE |
/// | `spare_half` | `"after"` or `"before"`, on a half-octet V: the table has a spare half octet there, which needs no field |
/// | `extends` | Alone on the first field, which holds another message. This one has its type, name and rows, and adds tagged IEs |
#[proc_macro_derive(Message, attributes(message, ie))]
pub fn derive_message(input: TokenStream) -> TokenStream {
    run(&parse_macro_input!(input), message::derive)
}

/// Makes a type the value of an IE: a newtype, an enum, or a struct of fields.
///
/// An enum's variants have numbers, and every other value is reserved. If variants hold data, the number
/// is a tag that chooses what follows, and each has `#[ie(tag = 1)]`. A struct's fields
/// follow one another, with bit fields from bit 8 down. It may have const generics. It implements `IeValue` and `IntoOwned`,
/// and gives the type `into_owned()`.
///
/// | `#[ie(...)]` on the type | meaning |
/// | --- | --- |
/// | `check = path` | A `fn(&Self) -> Result<(), Violation>`, run after reading and before writing |
/// | `describe = path` | A `fn(&Self, &mut Formatter) -> fmt::Result` that words the value for dissections |
/// | `kind = path` | The `table::Kind` that tools treat a newtype as |
/// | `serde` | `Serialize` and `Deserialize` with the table's names, and no dependency on serde. A newtype has its field's form. Needs the feature `serde` |
/// | `bits = 16` | The width of an enum or its tag, if that is not one octet |
/// | `spare_before`, `spare_after` | Spare bits beside a tag |
/// | `crate = path` | Where `monp-core` is, if not at `::monp_core` |
///
/// | `#[ie(...)]` on a field | meaning |
/// | --- | --- |
/// | `bits = 3` | A bit field: `bool`, an integer or an enum. Neighbours add up to whole octets, or the type is four bits in all |
/// | `spare_before = 4`, `spare_after = 1` | Spare bits beside a bit field |
/// | `format`, `length` | As in a message, for `"V"`, `"LV"` and `"LV-E"` |
#[proc_macro_derive(IeValue, attributes(ie))]
pub fn derive_ie_value(input: TokenStream) -> TokenStream {
    run(&parse_macro_input!(input), value::derive)
}

/// Makes an enum of messages that is decoded by the type octet. Each variant holds one message.
///
/// It implements `MessageSet`, `Decode`, `Encode`, `IntoOwned` and `From` each struct, gives the
/// enum `TABLES`, `table()` and `into_owned()`, and gives each struct the datagram calls.
///
/// | `#[message_set(...)]` | meaning |
/// | --- | --- |
/// | `carrier = 0x16` | The octet that goes before each message in a datagram |
/// | `accept_bare` | `from_datagram` also takes a message without the carrier |
/// | `long_unknown_ies` | Unknown IEs `70` to `77` have two length octets, as `78` to `7F` do |
/// | `crate = path` | Where `monp-core` is, if not at `::monp_core` |
///
/// | `#[message_set(...)]` on a variant | meaning |
/// | --- | --- |
/// | `fallback` | Its message has a range of type octets, and gets those that no other variant has |
/// | `include` | It holds another set, which gets the type octets that are left, and gives this one its carrier |
/// | `replaces` | Its message takes the type octet of an included one. An extension of that very message does so without this key |
/// | `guest` | Its struct belongs to another set, whose datagram calls it keeps |
#[proc_macro_derive(MessageSet, attributes(message_set))]
pub fn derive_message_set(input: TokenStream) -> TokenStream {
    run(&parse_macro_input!(input), set::derive)
}

type Derive = fn(&DeriveInput, &Errors) -> Option<proc_macro2::TokenStream>;

fn run(input: &DeriveInput, derive: Derive) -> TokenStream {
    let errors = Errors::default();
    let code = derive(&syntax::without_self(input), &errors);
    errors.into_tokens().chain(code).collect::<proc_macro2::TokenStream>().into()
}
