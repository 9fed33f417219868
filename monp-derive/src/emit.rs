//! Small pieces of output: options, and the errors and warnings that are left to the compiler.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Path;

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

/// A [`compile_time_assert`] as an expression, for a constant that depends on generics.
pub(crate) fn const_assert(span: Span, condition: &TokenStream, message: &str) -> TokenStream {
    // A type's name can have braces, which a format string would read.
    let message = message.replace('{', "{{").replace('}', "}}");
    quote_spanned!(span=> ::core::assert!(#condition, #message))
}

/// The items of a serde form, or an error at `key` if monp-core lacks its feature `serde`.
pub(crate) fn needing_serde(key: &Ident, items: &TokenStream) -> TokenStream {
    let no_feature = quote_spanned! {key.span()=>
        ::core::compile_error!("`serde` needs the feature of that name; turn it on for monp-core");
    };
    quote! {
        __p::if_serde! {
            @else #no_feature

            use __p::forms::Fallback as _;

            #items
        }
    }
}
