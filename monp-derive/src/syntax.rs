//! Questions about the user's tokens, and small pieces of output.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, GenericArgument, Lit, Member, Path, PathArguments, PathSegment, Type};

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
    for wrapper in ["CountedList", "List", "Nested", "Open"] {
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

/// Swaps identifiers at any depth. `replace` is also told whether one names a lifetime.
pub(crate) fn replace_idents(
    tokens: TokenStream,
    replace: &dyn Fn(&Ident, bool) -> Option<Ident>,
) -> TokenStream {
    let mut after_tick = false;
    let replace_token = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (is_lifetime, TokenTree::Ident(ident)) => {
                replace(&ident, is_lifetime).unwrap_or(ident).into()
            }
            (_, TokenTree::Group(group)) => {
                let inside = replace_idents(group.stream(), replace);
                let mut replaced = Group::new(group.delimiter(), inside);
                replaced.set_span(group.span());
                TokenTree::from(replaced)
            }
            (_, other) => other,
        }
    };
    tokens.into_iter().map(replace_token).collect()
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
    static_type(ty).to_string()
        != ty.to_token_stream().into_iter().collect::<TokenStream>().to_string()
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

pub(crate) fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

/// The same rule as serde's `rename_all = "snake_case"`, so that tables and JSON agree.
pub(crate) fn snake_case(name: &Ident) -> String {
    let mut snake = String::new();
    for c in name.unraw().to_string().chars() {
        if c.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(c.to_ascii_lowercase());
    }
    snake
}

/// The name as the standard would write it. An acronym stays one word.
pub(crate) fn capitals(name: &Ident) -> String {
    let letters: Vec<char> = name.unraw().to_string().chars().collect();
    let mut words = String::new();
    let mut word_has_lower_case = false;
    for (index, &c) in letters.iter().enumerate() {
        let begins_a_word = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let is_inside = !words.is_empty() && !words.ends_with(' ');
        if is_inside && (c == '_' || (c.is_uppercase() && (word_has_lower_case || begins_a_word))) {
            words.push(' ');
            word_has_lower_case = false;
        }
        word_has_lower_case |= c.is_lowercase();
        words.extend(c.to_uppercase().filter(|&c| c != '_'));
    }
    words
}

/// The first paragraph of the doc comment.
pub(crate) fn summary(attrs: &[Attribute]) -> String {
    let docs = attrs.iter().filter(|attr| attr.path().is_ident("doc"));
    let lines = docs.filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Str(line) => Some(line.value().trim().to_owned()),
            _ => None,
        },
        _ => None,
    });
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(crate) fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(__p::None), |value| quote!(__p::Some(#value)))
}

/// A function's path as the attribute has it, for a snapshot.
pub(crate) fn path_text(path: Option<&Path>) -> TokenStream {
    option(path.map(|path| path.to_token_stream().to_string().replace(char::is_whitespace, "")))
}

/// A check that needs types or constants, and so is left to the compiler. It fails at `span`.
pub(crate) fn compile_time_assert(
    span: Span,
    condition: &TokenStream,
    message: &str,
) -> TokenStream {
    let assert = const_assert(span, condition, message);
    quote_spanned!(span=> const _: () = #assert;)
}

/// A warning at `span`. A macro can give one only as the use of something deprecated, here called `name`.
pub(crate) fn warning(span: Span, name: &str, message: &str) -> TokenStream {
    let declared = Ident::new(name, Span::call_site());
    let used = Ident::new(name, span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            struct #declared;
            let _ = #used;
        };
    }
}

/// The same as an expression, for a constant that depends on generics.
pub(crate) fn const_assert(span: Span, condition: &TokenStream, message: &str) -> TokenStream {
    // A type's name can have braces, which a format string would read.
    let message = message.replace('{', "{{").replace('}', "}}");
    quote_spanned!(span=> ::core::assert!(#condition, #message))
}
