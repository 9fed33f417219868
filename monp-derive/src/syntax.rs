//! Questions about the user's types, and their lifetimes.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{DeriveInput, GenericArgument, PathArguments, PathSegment, Type};

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        // `macro_rules!` wraps a `$ty` in an invisible group.
        Type::Group(group) => last_segment(&group.elem),
        Type::Paren(paren) => last_segment(&paren.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

pub(crate) fn is_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|segment| segment.ident == name)
}

/// The `T` of `wrapper<T>`.
pub(crate) fn inner_type<'t>(ty: &'t Type, wrapper: &str) -> Option<&'t Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper)?;
    match &segment.arguments {
        PathArguments::AngleBracketed(generics) => match generics.args.first()? {
            GenericArgument::Type(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    }
}

/// The type's name without its path and generics. The name of a wrapper alone would say too little.
pub(crate) fn type_name(ty: &Type) -> String {
    for wrapper in ["CountedList", "List", "Nested", "Open", "OpenWide"] {
        if let Some(inner) = inner_type(ty, wrapper) {
            return format!("{wrapper}<{}>", type_name(inner));
        }
    }
    match last_segment(ty) {
        Some(segment) => segment.ident.unraw().to_string(),
        None => ty.to_token_stream().to_string().replace(" ;", ";"),
    }
}

/// The type with every lifetime `'static`, for use in constants outside an impl.
pub(crate) fn static_type(ty: impl ToTokens) -> TokenStream {
    with_lifetime(ty, "static")
}

/// The type with every lifetime `'name`.
pub(crate) fn with_lifetime(ty: impl ToTokens, name: &str) -> TokenStream {
    replace_idents(ty.into_token_stream(), &|ident, is_lifetime| {
        is_lifetime.then(|| Ident::new(name, ident.span()))
    })
}

/// The input with its name for each `Self`, which means nothing in a constant outside an impl.
pub(crate) fn without_self(input: &DeriveInput) -> DeriveInput {
    if !mentions(input.to_token_stream(), "Self") {
        return input.clone();
    }
    let named = replace_idents(input.to_token_stream(), &|ident, _| {
        let mut name = input.ident.clone();
        name.set_span(name.span().located_at(ident.span()));
        (ident == "Self").then_some(name)
    });
    syn::parse2(named).unwrap_or_else(|_| input.clone())
}

/// Swaps identifiers at any depth. `replace` is also told whether one names a lifetime.
fn replace_idents(
    tokens: TokenStream,
    replace: &dyn Fn(&Ident, bool) -> Option<Ident>,
) -> TokenStream {
    let mut replaced = TokenStream::new();
    let mut follows_a_tick = false;
    for token in tokens {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        let token = match token {
            TokenTree::Ident(ident) => replace(&ident, follows_a_tick).unwrap_or(ident).into(),
            TokenTree::Group(group) => {
                let inside = replace_idents(group.stream(), replace);
                let mut new_group = Group::new(group.delimiter(), inside);
                new_group.set_span(group.span());
                new_group.into()
            }
            other => other,
        };
        replaced.extend([token]);
        follows_a_tick = is_tick;
    }
    replaced
}

/// Whether `word` is among the tokens, at any depth.
pub(crate) fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        _ => false,
    })
}

/// Whether the type names a lifetime other than `'static`.
pub(crate) fn borrows(ty: &Type) -> bool {
    // Tokens are spaced alike only if both sides were taken apart and put together again.
    let unchanged: TokenStream = ty.to_token_stream().into_iter().collect();
    static_type(ty).to_string() != unchanged.to_string()
}

/// Whether the type is like `GroupId<'static>`.
pub(crate) fn borrows_for_ever(ty: &Type) -> bool {
    let Some(PathArguments::AngleBracketed(generics)) =
        last_segment(ty).map(|segment| &segment.arguments)
    else {
        return false;
    };
    generics.args.iter().any(|argument| match argument {
        GenericArgument::Lifetime(lifetime) => lifetime.ident == "static",
        GenericArgument::Type(inner) => borrows_for_ever(inner),
        _ => false,
    })
}
