//! An enum whose variants are the values that are not reserved.

use proc_macro2::{Ident, Literal};
use quote::quote;
use syn::{DataEnum, Path};

use super::code::Code;
use super::tag::Tag;
use crate::errors::Errors;
use crate::item::Item;
use crate::labels::snake_case;

/// `rule` is the type's `check`, which holds in a bit field too.
pub(super) fn code(
    item: &Item,
    data: &DataEnum,
    tag: &Tag,
    rule: Option<&Path>,
    errors: &Errors,
) -> Code {
    if data.variants.is_empty() {
        errors.at(&item.name, "every value of this enum would be reserved; add a variant");
    }
    let (variants, wide): (Vec<&Ident>, Vec<u64>) = tag
        .values(data, errors)
        .into_iter()
        .map(|(variant, value)| (&variant.ident, value))
        .unzip();
    let names = variants.iter().map(|variant| snake_case(variant));
    let min_bits = u64::BITS - wide.iter().fold(1, |all, value| all | value).leading_zeros();
    let octets = tag.octets();
    let kind = if octets == 1 { quote!(Enumeration) } else { quote!(WideEnumeration) };
    let values = wide.iter().map(|&value| Literal::u64_unsuffixed(value));
    let to_bits = errors.body(|| quote!(match self { #(Self::#variants => #wide,)* }));
    let Item { ty, generics, .. } = item;
    let rule = rule.map(|rule| quote!(#rule(&__value)?;));
    Code {
        support: quote! {
            #[automatically_derived]
            impl #generics __p::BitField for #ty {
                const MIN_BITS: __p::u32 = #min_bits;
                const MAX_BITS: __p::u32 = __p::u64::BITS;
                const KIND: __p::Kind = __p::Kind::#kind(&[#((#values, #names)),*]);
                const DEFINITION: __p::Definition = <Self as __p::IeValue>::__DEFINITION;

                #[inline]
                fn from_bits(__bits: __p::u64) -> __p::Result<Self, __p::DecodeErrorKind> {
                    let __value: Self = match __bits {
                        #(#wide => __p::Ok(Self::#variants),)*
                        _ => __p::Err(__p::DecodeErrorKind::ReservedValue { value: __bits }),
                    }?;
                    #rule
                    __p::Ok(__value)
                }

                #[inline]
                fn to_bits(&self) -> __p::u64 {
                    #to_bits
                }

                #[inline]
                fn check(&self) -> __p::Result<(), __p::EncodeErrorKind> {
                    __p::IeValue::check(self)
                }

                fn describe(&self, __f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                    __p::IeValue::describe(self, __f)
                }
            }
        },
        length: quote!(__p::Length::Exactly(#octets)),
        kind: quote!(<Self as __p::BitField>::KIND),
        inner: None,
        takes_the_rest: quote!(false),
        may_grow: false,
        is_text: quote!(false),
        uses_high_half: quote!(false),
        read: quote!(<Self as __p::BitField>::from_bits(__reader.uint::<#octets>()?)?),
        encoded_len: quote!(#octets),
        check: quote!(),
        write: quote!(__writer.uint::<#octets>(__p::BitField::to_bits(self));),
        describe: quote!(__p::describe_bits(self, __f)),
        share: quote!(self),
    }
}
