use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Set, Variant};
use crate::errors::Errors;
use crate::item::{Item, share};
use crate::syntax::{compile_time_assert, option, static_type};

pub(super) fn expand(set: &Set, errors: &Errors) -> TokenStream {
    let item = &set.item;
    let (metadata, asserts, members) = (metadata(set, errors), asserts(set), members(set));
    let set_name = &item.name;
    let into_owned = item.impl_into_owned(&dispatch(set, errors, |Variant { name, ty }| {
        let owned = share(ty, &quote!(__message));
        quote!(#set_name::#name(#owned))
    }));
    let decode = item.impl_decode(&walk(set));
    let encode = impl_encode(set, errors);
    item.scope(&quote!(#metadata #asserts #members #into_owned #decode #encode))
}

/// `match self`, with each variant's message as `__message`.
fn dispatch(set: &Set, errors: &Errors, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
    let (names, arms) = (set.all().map(|variant| &variant.name), set.all().map(arm));
    errors.body(|| quote!(match self { #(Self::#names(__message) => #arms,)* }))
}

fn table(variant: &Variant) -> TokenStream {
    let ty = static_type(&variant.ty);
    quote!(<#ty as __p::Message>::TABLE)
}

fn metadata(set: &Set, errors: &Errors) -> TokenStream {
    let Item { visibility, ty, generics, .. } = &set.item;
    let tables = set.variants.iter().map(table);
    let (fallback, carrier) = (option(set.fallback.as_ref().map(table)), option(set.carrier));
    let accepts_bare = set.accepts_bare;
    let table_of_self = dispatch(set, errors, table);
    quote! {
        const __TABLES: &[&__p::Table] = &[#(#tables),*];

        #[automatically_derived]
        impl #generics __p::MessageSet for #ty {
            const TABLES: &'static [&'static __p::Table] = __TABLES;
            const FALLBACK: __p::Option<&'static __p::Table> = #fallback;
            const CARRIER: __p::Option<__p::u8> = #carrier;
            const ACCEPTS_BARE: __p::bool = #accepts_bare;

            #[inline]
            fn table(&self) -> &'static __p::Table {
                #table_of_self
            }
        }

        impl #generics #ty {
            /// The variants' tables in order, without any fallback's.
            #visibility const TABLES: &'static [&'static __p::Table] = __TABLES;

            /// The table of this message.
            #[inline]
            #visibility fn table(&self) -> &'static __p::Table {
                __p::MessageSet::table(self)
            }
        }
    }
}

fn asserts(set: &Set) -> TokenStream {
    let mut asserts = TokenStream::new();
    for (index, Variant { name, .. }) in set.variants.iter().enumerate() {
        let clash =
            format!("`{name}` has the same type octet as an earlier variant; change one `type`");
        asserts.extend(compile_time_assert(
            name.span(),
            &quote!(__p::is_unique(__TABLES, #index)),
            &clash,
        ));
        let range =
            format!("`{name}` has a range of type octets; mark it `#[message_set(fallback)]`");
        asserts.extend(compile_time_assert(
            name.span(),
            &quote!(__TABLES[#index].last_code.is_none()),
            &range,
        ));
    }
    if let Some(fallback) = &set.fallback {
        let table = table(fallback);
        let message = "a fallback takes a range of type octets; give its message one, as in `type = 0x40..=0xff`";
        asserts.extend(compile_time_assert(
            fallback.name.span(),
            &quote!(#table.last_code.is_some()),
            message,
        ));
    }
    asserts
}

fn members(set: &Set) -> TokenStream {
    let Item { ty: set_ty, generics, .. } = &set.item;
    let marker = static_type(set_ty);
    let (names, types): (Vec<_>, Vec<_>) =
        set.all().map(|variant| (&variant.name, &variant.ty)).unzip();
    quote! {
        #[automatically_derived]
        impl #generics __p::InSet<#marker> for #set_ty {}
        #(
            #[automatically_derived]
            impl #generics __p::InSet<#marker> for #types {}

            #[automatically_derived]
            impl #generics __p::From<#types> for #set_ty {
                #[inline]
                fn from(__message: #types) -> Self {
                    Self::#names(__message)
                }
            }
        )*
    }
}

fn walk(set: &Set) -> TokenStream {
    let arms = set.all().map(|variant| {
        let (Variant { name, ty }, table) = (variant, table(variant));
        quote! {
            [__code, ..] if #table.has_code(*__code) => {
                <#ty as __p::Decode>::__walk(__input, __observer, |__message| __wrap(Self::#name(__message)))
            }
        }
    });
    quote! {
        match __input {
            #(#arms)*
            _ => __p::Err(__p::unknown_type::<__O>(__input)),
        }
    }
}

fn impl_encode(set: &Set, errors: &Errors) -> TokenStream {
    let Item { ty, generics, .. } = &set.item;
    let forward = |call: TokenStream| {
        dispatch(set, errors, |Variant { ty, .. }| quote!(<#ty as __p::Encode>::#call))
    };
    let check = forward(quote!(__check(__message)));
    let len = forward(quote!(encoded_len(__message)));
    let write = forward(quote!(__write(__message, __writer)));
    let to_slice = forward(quote!(encode_to_slice(__message, __buffer)));
    quote! {
        #[automatically_derived]
        impl #generics __p::Encode for #ty {
            fn __check(&self) -> __p::Result<(), __p::EncodeError> {
                #check
            }

            fn encoded_len(&self) -> __p::usize {
                #len
            }

            fn __write(&self, __writer: &mut __p::Writer<'_>) {
                #write
            }

            // One dispatch, where the default would make three.
            #[inline]
            fn encode_to_slice(&self, __buffer: &mut [__p::u8]) -> __p::Result<__p::usize, __p::EncodeError> {
                #to_slice
            }
        }
    }
}
