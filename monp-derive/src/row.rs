//! One table row, of a message or of a structure: its metadata and the checks of its type.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Path, Type};

use crate::columns::{Format, Iei, Length};
use crate::keys::Located;
use crate::syntax::{compile_time_assert, member_name, option, static_type, type_name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    Mandatory,
    Conditional,
    Optional,
}

pub(crate) struct Row {
    pub(crate) member: Member,
    pub(crate) name: Option<String>,
    /// The type of one value, without any `Option` or `Vec`.
    pub(crate) ty: Type,
    pub(crate) format: Format,
    pub(crate) iei: Option<Located<Iei>>,
    pub(crate) length: Option<Located<Length>>,
    pub(crate) presence: Presence,
    pub(crate) repeated: bool,
    pub(crate) with: Option<Path>,
    /// Whether its keys had a mistake. Checking its type too would report that mistake twice.
    pub(crate) is_faulty: bool,
}

impl Row {
    pub(crate) fn is_half_of_a_pair(&self) -> bool {
        self.length.as_ref().is_some_and(|length| length.value == Length::Half)
    }

    /// The path of `read`, `encoded_len`, `check` or `write` for this row.
    pub(crate) fn function(&self, name: &str) -> TokenStream {
        let (ty, name) = (&self.ty, Ident::new(name, self.ty.span()));
        match &self.with {
            Some(module) => quote!(#module::#name),
            None => quote_spanned!(ty.span()=> <#ty as __p::Field>::#name),
        }
    }

    /// What has the value's `LENGTH`, `KIND` and `describe`.
    fn value_items(&self) -> TokenStream {
        let ty = &self.ty;
        match &self.with {
            Some(_) => quote!(<__p::Custom<#ty>>),
            None => quote_spanned!(ty.span()=> <#ty as __p::Field>),
        }
    }

    pub(crate) fn describe(&self) -> TokenStream {
        let value = self.value_items();
        quote_spanned!(self.ty.span()=> #value::describe)
    }

    /// A constant `Row`.
    pub(crate) fn metadata(&self) -> TokenStream {
        let Self { format, repeated, .. } = self;
        let field = member_name(&self.member);
        let name = self.name.clone().unwrap_or_else(|| field.replace('_', " "));
        let value_type = if *format == Format::T { "bool".to_owned() } else { type_name(&self.ty) };
        let value = static_type(self.value_items());
        let iei = option(self.iei.as_ref().map(|iei| iei.value));
        let length = option(self.length.as_ref().map(|length| length.value));
        let presence = match self.presence {
            Presence::Mandatory => quote!(Mandatory),
            Presence::Conditional => quote!(Conditional),
            Presence::Optional => quote!(Optional),
        };
        quote! {
            __p::RowSpec {
                field: #field,
                name: #name,
                value_type: #value_type,
                kind: #value::KIND,
                iei: #iei,
                presence: __p::Presence::#presence,
                repeated: #repeated,
                format: #format,
                length: #length,
                type_length: #value::LENGTH,
            }.build()
        }
    }

    /// Asserts that the type suits the row at `index` of `__ROWS`.
    pub(crate) fn assert_type_fits(&self, index: usize) -> TokenStream {
        if self.with.is_some() || self.is_faulty {
            return TokenStream::new();
        }
        let (value, name) = (static_type(self.value_items()), type_name(&self.ty));
        let row = quote!(__ROWS[#index]);
        let (condition, message) = match (self.iei.as_ref().map(|iei| iei.value), &self.length) {
            (iei, _) if matches!(iei, Some(Iei::Half(_))) || self.is_half_of_a_pair() => (
                quote!(__p::fits_half_octet(#value::KIND, #value::LENGTH)),
                format!(
                    "`{name}` does not fit in half an octet; use `u8`, or an enum with values up to 15"
                ),
            ),
            (_, Some(_)) => (
                quote!(__p::fits_row(&#row, #value::LENGTH)),
                format!(
                    "`{name}` cannot have this length; correct the type or `length`, \
                     which counts the IEI and length octets too"
                ),
            ),
            _ if self.format == Format::Tv => (
                quote!(#row.min_value_len == #row.max_value_len),
                format!(
                    "format TV has one fixed length and `{name}` has none; add `length`, or use TLV"
                ),
            ),
            _ => (
                quote!(#row.min_value_len <= #row.max_value_len),
                format!("`{name}` is too long for this format; use an -E format"),
            ),
        };
        compile_time_assert(self.length_span(), &condition, &message)
    }

    /// Asserts that the V row at `index`, which is not the last, leaves octets for those after it.
    pub(crate) fn assert_not_greedy(&self, index: usize, delimits_itself: bool) -> TokenStream {
        let row = quote!(__ROWS[#index]);
        let condition = if delimits_itself {
            quote!(#row.max_value_len != __p::usize::MAX)
        } else {
            quote!(#row.min_value_len == #row.max_value_len)
        };
        let message = "a V field without one fixed length takes the rest, so it must come last; \
                       move it, give it a fixed `length`, or use LV";
        compile_time_assert(self.length_span(), &condition, message)
    }

    fn length_span(&self) -> Span {
        self.length
            .as_ref()
            .map_or(self.ty.to_token_stream(), |length| length.tokens.clone())
            .span()
    }
}
