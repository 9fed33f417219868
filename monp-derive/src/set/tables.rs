//! A set's tables, and the checks of them that only the compiler can make.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::ast::{Set, Variant};
use crate::emit::{compile_time_assert, option};
use crate::syntax::static_type;

/// The constants that the impls are made of.
pub(super) fn constants(set: &Set) -> TokenStream {
    let own = set.variants.iter().map(Variant::table);
    let rules = match &set.included {
        None => own_rules(set),
        Some(included) => rules_with_included(set, included),
    };
    let asserts = asserts(set);
    quote! {
        const __OWN: &[&__p::Table] = &[#(#own),*];
        #rules
        const __ALL: &[&__p::Table] = &__p::concat::<_, { __TABLES.len() + __FALLBACK.as_slice().len() }>(
            __TABLES, __FALLBACK.as_slice(), __p::NO_TABLE,
        );
        #asserts
    }
}

fn own_rules(set: &Set) -> TokenStream {
    let fallback = option(set.fallback.as_ref().map(Variant::table));
    let carrier = option(set.carrier);
    let accepts_bare = set.accepts_bare;
    quote! {
        const __TABLES: &[&__p::Table] = __OWN;
        const __FALLBACK: __p::Option<&__p::Table> = #fallback;
        const __CARRIER: __p::Option<__p::u8> = #carrier;
        const __ACCEPTS_BARE: __p::bool = #accepts_bare;
    }
}

fn rules_with_included(set: &Set, included: &Variant) -> TokenStream {
    let other = as_set(included);
    let fallback = match &set.fallback {
        Some(own) => option(Some(own.table())),
        None => quote!(#other::FALLBACK),
    };
    let count = quote!(__p::merged_len(#other::TABLES, __OWN));
    quote! {
        const __TABLES: &[&__p::Table] = &__p::merged::<{ #count }>(#other::TABLES, __OWN, __p::NO_TABLE);
        const __FALLBACK: __p::Option<&__p::Table> = #fallback;
        const __CARRIER: __p::Option<__p::u8> = #other::CARRIER;
        const __ACCEPTS_BARE: __p::bool = #other::ACCEPTS_BARE;
    }
}

/// What has the constants of the included set.
fn as_set(included: &Variant) -> TokenStream {
    let ty = static_type(&included.ty);
    quote!(<#ty as __p::MessageSet>)
}

fn asserts(set: &Set) -> TokenStream {
    let mut asserts = TokenStream::new();
    let mut displacements = TokenStream::new();
    let mut assert = |at: &Ident, condition: TokenStream, message: &str| {
        asserts.extend(compile_time_assert(at.span(), &condition, message));
    };
    let other = set.included.as_ref().map(as_set);
    for (index, Variant { name, replaces, .. }) in set.variants.iter().enumerate() {
        let clash =
            format!("`{name}` has the same type octet as an earlier variant; change one `type`");
        assert(name, quote!(__p::is_unique(__OWN, #index)), &clash);
        let range =
            format!("`{name}` has a range of type octets; mark it `#[message_set(fallback)]`");
        assert(name, quote!(__OWN[#index].last_code.is_none()), &range);
        let lone = format!(
            "`{name}` nests a message outside any set with `long_unknown_ies`, whose unknown IEs \
             would be misread; nest a set with that key"
        );
        if let Some(long_unknown_ies) = set.long_unknown_ies() {
            assert(
                name,
                quote!(!#long_unknown_ies || !__p::nests_a_lone_message(__OWN[#index].rows)),
                &lone,
            );
        }
        match (&other, replaces) {
            (Some(other), None) => {
                let effect = quote!(__p::displacement(#other::TABLES, __OWN[#index]));
                displacements.extend(report_displacement(name, &effect));
            }
            (Some(other), Some(key)) => assert(
                key,
                quote!(__p::with_code(#other::TABLES, __OWN[#index].code).is_some()),
                "no included message has this type octet; correct its `type`, or remove this",
            ),
            (None, _) => {}
        }
    }
    if let Some(fallback) = &set.fallback {
        let table = fallback.table();
        let message = "a fallback takes a range of type octets; give its message one, as in `type = 0x40..=0xff`";
        assert(&fallback.name, quote!(#table.last_code.is_some()), message);
        if let Some(other) = &other {
            let message = "the included set has a fallback already; remove this one";
            assert(&fallback.name, quote!(#other::FALLBACK.is_none()), message);
        }
    }
    quote!(#asserts #displacements)
}

/// An error or a warning at the variant `name`, as the constant `Displacement` in `effect` decides.
fn report_displacement(name: &Ident, effect: &TokenStream) -> TokenStream {
    let of_another = compile_time_assert(
        name.span(),
        &quote!(!::core::matches!(__EFFECT, __p::Displacement::OfAnother)),
        &format!(
            "`{name}` has the type octet of an included message; change its `type`, or mark it \
             `#[message_set(replaces)]`"
        ),
    );
    // The compiler drops the warning unless the whole path has the user's span.
    let hides = quote!(::core::matches!(__EFFECT, __p::Displacement::Hides));
    let warning = quote_spanned!(name.span()=> __p::Hides::<{ #hides }>::an_included_message());
    quote! {
        const _: () = {
            const __EFFECT: __p::Displacement = #effect;
            #of_another
            #warning
        };
    }
}
