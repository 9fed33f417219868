//! An enum whose variants are the values that are not reserved.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::{DataEnum, Fields, Path, Variant};

use super::code::Code;
use crate::errors::Errors;
use crate::item::Item;
use crate::keys::{Keys, octet};
use crate::syntax::snake_case;

/// `rule` is the type's `check`, which holds in a bit field too.
pub(super) fn code(item: &Item, data: &DataEnum, rule: Option<&Path>, errors: &Errors) -> Code {
    if data.variants.is_empty() {
        errors.at(&item.name, "every value of this enum would be reserved; add a variant");
    }
    let (variants, values): (Vec<&Ident>, Vec<u8>) = data
        .variants
        .iter()
        .filter_map(|variant| Some((&variant.ident, value(variant, errors)?)))
        .unzip();
    let names = variants.iter().map(|variant| snake_case(variant));
    let min_bits = u8::BITS - values.iter().fold(1, |all, value| all | value).leading_zeros();
    let wide: Vec<u64> = values.iter().map(|&value| value.into()).collect();
    let to_bits = errors.body(|| quote!(match self { #(Self::#variants => #wide,)* }));
    let Item { ty, generics, .. } = item;
    let rule = rule.map(|rule| quote!(#rule(&__value)?;));
    Code {
        support: quote! {
            #[automatically_derived]
            impl #generics __p::BitField for #ty {
                const MIN_BITS: __p::u32 = #min_bits;
                const MAX_BITS: __p::u32 = __p::u64::BITS;
                const KIND: __p::Kind = __p::Kind::Enumeration(&[#((#values, #names)),*]);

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
        length: quote!(__p::Length::Exactly(1)),
        kind: quote!(<Self as __p::BitField>::KIND),
        takes_the_rest: quote!(false),
        uses_high_half: quote!(false),
        read: quote!(<Self as __p::BitField>::from_bits(__reader.uint::<1>()?)?),
        encoded_len: quote!(1),
        check: quote!(),
        write: quote!(__writer.uint::<1>(__p::BitField::to_bits(self));),
        describe: quote!(__p::describe_bits(self, __f)),
        share: quote!(self),
    }
}

fn value(variant: &Variant, errors: &Errors) -> Option<u8> {
    Keys::parse(&variant.attrs, "ie", &[], errors);
    if !matches!(variant.fields, Fields::Unit) {
        return errors.fail(
            &variant.fields,
            "a variant cannot hold data; implement `IeValue` by hand to branch",
        );
    }
    let Some((_, discriminant)) = &variant.discriminant else {
        let name = &variant.ident;
        return errors.fail(
            name,
            format!("give this variant its value from the standard, as in `{name} = 1`"),
        );
    };
    let value = octet.parse2(discriminant.to_token_stream());
    value
        .ok()
        .or_else(|| errors.fail(discriminant, "a variant's value must be a number from 0 to 255"))
}
