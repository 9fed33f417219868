//! One table row, of a message or of a structure: its metadata and the checks of its type.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Path, Type};

use crate::columns::{Format, Iei, Length};
use crate::emit::{const_assert, option, path_text};
use crate::errors::Errors;
use crate::keys::Located;
use crate::labels::member_name;
use crate::syntax::{borrows_for_ever, inner_type, is_named, static_type, type_name};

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

/// Reports a type that is no value, where the compiler's own errors would not say what to do.
pub(crate) fn can_be_a_value(ty: &Type, errors: &Errors) -> bool {
    let message = if borrows_for_ever(ty) {
        "this would borrow the input for ever; give the struct a lifetime `'a` and use it here. \
         `into_owned()` then makes a message `'static`"
    } else if inner_type(ty, "Vec").is_some_and(|inner| !is_named(inner, "u8")) {
        "a `Vec` is no value; use `List<T>` for items that fill one IE, `CountedList<T>` for items behind \
         their count, `count` in a structure, or `repeated` for an IE each"
    } else {
        return true;
    };
    errors.at(ty, message);
    false
}

impl Row {
    pub(crate) fn is_half_of_a_pair(&self) -> bool {
        self.length.as_ref().is_some_and(|length| length.value == Length::Half)
    }

    /// The path of a function such as `read` or `write` for this row.
    pub(crate) fn function(&self, name: &str) -> TokenStream {
        let ty = &self.ty;
        let name = Ident::new(name, self.ty.span());
        match &self.with {
            Some(module) => quote!(#module::#name),
            None => quote_spanned!(ty.span()=> <#ty as __p::Field>::#name),
        }
    }

    /// What has the value's `LENGTH`, `KIND` and `describe`.
    pub(crate) fn value_items(&self) -> TokenStream {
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

    /// A constant `Row`. An `unframed` field of a structure ends where its own type does.
    pub(crate) fn metadata(&self, unframed: bool, condition: Option<&Path>) -> TokenStream {
        self.metadata_occurring(unframed, condition, &quote!(__p::Occurs::Once))
    }

    /// The same for a field of a structure that need not be there exactly once.
    pub(crate) fn metadata_occurring(
        &self,
        unframed: bool,
        condition: Option<&Path>,
        occurs: &TokenStream,
    ) -> TokenStream {
        let Self { format, repeated, .. } = self;
        let field = member_name(&self.member);
        let name = self.name.clone().unwrap_or_else(|| field.replace('_', " "));
        let value_type = if *format == Format::T { "bool".to_owned() } else { type_name(&self.ty) };
        let value = static_type(self.value_items());
        let iei = option(self.iei.as_ref().map(|iei| iei.value));
        let length = option(self.length.as_ref().map(|length| length.value));
        let type_takes_the_rest = option(unframed.then(|| quote!(#value::TAKES_THE_REST)));
        let presence = match self.presence {
            Presence::Mandatory => quote!(Mandatory),
            Presence::Conditional => quote!(Conditional),
            Presence::Optional => quote!(Optional),
        };
        let has_with = self.with.is_some();
        let is_text = if has_with { quote!(false) } else { quote!(#value::IS_TEXT) };
        let condition = path_text(condition);
        let with = path_text(self.with.as_ref());
        let origin = quote! {
            __p::RowOrigin {
                condition: #condition,
                with: #with,
                value: #value::DEFINITION,
                type_length: #value::LENGTH,
                is_in_place: #unframed,
                occurs: #occurs,
            }
        };
        quote! {
            __p::row_from(&#origin, __p::RowSpec {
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
                type_takes_the_rest: #type_takes_the_rest,
                may_grow: #value::MAY_GROW,
                is_text: #is_text,
                has_with: #has_with,
            }.build())
        }
    }

    /// Asserts that the type suits the row, whose constant is `row`. Only the one field of a
    /// newtype (`is_alone`) can be four bits without saying so.
    pub(crate) fn assert_type_fits(&self, row: &TokenStream, is_alone: bool) -> Vec<TokenStream> {
        if self.with.is_some() || self.is_faulty {
            return Vec::new();
        }
        let value = static_type(self.value_items());
        let name = type_name(&self.ty);
        let assert = |condition: TokenStream, message: String| {
            const_assert(self.length_span(), &condition, &message)
        };
        let has_half_iei = self.iei.as_ref().is_some_and(|iei| matches!(iei.value, Iei::Half(_)));
        if has_half_iei || self.is_half_of_a_pair() {
            let fits = quote!(__p::fits_half_octet(#value::KIND, #value::LENGTH));
            return vec![
                assert(
                    fits.clone(),
                    format!(
                        "`{name}` does not fit in half an octet; use `u8`, an enum with values up \
                         to 15, or a structure of four bits"
                    ),
                ),
                assert(
                    quote!(!#fits || !#value::USES_HIGH_HALF),
                    format!(
                        "`{name}` has a field in bits 8 to 5, which half an octet lacks; make it \
                         four bits in all, without spare bits to fill the octet"
                    ),
                ),
            ];
        }
        let is_half = quote!(::core::matches!(#value::LENGTH, __p::Length::Half));
        let assert_fits = |condition: TokenStream, message: String| {
            assert(quote!(#is_half || #condition), message)
        };
        let fits = match &self.length {
            Some(_) => assert_fits(
                quote! {
                    __p::fits_row(&#row, #value::LENGTH)
                        || (#value::IS_INTEGER && __p::fits_narrow_row(&#row, #value::LENGTH))
                },
                format!(
                    "`{name}` cannot have this length; correct the type or `length`, \
                     which counts the IEI and length octets too"
                ),
            ),
            None if self.format == Format::Tv => assert_fits(
                quote!(#row.min_value_len == #row.max_value_len),
                format!(
                    "format TV has one fixed length and `{name}` has none; add `length`, or use TLV"
                ),
            ),
            None => assert_fits(
                quote!(#row.min_value_len <= #row.max_value_len),
                format!("`{name}` is too long for this format; use an -E format"),
            ),
        };
        let half = format!(
            "`{name}` is four bits; make it a V with `length = \"1/2\"` or a TV with \
             `iei = \"8-\"`, or fill its octet with `spare_before = 4`"
        );
        vec![fits, assert(quote!(#is_alone || !#is_half), half)]
    }

    /// Asserts that a V row which is not the last leaves octets for those after it.
    pub(crate) fn assert_not_greedy(&self, row: &TokenStream) -> Option<TokenStream> {
        let message = "this field takes the rest, by itself or by its last part, so it must come \
                       last; move it, give it a fixed `length`, or use LV";
        (self.with.is_none() && !self.is_faulty)
            .then(|| const_assert(self.length_span(), &quote!(!#row.takes_the_rest), message))
    }

    fn length_span(&self) -> Span {
        self.length
            .as_ref()
            .map_or(self.ty.to_token_stream(), |length| length.tokens.clone())
            .span()
    }
}
