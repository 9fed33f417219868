//! `#[derive(Message)]`.

mod ast;
mod decode;
mod encode;
mod field;
mod valid;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;
use syn::spanned::Spanned;

use crate::columns::Format;
use crate::errors::Errors;
use crate::item::Item;
use crate::syntax::{compile_time_assert, option, snake_case, summary};
use ast::Message;

pub(crate) fn derive(input: &DeriveInput, errors: &Errors) -> Option<TokenStream> {
    let message = Message::parse(input, errors)?;
    valid::check(&message, errors);

    let item = &message.item;
    let table = table(&message, &summary(&input.attrs));
    let asserts = asserts(&message);
    let into_owned = item.impl_into_owned(&errors.body(|| item.share_fields(message.declared)));
    let decode = item.impl_decode(&errors.body(|| decode::walk(&message)));
    let encode = encode::impl_encode(&message, errors);
    Some(item.scope(&quote!(#table #asserts #into_owned #decode #encode)))
}

fn table(message: &Message<'_>, summary: &str) -> TokenStream {
    let Item { name, visibility, ty, generics, .. } = &message.item;
    let type_name = snake_case(name);
    let name = message.name.clone().unwrap_or_else(|| type_name.replace('_', " ").to_uppercase());
    let (spec, clause) = (option(message.spec.as_ref()), option(message.clause.as_ref()));
    let (code, last_code) = (message.code, option(message.last_code));
    let rows = message.fields.iter().map(|field| field.row.metadata());
    quote! {
        const __ROWS: &[__p::Row] = &[#(#rows),*];
        const __TABLE: &__p::Table =
            &__p::table([#name, #type_name, #summary], [#spec, #clause], (#code, #last_code), __ROWS);

        #[automatically_derived]
        impl #generics __p::Message for #ty {
            const TABLE: &'static __p::Table = __TABLE;
        }

        impl #generics #ty {
            /// The message's table: its names, its clause, and every column of every row.
            #visibility const TABLE: &'static __p::Table = __TABLE;
        }
    }
}

fn asserts(message: &Message<'_>) -> TokenStream {
    let mut asserts = TokenStream::new();
    for (index, field) in message.fields.iter().enumerate() {
        let row = &field.row;
        asserts.extend(row.assert_type_fits(index));
        if row.format == Format::V
            && row.with.is_none()
            && !row.is_faulty
            && index + 1 < message.fields.len()
        {
            asserts.extend(row.assert_not_greedy(index, false));
        }
    }
    if let Some(row) = message.type_octet_row() {
        let condition = quote!(::core::matches!(__ROWS[0].length, __p::Length::Exactly(1)));
        asserts.extend(compile_time_assert(row.ty.span(), &condition, valid::TYPE_OCTET_FIELD));
    }
    asserts
}
