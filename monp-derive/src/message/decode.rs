//! The body of a message's walk.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::ast::{Base, Message};
use super::field::{Field, Holder};
use crate::item::construct;
use crate::row::Presence;

fn local(index: usize) -> Ident {
    format_ident!("__field{index}")
}

pub(super) fn walk(message: &Message<'_>) -> TokenStream {
    let fields = &message.fields;
    let has_rules = message.check.is_some() || fields.iter().any(|field| field.condition.is_some());
    let offsets_kept = if has_rules { quote!({ __ROWS.len() }) } else { quote!(0) };
    let imperative = imperative_part(fields);
    let tagged = tagged_part(message);
    let base = message.base.as_ref().map(|_| quote!(__base));
    let values = message
        .indexed()
        .enumerate()
        .filter_map(|(position, (index, field))| final_value(field, &index, &local(position)));
    let construct = construct(message.declared, base.into_iter().chain(values));
    let conditions = message.indexed().filter_map(|(index, field)| {
        let condition = field.condition.as_ref()?;
        let present = field.is_present(&quote!(__message));
        Some(quote!(__walk.condition(#index, #condition(&__message), #present)?;))
    });
    let check = message.check.iter();
    quote! {
        let __walk = &mut __p::Walk::<__O, #offsets_kept>::begin(__TABLE, __input, __observer)?;
        #imperative
        #tagged
        let __message = #construct;
        #(#conditions)*
        #(__walk.check(&__message, #check)?;)*
        __p::Ok(__wrap(__message))
    }
}

/// A call of the walk's `step` for this field.
fn read_field(field: &Field, step: &str, arguments: &TokenStream) -> TokenStream {
    if field.row.with.is_none() {
        // All the rows of one type share this function, which keeps a debug build small.
        let step = field.row.function(step);
        return quote!(#step(__walk, #arguments));
    }
    let step = format_ident!("{step}");
    let read = field.row.function("read");
    let describe = field.row.describe();
    quote!(__walk.#step(#arguments, #[inline(always)] |__reader, __row| #read(__reader, __row), #describe))
}

fn imperative_part(fields: &[Field]) -> TokenStream {
    let mut steps = TokenStream::new();
    let mut untagged = fields.iter().enumerate().filter(|(_, field)| field.row.iei.is_none());
    while let Some((index, field)) = untagged.next() {
        let value = local(index);
        steps.extend(if field.row.is_half_of_a_pair() {
            let high = untagged.next().map(|(index, _)| local(index));
            let low_type = type_of_half(Some(field));
            let high_type = type_of_half(fields.get(index + 1));
            quote!(let (#value, #high) = __walk.halves::<#low_type, #high_type>(#index)?;)
        } else {
            let read = read_field(field, "ie", &quote!(#index));
            quote!(let #value = #read?;)
        });
    }
    steps
}

/// A spare half has no field from which its type could be inferred.
fn type_of_half(field: Option<&Field>) -> TokenStream {
    match field {
        Some(Field { holder: Holder::Nothing, .. }) => quote!(__p::Spare),
        _ => quote!(_),
    }
}

fn tagged_part(message: &Message<'_>) -> TokenStream {
    let mut slots = TokenStream::new();
    let mut arms = TokenStream::new();
    for (position, (index, field)) in message.indexed().enumerate() {
        let Some(iei) = &field.row.iei else { continue };
        let (first, last) = iei.value.octets().into_inner();
        let slot = local(position);
        let step = if field.holder == Holder::Vec {
            slots.extend(quote!(let mut #slot = __p::Vec::new();));
            let read = read_field(field, "ie", &index);
            quote!(#read.map(|__value| #slot.push(__value)))
        } else {
            slots.extend(quote!(let mut #slot = __p::None;));
            read_field(field, "once", &quote!(#index, &mut #slot))
        };
        let step = if message.base.is_some() { quote!(__p::Some(#step)) } else { step };
        arms.extend(quote!(#first..=#last => #step,));
    }
    if let Some(Base { ty, .. }) = &message.base {
        return quote! {
            #slots
            let __base = __walk.base::<#ty>(|__walk, __iei| match __iei { #arms _ => __p::None })?;
        };
    }
    quote! {
        #slots
        while let __p::Some(__iei) = __walk.next_iei() {
            if let __p::Err(__fault) = match __iei { #arms _ => __walk.skip_unknown() } {
                __walk.excuse(__fault)?;
            }
        }
    }
}

/// What the struct gets for a field, whose row has this `index` and was read into `slot`.
fn final_value(field: &Field, index: &TokenStream, slot: &Ident) -> Option<TokenStream> {
    Some(match field.holder {
        Holder::Nothing => return None,
        Holder::Plain if field.row.iei.is_some() => quote!(__walk.require(#index, #slot)?),
        Holder::Bool if field.row.presence == Presence::Mandatory => {
            quote!(__walk.require(#index, #slot).map(|()| true)?)
        }
        Holder::Bool => quote!(#slot.is_some()),
        Holder::Plain | Holder::Option | Holder::Vec => quote!(#slot),
    })
}
