//! What the three derives share: the type's name, lifetime and `crate` key, and `IntoOwned`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Data, DeriveInput, Fields, GenericParam, Lifetime, Member, Path, Type, Visibility, parse_quote,
};

use crate::errors::Errors;
use crate::keys::Keys;
use crate::syntax::{borrows, is_named, mentions, static_type, with_lifetime};

/// Whether a derive takes const generics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Consts {
    Allowed,
    Refused,
}

pub(crate) struct Item {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    /// The type as an impl names it.
    pub(crate) ty: TokenStream,
    /// The generics of an impl for the type.
    pub(crate) generics: TokenStream,
    /// The input's lifetime: the type's own, or a fresh one if it has none.
    pub(crate) input: Lifetime,
    /// The declarations of the const generics.
    pub(crate) consts: Vec<TokenStream>,
    core: Path,
    /// The lints that the user allows on the type, whose tokens the generated code repeats.
    allowed: Vec<TokenStream>,
}

impl Item {
    pub(crate) fn new(
        input: &DeriveInput,
        keys: &Keys<'_>,
        takes: Consts,
        errors: &Errors,
    ) -> Option<Self> {
        let mut lifetime = None;
        let mut consts = Vec::new();
        let mut arguments = Vec::new();
        for param in &input.generics.params {
            match param {
                GenericParam::Lifetime(param) if lifetime.is_none() => {
                    lifetime = Some(param.lifetime.clone());
                    arguments.push(param.lifetime.to_token_stream());
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. })
                    if takes == Consts::Allowed =>
                {
                    consts.push(quote!(const #ident: #ty));
                    arguments.push(ident.to_token_stream());
                }
                _ => {
                    let allowed = match takes {
                        Consts::Allowed => "one lifetime and const generics can be parameters",
                        Consts::Refused => "one lifetime can be a parameter",
                    };
                    let message = format!("only {allowed} here; remove the others");
                    return errors.fail(&input.generics, message);
                }
            }
        }
        let name = input.ident.clone();
        let own_lifetime = lifetime.iter();
        Some(Self {
            ty: if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) },
            name,
            visibility: input.vis.clone(),
            generics: quote!(<#(#own_lifetime,)* #(#consts),*>),
            input: lifetime.unwrap_or_else(|| Lifetime::new("'__input", Span::call_site())),
            consts,
            core: keys.path("crate").unwrap_or_else(|| parse_quote!(::monp_core)),
            allowed: allowed_lints(input),
        })
    }

    /// Keeps generated names out of the user's scope, and the user's out of generated code.
    ///
    /// It allows no lint that it need not, because an `allow` is an error under the user's `forbid`.
    pub(crate) fn scope(&self, items: &TokenStream) -> TokenStream {
        let core = &self.core;
        let ty = static_type(&self.ty);
        let allowed = &self.allowed;
        // A table that is only declared is not dead code.
        let keep = self.consts.is_empty().then(|| quote!(let _ = __p::PhantomData::<#ty>;));
        quote! {
            #(#[allow(#allowed)])*
            const _: () = {
                use #core::__private as __p;
                use __p::NotAnIeValue as _;
                #items
                #keep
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
                    // The user need not call it, so this keeps it from being dead code.
                    let _ = Self::into_owned;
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

    /// `Codec` for these tables, with those for `Nested` if they differ.
    pub(crate) fn impl_codec(
        &self,
        tables: &TokenStream,
        nested_tables: Option<TokenStream>,
    ) -> TokenStream {
        let Self { ty, generics, .. } = self;
        let borrowing = with_lifetime(ty, "__any");
        let nested_tables = nested_tables.iter();
        quote! {
            #[automatically_derived]
            impl #generics __p::Codec for #ty {
                const ALL_TABLES: &'static [&'static __p::Table] = #tables;
                #(const __NESTED_TABLES: &'static [&'static __p::Table] = #nested_tables;)*
                type Borrowing<'__any> = #borrowing;
            }
        }
    }

    /// `Decode` around the body of the walk.
    pub(crate) fn impl_decode(&self, walk: &TokenStream) -> TokenStream {
        let Self { ty, input, .. } = self;
        let owned = static_type(ty);
        let borrowed = with_lifetime(ty, "_");
        quote! {
            #[automatically_derived]
            impl<#input> __p::Decode<#input> for #ty {
                #[inline]
                fn decode_with<__O: __p::Observer, __R>(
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

fn allowed_lints(input: &DeriveInput) -> Vec<TokenStream> {
    let fields = match &input.data {
        Data::Struct(data) => Some(&data.fields),
        _ => None,
    };
    let attrs =
        input.attrs.iter().chain(fields.into_iter().flatten().flat_map(|field| &field.attrs));
    let lists = attrs.filter_map(|attr| attr.meta.require_list().ok());
    let allows = lists.filter(|list| list.path.is_ident("allow") || list.path.is_ident("expect"));
    let deprecated = mentions(input.to_token_stream(), "deprecated").then(|| quote!(deprecated));
    allows.map(|list| list.tokens.clone()).chain(deprecated).collect()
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
pub(crate) fn construct(fields: &Fields, values: impl Iterator<Item = TokenStream>) -> TokenStream {
    construct_as(&quote!(Self), fields, values)
}

/// The same for a variant or struct with this path.
pub(crate) fn construct_as(
    path: &TokenStream,
    fields: &Fields,
    mut values: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let entries = fields.iter().zip(fields.members()).map(|(field, member)| {
        let value =
            if is_phantom(&field.ty) { Some(quote!(__p::PhantomData)) } else { values.next() };
        quote!(#member: #value)
    });
    quote!(#path { #(#entries),* })
}
