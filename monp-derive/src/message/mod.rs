//! `#[derive(Message)]`.

mod ast;
mod decode;
mod encode;
mod field;
mod serde;
mod valid;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;
use syn::spanned::Spanned;

use crate::columns::Format;
use crate::emit::{const_assert, option, path_text};
use crate::errors::Errors;
use crate::item::Item;
use crate::labels::{capitals, snake_case, summary};
use crate::syntax::static_type;
use ast::Message;
use field::Field;

pub(crate) fn derive(input: &DeriveInput, errors: &Errors) -> Option<TokenStream> {
    let message = Message::parse(input, errors)?;
    valid::check(&message, errors);

    let item = &message.item;
    let table = table(&message, &summary(&input.attrs));
    let asserts = asserts(&message);
    let into_owned = item.impl_into_owned(&errors.body(|| item.share_fields(message.declared)));
    let codec = item.impl_codec(&quote!(&[__TABLE]), None);
    let decode = item.impl_decode(&errors.body(|| decode::walk(&message)));
    let encode = encode::impl_encode(&message, errors);
    let serde = message.serde.as_ref().map(|key| serde::impl_serde(&message, key, errors));
    Some(item.scope(&quote!(#table #asserts #into_owned #codec #decode #encode #serde)))
}

fn table(message: &Message<'_>, summary: &str) -> TokenStream {
    let Item { name, visibility, ty, generics, .. } = &message.item;
    let type_name = snake_case(name);
    let name = message.name.clone().unwrap_or_else(|| capitals(name));
    let spec = option(message.spec.as_ref());
    let clause = option(message.clause.as_ref());
    let code = message.code;
    let last_code = option(message.last_code);
    let rows =
        message.fields.iter().map(|field| field.row.metadata(false, field.condition.as_ref()));
    let origin = origin(message);
    let constants = match message.base.as_ref().map(|base| static_type(&base.ty)) {
        None => quote! {
            const __ROWS: &[__p::Row] = &[#(#rows),*];
            const __TABLE: &__p::Table = &__p::TableSpec {
                name: #name,
                type_name: #type_name,
                summary: #summary,
                spec: #spec,
                clause: #clause,
                code: #code,
                last_code: #last_code,
                rows: __ROWS,
                origin: #origin,
            }.build();
        },
        Some(base) => quote! {
            const __BASE: &__p::Table = <#base as __p::Message>::TABLE;
            const __OWN: &[__p::Row] = &[#(#rows),*];
            const __ROWS: &[__p::Row] = &__p::concat::<_, { __BASE.rows.len() + __OWN.len() }>(
                __BASE.rows, __OWN, __p::bit_row("", "", __p::Kind::Spare, 0),
            );
            const __TABLE: &__p::Table = &__p::extended(__BASE, __ROWS, #origin);
        },
    };
    quote! {
        #constants

        #[automatically_derived]
        impl #generics __p::Message for #ty {
            const TABLE: &'static __p::Table = Self::TABLE;
        }

        impl #generics #ty {
            /// The message's table: its names, its clause, and every column of every row.
            #visibility const TABLE: &'static __p::Table = __TABLE;
        }
    }
}

fn origin(message: &Message<'_>) -> TokenStream {
    let name = message.item.name.to_string();
    let check = path_text(message.check.as_ref());
    let base = option(message.base.as_ref().map(|_| quote!(__BASE)));
    let place = quote!(::core::concat!(::core::module_path!(), ":", ::core::line!(), ":", #name));
    quote!(&__p::TableOrigin { identity: __p::identity(#place), check: #check, base: #base })
}

fn asserts(message: &Message<'_>) -> TokenStream {
    let mut asserts = Vec::new();
    for (position, (index, Field { row, .. })) in message.indexed().enumerate() {
        let metadata = quote!(__ROWS[#index]);
        asserts.extend(row.assert_type_fits(&metadata, false));
        if row.format == Format::V && position + 1 < message.fields.len() {
            asserts.extend(row.assert_not_greedy(&metadata));
        }
        if let (Some(_), Some(iei)) = (&message.base, &row.iei) {
            let is_new_iei = quote!(!__p::has_iei_of(__BASE.rows, &#metadata));
            let clash = "this IEI clashes with one of the base; change it";
            asserts.push(const_assert(iei.tokens.span(), &is_new_iei, clash));
            let is_new_field = quote!(!__p::has_field_of(__BASE.rows, &#metadata));
            let clash = "the base has a field of this name; rename this one";
            asserts.push(const_assert(row.member.span(), &is_new_field, clash));
        }
    }
    if let Some(base) = &message.base {
        let full =
            "this message's last field takes the rest, so no IE can follow it; write a new message";
        asserts.push(const_assert(base.ty.span(), &quote!(!__p::ends_open(__BASE.rows)), full));
    }
    if let Some(row) = message.type_octet_row() {
        let condition = quote!(::core::matches!(__ROWS[0].length, __p::Length::Exactly(1)));
        asserts.push(const_assert(row.ty.span(), &condition, valid::TYPE_OCTET_FIELD));
    }
    quote!(#(const _: () = #asserts;)*)
}
