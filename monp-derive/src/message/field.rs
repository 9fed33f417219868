//! One field of a message: its `#[ie]` keys, and whether they agree with each other and its type.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Member, Path, Type, parse_quote};

use crate::columns::{Format, Iei, Length};
use crate::errors::Errors;
use crate::keys::{Keys, Located};
use crate::row::{Presence, Row, can_be_a_value};
use crate::syntax::{inner_type, is_named};

const KEYS: &[&str] = &[
    "format",
    "iei",
    "optional",
    "conditional",
    "repeated",
    "length",
    "with",
    "name",
    "extends",
    "spare_half",
];

/// How the field holds its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    Plain,
    Bool,
    Option,
    Vec,
    /// A spare half octet, for which the struct has no field.
    Nothing,
}

pub(super) struct Field {
    pub(super) row: Row,
    pub(super) holder: Holder,
    pub(super) condition: Option<Path>,
}

impl Field {
    /// The rows that a field stands for: its own, and any spare half octet beside it. It reports every
    /// mistake, and returns as much as later checks can use.
    pub(super) fn parse(field: &syn::Field, member: Member, errors: &Errors) -> Vec<Self> {
        let before = errors.count();
        let keys = Keys::parse(&field.attrs, "ie", KEYS, errors);
        let Some(own) = Self::from_keys(field, member, &keys, before, errors) else {
            return Vec::new();
        };
        let Some(key) = keys.key("spare_half") else { return vec![own] };
        let expected = r#""after" or "before", for the spare row's place in the table"#;
        let is_before = keys.string("spare_half", expected, |place| match place {
            "before" => Some(true),
            "after" => Some(false),
            _ => None,
        });
        if !own.row.is_half_of_a_pair() {
            if !own.row.is_faulty {
                errors.at(key, r#"a spare half octet goes beside a V with `length = "1/2"`; add that, or remove this"#);
            }
            return vec![own];
        }
        if is_before.is_some_and(|is_before| is_before.value) {
            vec![Self::spare(key), own]
        } else {
            vec![own, Self::spare(key)]
        }
    }

    fn spare(key: &Ident) -> Self {
        let row = Row {
            member: Ident::new("spare", key.span()).into(),
            name: Some("Spare half octet".into()),
            ty: parse_quote!(__p::Spare),
            format: Format::V,
            iei: None,
            length: Some(Located { value: Length::Half, tokens: quote!(#key) }),
            presence: Presence::Mandatory,
            repeated: false,
            with: None,
            is_faulty: false,
        };
        Self { row, holder: Holder::Nothing, condition: None }
    }

    /// `before` is the number of mistakes before this field's.
    fn from_keys(
        field: &syn::Field,
        member: Member,
        keys: &Keys<'_>,
        before: usize,
        errors: &Errors,
    ) -> Option<Self> {
        if let Some(extends) = keys.key("extends") {
            return errors.fail(
                extends,
                "a message extends one other, in its first field; move this up, or remove it",
            );
        }
        if keys.key("format").is_none() && errors.count() == before {
            errors.at(&member, r#"this field has no format; add one, as in `#[ie(format = "V")]`"#);
        }
        let format = Format::from_keys(keys);
        let iei = Iei::from_keys(keys);
        let length = Length::from_keys(keys);
        let name = keys.text("name");
        let with = keys.path("with");
        let condition = keys.path("conditional");
        let repeated = keys.key("repeated").is_some();
        let presence = presence(keys, errors);
        let stated_format = format?;
        let format = format_with_iei(&stated_format, keys, iei.as_ref(), errors);
        let length = length.filter(|length| {
            let before = errors.count();
            length.check(format, iei.as_ref().map(|iei| iei.value), errors);
            errors.count() == before
        });
        // A mistyped key may be the one that the type needs, so the type is not blamed as well.
        let is_faulty = errors.count() != before;
        let (holder, ty) = holder(&field.ty, format, keys, !is_faulty, errors)?;
        if with.is_none() && !is_faulty && !can_be_a_value(&ty, errors) {
            return None;
        }
        let row =
            Row { member, name, ty, format, iei, length, presence, repeated, with, is_faulty };
        if let Some(with) = &row.with
            && (format == Format::T || row.is_half_of_a_pair())
        {
            errors.at(with, "`with` cannot read a flag or one half of a pair; remove it");
        }
        Some(Self { row, holder, condition })
    }

    /// A reference to the one value of a field that always has one.
    pub(super) fn value(&self) -> TokenStream {
        let member = &self.row.member;
        if self.holder == Holder::Nothing { quote!(&__p::Spare) } else { quote!(&self.#member) }
    }

    /// Whether `message` has this IE.
    pub(super) fn is_present(&self, message: &TokenStream) -> TokenStream {
        let member = &self.row.member;
        match self.holder {
            Holder::Plain | Holder::Nothing => quote!(true),
            Holder::Bool => quote!(#message.#member),
            Holder::Option => quote!(#message.#member.is_some()),
            Holder::Vec => quote!(!#message.#member.is_empty()),
        }
    }
}

fn presence(keys: &Keys<'_>, errors: &Errors) -> Presence {
    let optional = keys.flag("optional");
    let conditional = keys.key("conditional");
    let repeated = keys.flag("repeated");
    if let (Some(optional), Some(_)) = (&optional, conditional) {
        errors.at(optional, "an IE is `optional` or `conditional`, not both; remove one");
    }
    let stated = optional.as_ref().or(conditional).or(repeated.as_ref());
    if let (Some(key), None) = (stated, keys.key("iei")) {
        errors.at(key, format!("only an IE with an IEI can be `{key}`; add `iei = 0x..`"));
    }
    match (conditional, stated) {
        (Some(_), _) => Presence::Conditional,
        (None, Some(_)) => Presence::Optional,
        (None, None) => Presence::Mandatory,
    }
}

fn format_with_iei(
    stated: &Located<Format>,
    keys: &Keys<'_>,
    iei: Option<&Located<Iei>>,
    errors: &Errors,
) -> Format {
    let has_presence =
        ["optional", "conditional", "repeated"].iter().any(|key| keys.key(key).is_some());
    if keys.key("iei").is_none() && !has_presence {
        if stated.value.has_iei() {
            errors.at(&stated.tokens, "this format starts with an IEI; add `iei = 0x..`");
        }
        return stated.value;
    }
    let format = stated.value.tagged();
    if let Some(Located { value: Iei::Half(_), tokens }) = iei
        && format != Format::Tv
    {
        errors.at(
            tokens,
            r#"a half-octet IEI shares its octet with the value; write `format = "TV"`"#,
        );
    }
    format
}

fn holder(
    ty: &Type,
    format: Format,
    keys: &Keys<'_>,
    report: bool,
    errors: &Errors,
) -> Option<(Holder, Type)> {
    let fail = |message: &str| if report { errors.fail(ty, message) } else { None };
    let presence = keys.key("optional").or(keys.key("conditional"));
    match (format, keys.key("repeated"), presence) {
        (Format::T, Some(repeated), _) => {
            errors.fail(repeated, "a format T IE has no value to repeat; remove `repeated`")
        }
        (Format::T, ..) if is_named(ty, "bool") => Some((Holder::Bool, parse_quote!(()))),
        (Format::T, ..) => fail("a format T IE has no value; make this field a `bool`"),
        (_, Some(_), _) => match inner_type(ty, "Vec") {
            Some(inner) => Some((Holder::Vec, inner.clone())),
            None => fail("a `repeated` IE needs a `Vec<T>`; write that here, not an alias of it"),
        },
        (_, None, Some(key)) => match inner_type(ty, "Option") {
            Some(inner) => Some((Holder::Option, inner.clone())),
            None => fail(&format!(
                "an IE that is `{key}` needs an `Option<T>`; write that here, not an alias of it"
            )),
        },
        _ if keys.key("with").is_some() => Some((Holder::Plain, ty.clone())),
        _ if is_named(ty, "Option") => {
            fail("this IE is mandatory; add `optional` and an `iei`, or drop the `Option`")
        }
        _ if inner_type(ty, "Vec").is_some_and(|inner| !is_named(inner, "u8")) => {
            fail("this IE comes once; add `repeated` and an `iei`, or drop the `Vec`")
        }
        _ => Some((Holder::Plain, ty.clone())),
    }
}
