//! Questions about the user's tokens, and small pieces of output.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, GenericArgument, Lit, Member, PathArguments, PathSegment, Type};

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

/// The type's name without its path and generics.
pub(crate) fn type_name(ty: &Type) -> String {
    match last_segment(ty) {
        Some(segment) => segment.ident.unraw().to_string(),
        None => ty.to_token_stream().to_string().replace(" ;", ";"),
    }
}

/// The type with every lifetime `'static`, for use in constants outside an impl.
pub(crate) fn static_type(ty: impl ToTokens) -> TokenStream {
    let mut after_tick = false;
    let replace = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, name) => Ident::new("static", name.span()).into(),
            (false, TokenTree::Group(group)) => {
                let mut replaced = Group::new(group.delimiter(), static_type(group.stream()));
                replaced.set_span(group.span());
                TokenTree::from(replaced)
            }
            (false, other) => other,
        }
    };
    ty.into_token_stream().into_iter().map(replace).collect()
}

/// Whether the type names a lifetime other than `'static`.
pub(crate) fn borrows(ty: &Type) -> bool {
    static_type(ty).to_string()
        != ty.to_token_stream().into_iter().collect::<TokenStream>().to_string()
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

/// A check that needs types or constants, and so is left to the compiler. It fails at `span`.
pub(crate) fn compile_time_assert(
    span: Span,
    condition: &TokenStream,
    message: &str,
) -> TokenStream {
    quote_spanned!(span=> const _: () = ::core::assert!(#condition, #message);)
}
