use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Data, DeriveInput, Fields, Type};

use crate::errors::Errors;
use crate::item::{Consts, Item};
use crate::keys::{Keys, octet};
use crate::syntax::static_type;

const SET_KEYS: &[&str] = &["carrier", "accept_bare", "long_unknown_ies", "crate"];
const VARIANT_KEYS: &[&str] = &["fallback", "include", "guest", "replaces"];

pub(super) struct Set {
    pub(super) item: Item,
    pub(super) carrier: Option<u8>,
    pub(super) accepts_bare: bool,
    pub(super) has_long_unknown_ies: bool,
    /// The variants with one type octet each.
    pub(super) variants: Vec<Variant>,
    pub(super) fallback: Option<Variant>,
    /// The variant that holds another set.
    pub(super) included: Option<Variant>,
}

pub(super) struct Variant {
    pub(super) name: Ident,
    pub(super) ty: Type,
    /// Whether its type belongs to another set, whose carrier it keeps.
    pub(super) is_guest: bool,
    /// The key by which it takes an included message's type octet.
    pub(super) replaces: Option<Ident>,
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
        let keys = Keys::parse(&input.attrs, "message_set", SET_KEYS, errors);
        let carrier =
            keys.value("carrier", "an octet such as `0x16`", |input| octet(input).map(Some));
        let accept_bare = keys.flag("accept_bare");
        if let (Some(key), None) = (&accept_bare, keys.key("carrier")) {
            errors.at(key, "without a `carrier` every message is bare; add one, or remove this");
        }
        let mut set = Self {
            item: Item::new(input, &keys, Consts::Refused, errors)?,
            carrier: carrier.map(|carrier| carrier.value),
            accepts_bare: accept_bare.is_some(),
            has_long_unknown_ies: keys.flag("long_unknown_ies").is_some(),
            variants: Vec::new(),
            fallback: None,
            included: None,
        };
        for variant in &data.variants {
            set.add(variant, errors);
        }
        match &set.included {
            Some(_) => {
                for key in ["carrier", "accept_bare"].iter().filter_map(|key| keys.key(key)) {
                    errors.at(
                        key,
                        format!("a set has the `{key}` of the set that it includes; remove this"),
                    );
                }
            }
            None => {
                for key in set.variants.iter().filter_map(|variant| variant.replaces.as_ref()) {
                    errors.at(
                        key,
                        "there is nothing to replace; mark a variant `include`, or remove this",
                    );
                }
            }
        }
        Some(set)
    }

    fn add(&mut self, variant: &syn::Variant, errors: &Errors) {
        let keys = Keys::parse(&variant.attrs, "message_set", VARIANT_KEYS, errors);
        let fallback = keys.flag("fallback");
        let include = keys.flag("include");
        let guest = keys.flag("guest");
        let replaces = keys.flag("replaces");
        let key_of_a_message = fallback.as_ref().or(guest.as_ref()).or(replaces.as_ref());
        if let (Some(_), Some(key)) = (&include, key_of_a_message) {
            errors.at(
                key,
                format!("`{key}` is for a message, and this variant holds a set; remove it"),
            );
        } else if let (Some(_), Some(key)) = (&fallback, &replaces) {
            errors.at(key, "a fallback gets only the type octets that are left; remove this");
        }
        let name = variant.ident.clone();
        let ty = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => fields.unnamed[0].ty.clone(),
            _ => {
                return errors
                    .at(&name, format!("a variant holds one message; write `{name}({name})`"));
            }
        };
        let variant =
            Variant { name, ty, is_guest: guest.is_some() || include.is_some(), replaces };
        if let Some(key) = include {
            if let Some(Variant { name, .. }) = &self.included {
                let fix = "let one of them include the other";
                return errors.at(key, format!("`{name}` is included already; {fix}"));
            }
            self.included = Some(variant);
        } else if let Some(key) = fallback {
            if let Some(Variant { name, .. }) = &self.fallback {
                return errors.at(key, format!("`{name}` is the fallback already; keep one"));
            }
            self.fallback = Some(variant);
        } else {
            self.variants.push(variant);
        }
    }

    /// The constant that says whether unknown IEs are long, unless the set alone shows that they are not.
    pub(super) fn long_unknown_ies(&self) -> Option<TokenStream> {
        if self.has_long_unknown_ies {
            return Some(quote!(true));
        }
        let included = static_type(&self.included.as_ref()?.ty);
        Some(quote!(<#included as __p::MessageSet>::LONG_UNKNOWN_IES))
    }

    /// The variants that hold one message.
    pub(super) fn messages(&self) -> impl Iterator<Item = &Variant> {
        self.variants.iter().chain(&self.fallback)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Variant> {
        self.messages().chain(&self.included)
    }

    pub(super) fn includes(&self, variant: &Variant) -> bool {
        self.included.as_ref().is_some_and(|included| included.name == variant.name)
    }
}

impl Variant {
    /// The constant table of the variant's message.
    pub(super) fn table(&self) -> TokenStream {
        let ty = static_type(&self.ty);
        quote!(<#ty as __p::Message>::TABLE)
    }
}
