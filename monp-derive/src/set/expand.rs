use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Set, Variant};
use super::tables::constants;
use crate::errors::Errors;
use crate::item::{Item, share};
use crate::syntax::static_type;

pub(super) fn expand(set: &Set, errors: &Errors) -> TokenStream {
    let item = &set.item;
    let constants = constants(set);
    let metadata = metadata(set, errors);
    let members = members(set);
    let set_name = &item.name;
    let into_owned =
        item.impl_into_owned(&dispatch(set, errors, |Variant { name, ty, .. }| {
            let owned = share(ty, &quote!(__message));
            quote!(#set_name::#name(#owned))
        }));
    let codec = item.impl_codec(&quote!(__ALL), nested_tables(set));
    let decode = item.impl_decode(&walk(set));
    let encode = impl_encode(set, errors);
    let serde = impl_serde(set, errors);
    item.scope(&quote!(#constants #metadata #members #into_owned #codec #decode #encode #serde))
}

/// The tables for `Nested`, where they may differ from the set's own.
fn nested_tables(set: &Set) -> Option<TokenStream> {
    let long_unknown_ies = set.long_unknown_ies()?;
    Some(quote!({
        const __COPIES: &[__p::Table; __ALL.len()] = &__p::with_unknown_rule(__ALL, #long_unknown_ies);
        &__p::each_table(__COPIES)
    }))
}

/// `match self`, with each variant's message as `__message`.
fn dispatch(set: &Set, errors: &Errors, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
    let names = set.all().map(|variant| &variant.name);
    let arms = set.all().map(arm);
    errors.body(|| quote!(match self { #(Self::#names(__message) => #arms,)* }))
}

fn metadata(set: &Set, errors: &Errors) -> TokenStream {
    let Item { visibility, ty, generics, .. } = &set.item;
    let table_of_self = dispatch(set, errors, |variant| table_of(set, variant));
    let long_unknown_ies = set.long_unknown_ies().unwrap_or(quote!(false));
    quote! {
        #[automatically_derived]
        impl #generics __p::MessageSet for #ty {
            const TABLES: &'static [&'static __p::Table] = Self::TABLES;
            const FALLBACK: __p::Option<&'static __p::Table> = __FALLBACK;
            const CARRIER: __p::Option<__p::u8> = __CARRIER;
            const ACCEPTS_BARE: __p::bool = __ACCEPTS_BARE;
            const LONG_UNKNOWN_IES: __p::bool = #long_unknown_ies;

            #[inline]
            fn table(&self) -> &'static __p::Table {
                Self::table(self)
            }
        }

        impl #generics #ty {
            /// The variants' tables in order, without any fallback's.
            #visibility const TABLES: &'static [&'static __p::Table] = __TABLES;

            /// The table of this message.
            #[inline]
            #visibility fn table(&self) -> &'static __p::Table {
                #table_of_self
            }
        }
    }
}

fn members(set: &Set) -> TokenStream {
    let Item { ty: set_ty, generics, .. } = &set.item;
    let marker = static_type(set_ty);
    let names = set.all().map(|variant| &variant.name);
    let types = set.all().map(|variant| &variant.ty);
    let own = set.all().filter(|variant| !variant.is_guest).map(|variant| &variant.ty);
    quote! {
        #[automatically_derived]
        impl #generics __p::InSet<#marker> for #set_ty {}
        #(
            #[automatically_derived]
            impl #generics __p::InSet<#marker> for #own {}
        )*
        #(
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

/// Decodes the input as this variant.
fn read(Variant { name, ty, .. }: &Variant) -> TokenStream {
    quote! {
        <#ty as __p::Decode>::decode_with(__input, __observer, |__message| __wrap(Self::#name(__message)))
    }
}

fn walk(set: &Set) -> TokenStream {
    let arms = set.variants.iter().map(|variant| {
        let table = variant.table();
        let read = read(variant);
        quote!([__code, ..] if #table.has_code(*__code) => #read,)
    });
    let is_left =
        set.included.as_ref().map(|_| quote!(&&__p::with_code(__TABLES, *__code).is_none()));
    let fallback = set.fallback.as_ref().map(|variant| {
        let table = variant.table();
        let read = read(variant);
        quote!([__code, ..] if #table.has_code(*__code) #is_left => #read,)
    });
    let others =
        set.included.as_ref().map_or(quote!(__p::Err(__p::unknown_type::<__O>(__input))), read);
    let rule = set
        .long_unknown_ies()
        .map(|long_unknown_ies| quote!(let __observer = __p::UnknownRule::<__O, { #long_unknown_ies }>(__observer);));
    quote!(#rule match __input { #(#arms)* #fallback _ => #others })
}

/// `SetSerde`, for as long as the messages have serde forms. `for<'__any>` defers that question.
fn impl_serde(set: &Set, errors: &Errors) -> TokenStream {
    let Item { ty, generics, .. } = &set.item;
    let messages: Vec<_> = set.messages().map(|variant| &variant.ty).collect();
    let included: Vec<_> = set.included.iter().map(|variant| &variant.ty).collect();
    let serialize = dispatch(set, errors, |variant| {
        if set.includes(variant) {
            quote!(__p::SetSerde::serialize_message(__message, __to))
        } else {
            quote!(__p::serde::Serialize::serialize(__message, __to))
        }
    });
    let arms = set.messages().map(|variant @ Variant { name, .. }| {
        let table = variant.table();
        quote! {
            __codes if __codes == (#table.code, #table.last_code) => {
                __p::serde::Deserialize::deserialize(__from).map(Self::#name)
            }
        }
    });
    let others = match &set.included {
        Some(Variant { name, .. }) => {
            quote!(__p::SetSerde::deserialize_message(__table, __from).map(Self::#name))
        }
        None => quote!(__p::Err(__p::serde::de::Error::unknown_variant(__table.type_name, &[]))),
    };
    quote! {
        __p::if_serde! {
            #[automatically_derived]
            impl #generics __p::SetSerde for #ty
            where
                #(for<'__any> #messages: __p::serde::Serialize + __p::serde::de::DeserializeOwned,)*
                #(for<'__any> #included: __p::SetSerde,)*
            {
                fn serialize_message<__S: __p::serde::Serializer>(&self, __to: __S) -> __p::Result<__S::Ok, __S::Error> {
                    #serialize
                }

                fn deserialize_message<'__de, __D: __p::serde::Deserializer<'__de>>(
                    __table: &__p::Table,
                    __from: __D,
                ) -> __p::Result<Self, __D::Error> {
                    match (__table.code, __table.last_code) { #(#arms)* _ => #others }
                }
            }
        }
    }
}

/// The table of `__message`.
fn table_of(set: &Set, variant: &Variant) -> TokenStream {
    if set.includes(variant) { quote!(__p::MessageSet::table(__message)) } else { variant.table() }
}

/// Keeps a fallback or an included message from writing a type octet that is another variant's.
fn check_not_shadowed(set: &Set, variant: &Variant) -> Option<TokenStream> {
    let table = table_of(set, variant);
    let check = quote!(__p::check_not_shadowed(__TABLES, #table, __message)?;);
    if set.includes(variant) {
        return Some(check);
    }
    let is_fallback = set.fallback.as_ref().is_some_and(|fallback| fallback.name == variant.name);
    is_fallback.then(|| quote!(if const { __p::has_code_in(__TABLES, #table) } { #check }))
}

fn impl_encode(set: &Set, errors: &Errors) -> TokenStream {
    let Item { ty, generics, .. } = &set.item;
    let forward = |call: TokenStream| {
        dispatch(set, errors, |Variant { ty, .. }| quote!(<#ty as __p::Encode>::#call))
    };
    let check = dispatch(set, errors, |variant @ Variant { ty, .. }| {
        let unshadowed = check_not_shadowed(set, variant);
        quote!({ #unshadowed <#ty as __p::Encode>::check_encodable(__message) })
    });
    let len = forward(quote!(encoded_len(__message)));
    let write = forward(quote!(write_checked(__message, __writer)));
    let to_slice = dispatch(set, errors, |variant @ Variant { ty, .. }| {
        let unshadowed = check_not_shadowed(set, variant);
        quote!({ #unshadowed <#ty as __p::Encode>::encode_to_slice(__message, __buffer) })
    });
    quote! {
        #[automatically_derived]
        impl #generics __p::Encode for #ty {
            fn check_encodable(&self) -> __p::Result<(), __p::EncodeError> {
                #check
            }

            fn encoded_len(&self) -> __p::usize {
                #len
            }

            fn write_checked(&self, __writer: &mut __p::Writer<'_>) {
                #write
            }

            fn __unknown_ies(&self) -> __p::UnknownIes {
                __p::UnknownIes::of(<Self as __p::MessageSet>::LONG_UNKNOWN_IES)
            }

            fn __table(&self) -> __p::Option<&'static __p::Table> {
                __p::Some(Self::table(self))
            }

            // One dispatch, where the default would make three.
            #[inline]
            fn encode_to_slice(&self, __buffer: &mut [__p::u8]) -> __p::Result<__p::usize, __p::EncodeError> {
                #to_slice
            }
        }
    }
}
