use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Data, DeriveInput, Fields, Member, Path, Token, Type};

use super::field::{Field, Holder};
use crate::columns::Format;
use crate::errors::Errors;
use crate::item::{Consts, Item, wire_fields};
use crate::keys::{Keys, octet};
use crate::row::Row;

const KEYS: &[&str] = &["type", "name", "spec", "clause", "check", "serde", "crate"];

pub(super) struct Message<'i> {
    pub(super) item: Item,
    pub(super) code: u8,
    pub(super) last_code: Option<u8>,
    pub(super) name: Option<String>,
    pub(super) spec: Option<String>,
    pub(super) clause: Option<String>,
    pub(super) check: Option<Path>,
    pub(super) serde: Option<Ident>,
    /// The message whose rows come before these.
    pub(super) base: Option<Base>,
    pub(super) declared: &'i Fields,
    /// The fields that are on the wire and make sense, in table order.
    pub(super) fields: Vec<Field>,
}

pub(super) struct Base {
    pub(super) member: Member,
    pub(super) ty: Type,
}

impl<'i> Message<'i> {
    pub(super) fn parse(input: &'i DeriveInput, errors: &Errors) -> Option<Self> {
        let declared = match &input.data {
            Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => &data.fields,
            _ => {
                let message = "a message is a struct with named fields; for an enum of messages, derive `MessageSet`";
                return errors.fail(&input.ident, message);
            }
        };
        let keys = Keys::parse(&input.attrs, "message", KEYS, errors);
        let mut wire_fields = wire_fields(declared).peekable();
        let base = wire_fields.next_if(|(field, _)| Keys::has(&field.attrs, "ie", "extends"));
        let base = base.map(|(field, member)| {
            Keys::parse(&field.attrs, "ie", &["extends"], errors).flag("extends");
            for key in ["type", "name", "spec", "clause"].iter().filter_map(|key| keys.key(key)) {
                errors.at(key, format!("an extension has the `{key}` of its base; remove this"));
            }
            Base { member, ty: field.ty.clone() }
        });
        let is_misplaced = |field: &syn::Field| Keys::has(&field.attrs, "ie", "extends");
        if keys.key("type").is_none() && !declared.iter().any(is_misplaced) {
            errors.at(&input.ident, "the type octet is missing; add `#[message(type = 0x..)]`");
        }
        let codes =
            keys.value("type", "an octet such as `0x11`, or a range such as `0x40..=0xff`", codes);
        let (code, last_code) = codes.map_or((0, None), |codes| codes.value);
        let fields = wire_fields.flat_map(|(field, member)| Field::parse(field, member, errors));
        Some(Self {
            code,
            last_code,
            name: keys.text("name"),
            spec: keys.text("spec"),
            clause: keys.text("clause"),
            check: keys.path("check"),
            serde: keys.flag("serde"),
            base,
            declared,
            fields: fields.collect(),
            item: Item::new(input, &keys, Consts::Refused, errors)?,
        })
    }

    /// Each field, and the index of its row in the whole table.
    pub(super) fn indexed(&self) -> impl Iterator<Item = (TokenStream, &Field)> {
        let first = self.base.as_ref().map(|_| quote!(__BASE.rows.len() +));
        self.fields.iter().enumerate().map(move |(index, field)| (quote!(#first #index), field))
    }

    /// The fields that the struct has: all but spare half octets.
    pub(super) fn held(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.holder != Holder::Nothing)
    }

    /// The row that holds the type octet of a message with a range of them.
    pub(super) fn type_octet_row(&self) -> Option<&Row> {
        let first = self.last_code.and(self.fields.first()).map(|field| &field.row);
        first.filter(|row| row.format == Format::V && row.with.is_none())
    }
}

fn codes(input: ParseStream<'_>) -> syn::Result<Option<(u8, Option<u8>)>> {
    let first = octet(input)?;
    if input.parse::<Option<Token![..=]>>()?.is_none() {
        return Ok(Some((first, None)));
    }
    let last = octet(input)?;
    Ok((first <= last).then_some((first, Some(last))))
}
