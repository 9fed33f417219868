use proc_macro2::Ident;
use syn::{Data, DeriveInput, Fields, Type};

use crate::errors::Errors;
use crate::item::Item;
use crate::keys::{Keys, octet};

pub(super) struct Set {
    pub(super) item: Item,
    pub(super) carrier: Option<u8>,
    pub(super) accepts_bare: bool,
    /// The variants with one type octet each.
    pub(super) variants: Vec<Variant>,
    pub(super) fallback: Option<Variant>,
}

pub(super) struct Variant {
    pub(super) name: Ident,
    pub(super) ty: Type,
}

impl Set {
    pub(super) fn parse(input: &DeriveInput, errors: &Errors) -> Option<Self> {
        let data = match &input.data {
            Data::Enum(data) if !data.variants.is_empty() => data,
            _ => {
                return errors.fail(
                    &input.ident,
                    "a message set is an enum with a variant for each message",
                );
            }
        };
        let keys =
            Keys::parse(&input.attrs, "message_set", &["carrier", "accept_bare", "crate"], errors);
        let carrier =
            keys.value("carrier", "an octet such as `0x16`", |input| octet(input).map(Some));
        let accept_bare = keys.flag("accept_bare");
        if let (Some(key), None) = (&accept_bare, keys.key("carrier")) {
            errors.at(key, "without a `carrier` every message is bare; add one, or remove this");
        }
        let mut set = Self {
            item: Item::new(input, &keys, errors)?,
            carrier: carrier.map(|carrier| carrier.value),
            accepts_bare: accept_bare.is_some(),
            variants: Vec::new(),
            fallback: None,
        };
        data.variants.iter().for_each(|variant| set.add(variant, errors));
        Some(set)
    }

    fn add(&mut self, variant: &syn::Variant, errors: &Errors) {
        let fallback =
            Keys::parse(&variant.attrs, "message_set", &["fallback"], errors).flag("fallback");
        let name = variant.ident.clone();
        let ty = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => fields.unnamed[0].ty.clone(),
            _ => {
                return errors
                    .at(&name, format!("a variant holds one message; write `{name}({name})`"));
            }
        };
        match (fallback, &self.fallback) {
            (None, _) => self.variants.push(Variant { name, ty }),
            (Some(_), None) => self.fallback = Some(Variant { name, ty }),
            (Some(key), Some(first)) => {
                errors.at(key, format!("`{}` is the fallback already; keep one", first.name))
            }
        }
    }

    /// Every variant, in the order that type octets are tried.
    pub(super) fn all(&self) -> impl Iterator<Item = &Variant> {
        self.variants.iter().chain(&self.fallback)
    }
}
