//! A message's `Serialize` and `Deserialize`, with absent IEs left out.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::ast::{Base, Message};
use super::field::{Field, Holder};
use crate::emit::needing_serde;
use crate::errors::Errors;
use crate::item::{Item, construct};
use crate::labels::member_name;

pub(super) fn impl_serde(message: &Message<'_>, key: &Ident, errors: &Errors) -> TokenStream {
    let Item { name, ty, generics, input, .. } = &message.item;
    let name = name.unraw().to_string();
    let count = errors.body(|| count(message));
    let write = errors.body(|| write(message));
    let read = errors.body(|| read(message));
    let items = quote! {
        #[automatically_derived]
        impl #generics __p::fields::Fields for #ty {
            const NAME: &'static __p::str = #name;
            const KEYS: &'static [&'static __p::str] = &__p::fields::keys::<{ __p::fields::key_count(__ROWS) }>(__ROWS);

            fn count(&self) -> __p::usize {
                #count
            }

            fn write<__S: __p::serde::ser::SerializeStruct>(&self, __fields: &mut __S) -> __p::Result<(), __S::Error> {
                #write
            }

            fn read<'__de, __A: __p::fields::Source<'__de>>(
                __source: &mut __A,
                mut __others: impl __p::FnMut(__p::usize, &mut __A) -> __p::Result<(), __A::Error>,
            ) -> __p::Result<Self, __A::Error> {
                #read
            }
        }

        #[automatically_derived]
        impl #generics __p::serde::Serialize for #ty {
            fn serialize<__S: __p::serde::Serializer>(&self, __to: __S) -> __p::Result<__S::Ok, __S::Error> {
                __p::fields::serialize(self, __to)
            }
        }

        #[automatically_derived]
        impl<'__de, #input> __p::serde::Deserialize<'__de> for #ty {
            fn deserialize<__D: __p::serde::Deserializer<'__de>>(__from: __D) -> __p::Result<Self, __D::Error> {
                __p::fields::deserialize(__from)
            }
        }
    };
    needing_serde(key, &items)
}

/// Whether the field is written. A flag always is.
fn is_written(field: &Field) -> TokenStream {
    match field.holder {
        Holder::Bool => quote!(true),
        _ => field.is_present(&quote!(self)),
    }
}

fn count(message: &Message<'_>) -> TokenStream {
    let base = message.base.iter().map(|base| &base.member);
    let written = message.held().map(is_written);
    quote! {
        0
        #(+ __p::fields::Fields::count(&self.#base))*
        #(+ <__p::usize as __p::From<__p::bool>>::from(#written))*
    }
}

fn write(message: &Message<'_>) -> TokenStream {
    let base = message.base.iter().map(|base| &base.member);
    let steps = message.held().map(|field| {
        let member = &field.row.member;
        let key = member_name(member);
        let is_written = is_written(field);
        // With the type's span, a type that has no serde form is the place of the error.
        let serialize_field = Ident::new("serialize_field", field.row.ty.span());
        let form = form(message, member);
        quote! {
            if #is_written {
                __fields.#serialize_field(#key, &#form.lend(&self.#member))?;
            } else {
                __fields.skip_field(#key)?;
            }
        }
    });
    quote! {
        #(__p::fields::Fields::write(&self.#base, __fields)?;)*
        #(#steps)*
        __p::Ok(())
    }
}

fn read(message: &Message<'_>) -> TokenStream {
    let mut slots = Vec::new();
    let mut arms = Vec::new();
    let mut values = Vec::new();
    let first = message.base.as_ref().map(|_| quote!(__p::fields::key_count(__BASE.rows) +));
    for (position, field) in message.held().enumerate() {
        let index = quote!(#first #position);
        let slot = format_ident!("__field{position}");
        let key = member_name(&field.row.member);
        let has_default = matches!(field.holder, Holder::Bool | Holder::Vec);
        arms.push(
            quote!(__row if __row == #index => __source.fill(&mut #slot, #key, #has_default),),
        );
        let form = form(message, &field.row.member);
        let value = quote!(__p::Option::map(#slot, #form.taker()));
        values.push(match field.holder {
            Holder::Plain => quote!(__p::fields::required(#value, #key)?),
            _ => quote!(#value.unwrap_or_default()),
        });
        slots.push(slot);
    }
    let fill = quote!(match __row { #(#arms)* __row => __others(__row, __source) });
    let read_fields = match &message.base {
        Some(Base { ty, .. }) => quote! {
            let __base = <#ty as __p::fields::Fields>::read(__source, |__row, __source: &mut __A| #fill)?;
        },
        None => quote!(while let __p::Some(__row) = __source.next_row()? { #fill?; }),
    };
    let base = message.base.as_ref().map(|_| quote!(__base));
    let construct = construct(message.declared, base.into_iter().chain(values));
    quote! {
        #(let mut #slots = __p::None;)*
        #read_fields
        __p::Ok(#construct)
    }
}

/// What chooses the serde form of a field, by its declared type.
fn form(message: &Message<'_>, member: &syn::Member) -> TokenStream {
    let mut fields = message.declared.iter().zip(message.declared.members());
    let ty = fields.find(|(_, declared)| declared == member).map(|(field, _)| &field.ty);
    quote!(__p::forms::Form::<#ty>(__p::PhantomData))
}
