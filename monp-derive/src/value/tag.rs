//! The number that stands for an enum's variant: its width, and each variant's value.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, DataEnum, Fields, LitInt, Variant};

use super::ast::bit_count;
use crate::emit::warning;
use crate::errors::Errors;
use crate::keys::{Keys, Located};
use crate::syntax::mentions;

/// The keys on the type that size it.
pub(super) const KEYS: [&str; 3] = ["bits", "spare_before", "spare_after"];

pub(super) struct Tag {
    pub(super) spare_before: u32,
    pub(super) bits: u32,
    pub(super) spare_after: u32,
    /// Whether any variant holds data.
    pub(super) chooses: bool,
    /// Whether `bits` is there but wrong, so that no value is blamed for it.
    is_faulty: bool,
}

impl Tag {
    pub(super) fn parse(keys: &Keys<'_>, data: &DataEnum, errors: &Errors) -> Self {
        let before = errors.count();
        let chooses = data.variants.iter().any(|variant| !matches!(variant.fields, Fields::Unit));
        let count = |key, default| bit_count(keys, key).map_or(default, |count| count.value);
        let bits = count("bits", u8::BITS);
        let spare_before = count("spare_before", 0);
        let spare_after = count("spare_after", 0);
        let width = spare_before + bits + spare_after;
        let spare_key = keys.key("spare_before").or(keys.key("spare_after"));
        match (spare_key, keys.key("bits").or(spare_key)) {
            _ if errors.count() > before => {}
            (Some(key), _) if !chooses => errors.at(
                key,
                "spare bits go on the field that holds this enum, beside its `bits`; move this there",
            ),
            (_, Some(key)) if !chooses && !bits.is_multiple_of(8) => errors.at(
                key,
                "an enum is whole octets, so write 8, 16, 24 and so on; for a part of an octet, \
                 put `bits` on the field that holds it",
            ),
            (_, Some(key)) if !width.is_multiple_of(8) || width > u64::BITS => errors.at(
                key,
                format!(
                    "the tag and its spare bits take {width} bits, and must be 1 to 8 whole octets; \
                     correct `bits`, `spare_before` or `spare_after`"
                ),
            ),
            _ => {}
        }
        if errors.count() > before {
            return Self {
                spare_before: 0,
                bits: u64::BITS,
                spare_after: 0,
                chooses,
                is_faulty: true,
            };
        }
        Self { spare_before, bits, spare_after, chooses, is_faulty: false }
    }

    pub(super) fn octets(&self) -> usize {
        (self.spare_before + self.bits + self.spare_after) as usize / 8
    }

    /// Each variant that has a good value, with that value.
    pub(super) fn values<'d>(
        &self,
        data: &'d DataEnum,
        errors: &Errors,
    ) -> Vec<(&'d Variant, u64)> {
        let mut values: Vec<(&Variant, u64)> = Vec::new();
        for variant in &data.variants {
            let Some(Located { value, tokens }) = self.value(variant, errors) else { continue };
            match values.iter().find(|(_, earlier)| *earlier == value) {
                // The compiler reports two equal discriminants itself.
                Some((earlier, _))
                    if earlier.discriminant.is_some() && variant.discriminant.is_some() => {}
                Some((earlier, _)) => {
                    errors.at(
                        tokens,
                        format!("`{}` has this value already; change one", earlier.ident),
                    );
                }
                None => values.push((variant, value)),
            }
        }
        values
    }

    fn value(&self, variant: &Variant, errors: &Errors) -> Option<Located<u64>> {
        let keys =
            Keys::parse(&variant.attrs, "ie", if self.chooses { &["tag"] } else { &[] }, errors);
        let name = &variant.ident;
        let largest = u64::MAX >> (u64::BITS - self.bits);
        let wider = if self.bits == u8::BITS {
            "; for more, put `#[ie(bits = 16)]` on the enum"
        } else {
            ""
        };
        let expected = format!("a number from 0 to {largest}{wider}");
        let number = |input: ParseStream<'_>| {
            let value: u64 = input.parse::<LitInt>()?.base10_parse()?;
            Ok((value <= largest).then_some(value))
        };
        match (keys.key("tag"), &variant.discriminant) {
            (Some(key), Some(_)) => {
                errors.fail(key, "this variant has a value already; remove one")
            }
            (Some(_), None) => keys.value("tag", &expected, number),
            (None, Some((_, discriminant))) => {
                let tokens = discriminant.to_token_stream();
                match number.parse2(tokens.clone()) {
                    Ok(Some(value)) => Some(Located { value, tokens }),
                    _ if self.is_faulty => None,
                    _ => errors.fail(tokens, format!("a variant's value must be {expected}")),
                }
            }
            (None, None) if self.chooses => errors.fail(
                name,
                format!(
                    "give this variant its tag from the standard, as in `#[ie(tag = 1)] {name}`"
                ),
            ),
            (None, None) => errors.fail(
                name,
                format!("give this variant its value from the standard, as in `{name} = 1`"),
            ),
        }
    }
}

/// Warns that a wide `repr` does not make a wide value, unless `bits` says what is meant.
pub(super) fn warn_of_repr(attrs: &[Attribute], keys: &Keys<'_>) -> Option<TokenStream> {
    let wide = [("u16", 16), ("i16", 16), ("u32", 32), ("i32", 32), ("u64", 64), ("i64", 64)];
    if keys.key("bits").is_some() {
        return None;
    }
    let reprs = attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    reprs.filter_map(|repr| repr.meta.require_list().ok()).find_map(|list| {
        let (name, bits) = wide.iter().find(|(name, _)| mentions(list.tokens.clone(), name))?;
        let message = format!(
            "this enum is one octet on the wire, though its `repr` is `{name}`; add \
             `#[ie(bits = {bits})]` to widen it, or `#[ie(bits = 8)]` to keep it"
        );
        Some(warning(list.tokens.span(), "WiderInRustThanOnTheWire", &message))
    })
}
