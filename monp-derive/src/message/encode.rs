//! A message's `Encode`.

use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Base, Message};
use super::field::{Field, Holder};
use crate::errors::Errors;
use crate::item::Item;
use crate::row::Presence;

pub(super) fn impl_encode(message: &Message<'_>, errors: &Errors) -> TokenStream {
    let Item { ty, generics, .. } = &message.item;
    let check = errors.body(|| check(message));
    let len = errors.body(|| encoded_len(message));
    let write = errors.body(|| write(message));
    quote! {
        #[automatically_derived]
        impl #generics __p::Encode for #ty {
            fn __table(&self) -> __p::Option<&'static __p::Table> {
                __p::Some(<Self as __p::Message>::TABLE)
            }

            #[inline]
            fn check_encodable(&self) -> __p::Result<(), __p::EncodeError> {
                #check
            }

            #[inline]
            fn encoded_len(&self) -> __p::usize {
                #len
            }

            #[inline]
            fn write_checked(&self, __writer: &mut __p::Writer<'_>) {
                #write
            }
        }
    }
}

/// `call` with a reference to the base, if the message has one.
fn on_base(
    message: &Message<'_>,
    call: impl Fn(TokenStream) -> TokenStream,
) -> Option<TokenStream> {
    message.base.as_ref().map(|Base { member, .. }| call(quote!(&self.#member)))
}

/// Runs `step` with each of the field's values as `__value`.
fn for_each_value(field: &Field, step: &TokenStream) -> TokenStream {
    let member = &field.row.member;
    match field.holder {
        Holder::Nothing => TokenStream::new(),
        Holder::Plain => quote!({ let __value = &self.#member; #step }),
        Holder::Bool => quote!(if self.#member { let __value = &(); #step }),
        Holder::Option => quote!(if let __p::Some(__value) = &self.#member { #step }),
        Holder::Vec => quote!(for __value in &self.#member { #step }),
    }
}

fn check(message: &Message<'_>) -> TokenStream {
    let mut steps =
        on_base(message, |base| quote!(__p::Encode::check_encodable(#base)?;)).unwrap_or_default();
    for (position, (index, field)) in message.indexed().enumerate() {
        let blame = |outcome: TokenStream| quote!(__p::check_ie(__TABLE, #index, #outcome)?;);
        let check = field.row.function("check");
        let present = field.is_present(&quote!(self));
        steps.extend(for_each_value(field, &blame(quote!(#check(__value, &__ROWS[#index])))));
        if let Some(condition) = &field.condition {
            steps.extend(blame(quote!(__p::check_condition(#condition(self), #present))));
        } else if field.holder == Holder::Bool && field.row.presence == Presence::Mandatory {
            steps.extend(blame(quote!(__p::require_flag(#present))));
        } else if position == 0 && message.last_code.is_some() {
            steps.extend(for_each_value(
                field,
                &blame(quote!(__p::check_type_octet(__TABLE, __value))),
            ));
        }
    }
    let rule = message.check.iter();
    quote! {
        #steps
        #(__p::check_rule(__TABLE, #rule(self))?;)*
        __p::Ok(())
    }
}

fn encoded_len(message: &Message<'_>) -> TokenStream {
    let type_octet = usize::from(message.last_code.is_none());
    let halves = message.fields.iter().filter(|field| field.row.is_half_of_a_pair()).count();
    let fixed = type_octet + halves / 2;
    let fixed =
        on_base(message, |base| quote!(__p::Encode::encoded_len(#base))).unwrap_or(quote!(#fixed));
    let whole = message.indexed().filter(|(_, field)| !field.row.is_half_of_a_pair());
    let steps = whole.map(|(index, field)| {
        let len = field.row.function("encoded_len");
        for_each_value(field, &quote!(__len += #len(__value, &__ROWS[#index]);))
    });
    quote! {
        let mut __len = #fixed;
        #(#steps)*
        __len
    }
}

fn write(message: &Message<'_>) -> TokenStream {
    let code = message.code;
    let type_octet = message.last_code.is_none().then(|| quote!(__writer.u8(#code);));
    let base = on_base(message, |base| quote!(__p::Encode::write_checked(#base, __writer);));
    let mut steps = base.or(type_octet).unwrap_or_default();
    let mut fields = message.indexed();
    while let Some((index, field)) = fields.next() {
        steps.extend(if field.row.is_half_of_a_pair() {
            let low = field.value();
            let high = fields.next().map(|(_, high)| high.value());
            quote!(__p::write_halves(#low, #high, __writer);)
        } else {
            let write = field.row.function("write");
            for_each_value(field, &quote!(#write(__value, &__ROWS[#index], __writer);))
        });
    }
    steps
}
