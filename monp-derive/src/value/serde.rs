//! A value's `Serialize` and `Deserialize`, with the names of its table.
//!
//! Serde's own derive does the work, on a copy of the type that has the attributes for it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, Type};

use crate::emit::needing_serde;
use crate::item::{Item, wire_fields};
use crate::labels::snake_case;
use crate::syntax::is_named;

pub(super) fn impl_serde(input: &DeriveInput, item: &Item, key: &Ident) -> TokenStream {
    let Item { name, ty, generics, .. } = item;
    let (_, arguments, _) = input.generics.split_for_impl();
    let turbofish = arguments.as_turbofish();
    let mut mirror = Mirror { path: quote!(__Mirror #turbofish), functions: Vec::new() };
    let declaration = match &input.data {
        Data::Enum(data) => {
            let variants: Vec<_> = data
                .variants
                .iter()
                .map(|variant| {
                    let ident = &variant.ident;
                    let name = snake_case(&variant.ident);
                    let fields = mirror.fields(&variant.fields);
                    quote!(#[serde(rename = #name)] #ident #fields)
                })
                .collect();
            quote!(#[serde(deny_unknown_fields)] enum __Mirror #generics { #(#variants),* })
        }
        Data::Struct(data) => {
            let fields = mirror.fields(&data.fields);
            match &data.fields {
                Fields::Named(_) => {
                    quote!(#[serde(deny_unknown_fields)] struct __Mirror #generics #fields)
                }
                _ if wire_fields(&data.fields).count() == 1 => {
                    quote!(#[serde(transparent)] struct __Mirror #generics #fields;)
                }
                _ => quote!(struct __Mirror #generics #fields;),
            }
        }
        Data::Union(_) => return TokenStream::new(),
    };
    let Mirror { path, functions } = mirror;
    let remote = name.to_string();
    let shown = name.unraw().to_string();
    let lifetimes = input.generics.lifetimes();
    let consts = &item.consts;
    let items = quote! {
        #[derive(__p::serde::Serialize, __p::serde::Deserialize)]
        #[serde(crate = "__p::serde", remote = #remote, rename = #shown)]
        #declaration

        impl #generics __Mirror #arguments {
            #(#functions)*
        }

        #[automatically_derived]
        impl #generics __p::serde::Serialize for #ty {
            fn serialize<__S: __p::serde::Serializer>(&self, __to: __S) -> __p::Result<__S::Ok, __S::Error> {
                #path::serialize(self, __to)
            }
        }

        #[automatically_derived]
        impl<'__de, #(#lifetimes,)* #(#consts),*> __p::serde::Deserialize<'__de> for #ty {
            fn deserialize<__D: __p::serde::Deserializer<'__de>>(__from: __D) -> __p::Result<Self, __D::Error> {
                #path::deserialize(__from)
            }
        }
    };
    needing_serde(key, &items)
}

/// The copy of the type, with a pair of functions for each field.
struct Mirror {
    path: TokenStream,
    functions: Vec<TokenStream>,
}

impl Mirror {
    fn fields(&mut self, fields: &Fields) -> TokenStream {
        let copies = fields.iter().map(|syn::Field { ident, colon_token, ty, .. }| {
            let attribute = self.attribute(ty);
            let default =
                (ident.is_some() && is_named(ty, "Option")).then(|| quote!(#[serde(default)]));
            quote!(#attribute #default #ident #colon_token #ty)
        });
        match fields {
            Fields::Named(_) => quote!({ #(#copies),* }),
            Fields::Unnamed(_) => quote!(( #(#copies),* )),
            Fields::Unit => TokenStream::new(),
        }
    }

    fn attribute(&mut self, ty: &Type) -> TokenStream {
        if is_named(ty, "PhantomData") {
            return quote!(#[serde(skip)]);
        }
        let write = format_ident!("write{}", self.functions.len());
        let read = format_ident!("read{}", self.functions.len());
        let form = quote_spanned!(ty.span()=> __p::forms::Form::<#ty>(__p::PhantomData));
        self.functions.push(quote! {
            fn #write<__S: __p::serde::Serializer>(__value: &#ty, __to: __S) -> __p::Result<__S::Ok, __S::Error> {
                __p::serde::Serialize::serialize(&#form.lend(__value), __to)
            }

            fn #read<'__de, __D: __p::serde::Deserializer<'__de>>(__from: __D) -> __p::Result<#ty, __D::Error> {
                __p::serde::Deserialize::deserialize(__from).map(#form.taker())
            }
        });
        let write = format!("{}::{write}", self.path);
        let read = format!("{}::{read}", self.path);
        quote!(#[serde(serialize_with = #write, deserialize_with = #read)])
    }
}
