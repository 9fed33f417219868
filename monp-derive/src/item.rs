//! What the three derives share: the type's name, lifetime and `crate` key, and `IntoOwned`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{
    DeriveInput, Fields, GenericParam, Lifetime, Member, Path, Type, Visibility, parse_quote,
};

use crate::errors::Errors;
use crate::keys::Keys;
use crate::syntax::{borrows, is_named, static_type};

pub(crate) struct Item {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    /// The type as an impl names it.
    pub(crate) ty: TokenStream,
    /// The generics of an impl for the type.
    pub(crate) generics: TokenStream,
    /// The input's lifetime: the type's own, or a fresh one if it has none.
    pub(crate) input: Lifetime,
    core: Path,
}

impl Item {
    pub(crate) fn new(input: &DeriveInput, keys: &Keys<'_>, errors: &Errors) -> Option<Self> {
        let mut params = input.generics.params.iter();
        let lifetime = match (params.next(), params.next()) {
            (None, _) => None,
            (Some(GenericParam::Lifetime(param)), None) => Some(param.lifetime.clone()),
            _ => {
                return errors.fail(
                    &input.generics,
                    "only one lifetime can be a parameter here; remove the others",
                );
            }
        };
        let name = input.ident.clone();
        let generics = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>)).unwrap_or_default();
        Some(Self {
            ty: quote!(#name #generics),
            name,
            visibility: input.vis.clone(),
            generics,
            input: lifetime.unwrap_or_else(|| Lifetime::new("'__input", Span::call_site())),
            core: keys.path("crate").unwrap_or_else(|| parse_quote!(::monp_core)),
        })
    }

    /// Keeps generated names out of the user's scope, and the user's out of generated code.
    pub(crate) fn scope(&self, items: &TokenStream) -> TokenStream {
        let core = &self.core;
        quote! {
            #[allow(deprecated, unused, clippy::all, clippy::pedantic)]
            const _: () = {
                use #core::__private as __p;
                use __p::NotAnIeValue as _;
                #items
            };
        }
    }

    /// `IntoOwned`, whose `body` sees `__source`, and `into_owned` without an import.
    pub(crate) fn impl_into_owned(&self, body: &TokenStream) -> TokenStream {
        let Self { visibility, ty, generics, .. } = self;
        let owned = static_type(ty);
        quote! {
            #[automatically_derived]
            impl #generics __p::IntoOwned for #ty {
                type Owned = #owned;

                #[inline]
                fn into_shared(self, __source: &__p::Bytes) -> #owned {
                    #body
                }
            }

            impl #generics #ty {
                /// Copies any borrowed octets, so that this can be kept or sent to another thread.
                #[inline]
                #visibility fn into_owned(self) -> #owned {
                    __p::IntoOwned::into_owned(self)
                }
            }
        }
    }

    /// The body of `into_shared` for a struct.
    pub(crate) fn share_fields(&self, fields: &Fields) -> TokenStream {
        let name = &self.name;
        let values = fields.iter().zip(fields.members()).map(|(field, member)| {
            let value = share(&field.ty, &quote!(self.#member));
            quote!(#member: #value)
        });
        quote!(#name { #(#values),* })
    }

    /// `Decode` around the body of the walk.
    pub(crate) fn impl_decode(&self, walk: &TokenStream) -> TokenStream {
        let Self { name, ty, generics, input, .. } = self;
        let owned = static_type(ty);
        let borrowed = if generics.is_empty() { quote!(#name) } else { quote!(#name<'_>) };
        quote! {
            #[automatically_derived]
            impl<#input> __p::Decode<#input> for #ty {
                #[inline]
                fn __walk<__O: __p::Observer, __R>(
                    __input: &#input [__p::u8],
                    __observer: __O,
                    __wrap: impl __p::FnOnce(Self) -> __R,
                ) -> __p::Result<__R, __p::DecodeError> {
                    #walk
                }

                #[inline]
                fn decode_shared(__input: &__p::Bytes) -> __p::Result<#owned, __p::DecodeError> {
                    __p::decode_shared::<#borrowed>(__input)
                }
            }
        }
    }
}

/// `value` without its borrow. Only a type that names the lifetime needs `IntoOwned`.
pub(crate) fn share(ty: &Type, value: &TokenStream) -> TokenStream {
    if is_phantom(ty) {
        quote!(__p::PhantomData)
    } else if borrows(ty) {
        quote!(<#ty as __p::IntoOwned>::into_shared(#value, __source))
    } else {
        value.clone()
    }
}

fn is_phantom(ty: &Type) -> bool {
    is_named(ty, "PhantomData")
}

/// The fields that are on the wire.
pub(crate) fn wire_fields(fields: &Fields) -> impl Iterator<Item = (&syn::Field, Member)> {
    fields.iter().zip(fields.members()).filter(|(field, _)| !is_phantom(&field.ty))
}

/// `Self { .. }` from the values of the fields that are on the wire, in order.
pub(crate) fn construct(
    fields: &Fields,
    mut values: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let entries = fields.iter().zip(fields.members()).map(|(field, member)| {
        let value =
            if is_phantom(&field.ty) { Some(quote!(__p::PhantomData)) } else { values.next() };
        quote!(#member: #value)
    });
    quote!(Self { #(#entries),* })
}
