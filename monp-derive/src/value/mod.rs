//! `#[derive(IeValue)]`.

mod ast;
mod branching;
mod choice;
mod code;
mod enumeration;
mod serde;
mod structure;
mod tag;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput};

use crate::emit::{option, path_text};
use crate::errors::Errors;
use crate::item::{Consts, Item};
use crate::keys::Keys;
use ast::Shape;
use code::Code;
use tag::Tag;

const KEYS: &[&str] = &["check", "describe", "kind", "serde", "crate"];

pub(crate) fn derive(input: &DeriveInput, errors: &Errors) -> Option<TokenStream> {
    let keys = Keys::parse(&input.attrs, "ie", &[KEYS, &tag::KEYS].concat(), errors);
    let item = Item::new(input, &keys, Consts::Allowed, errors)?;
    let rule = keys.path("check");
    let own_describe = keys.path("describe");
    let own_kind = keys.path("kind");
    let Code {
        support,
        length,
        kind,
        inner,
        takes_the_rest,
        may_grow,
        is_text,
        uses_high_half,
        read,
        encoded_len,
        check,
        write,
        describe,
        share,
    } = match &input.data {
        Data::Struct(data) => {
            for key in tag::KEYS.iter().filter_map(|key| keys.key(key)) {
                errors.at(key, format!("`{key}` on the type is for an enum; move it to a field"));
            }
            structure::code(&item, &data.fields, &ast::parts(&data.fields, Shape::Struct, errors))
        }
        Data::Enum(data) => {
            let tag = Tag::parse(&keys, data, errors);
            let mut code = if tag.chooses {
                choice::code(&item, data, &tag, errors)
            } else {
                enumeration::code(&item, data, &tag, rule.as_ref(), errors)
            };
            code.support.extend(tag::warn_of_repr(&input.attrs, &keys));
            code
        }
        Data::Union(data) => {
            return errors.fail(data.union_token, "an IE's value is a struct or an enum");
        }
    };

    let rule_name = path_text(rule.as_ref());
    let inner = option(inner);
    let definition =
        quote!(__p::Definition { check: #rule_name, shape: __p::Some(#kind), inner: #inner });
    let rule = rule.as_slice();
    // Only a plain enum may not grow, and that is checked as it is made from its bits.
    let read_rule = if may_grow { rule } else { &[] };
    let kind = own_kind.map_or(kind, ToTokens::into_token_stream);
    let read = errors
        .body(|| quote!(let __value = { #read }; #(#read_rule(&__value)?;)* __p::Ok(__value)));
    let check = errors.body(|| quote!(#check #(#rule(self)?;)* __p::Ok(())));
    let describe = own_describe.map_or(describe, |path| quote!(#path(self, __f)));
    let describe = errors.body(|| describe);
    let encoded_len = errors.body(|| encoded_len);
    let write = errors.body(|| write);
    let serde = keys.flag("serde").map(|key| serde::impl_serde(input, &item, &key));
    let into_owned = item.impl_into_owned(&errors.body(|| share));
    let Item { ty, input, consts, .. } = &item;
    Some(item.scope(&quote! {
        #support
        #into_owned
        #serde

        #[automatically_derived]
        impl<#input, #(#consts),*> __p::IeValue<#input> for #ty {
            const LENGTH: __p::Length = #length;
            const KIND: __p::Kind = #kind;
            const TAKES_THE_REST: __p::bool = #takes_the_rest;
            const MAY_GROW: __p::bool = #may_grow;
            const __DEFINITION: __p::Definition = #definition;
            const __IS_TEXT: __p::bool = #is_text;
            const __USES_HIGH_HALF: __p::bool = #uses_high_half;

            #[inline]
            fn read(__reader: &mut __p::Reader<#input>) -> __p::Result<Self, __p::DecodeErrorKind> {
                #read
            }

            #[inline]
            fn encoded_len(&self) -> __p::usize {
                #encoded_len
            }

            #[inline]
            fn check(&self) -> __p::Result<(), __p::EncodeErrorKind> {
                #check
            }

            #[inline]
            fn write(&self, __writer: &mut __p::Writer<'_>) {
                #write
            }

            fn describe(&self, __f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                #describe
            }
        }
    }))
}
