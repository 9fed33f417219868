use std::cell::RefCell;
use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Collects mistakes, so that one build shows them all.
#[derive(Default)]
pub(crate) struct Errors(RefCell<Vec<syn::Error>>);

impl Errors {
    pub(crate) fn at(&self, tokens: impl ToTokens, message: impl Display) {
        self.0.borrow_mut().push(syn::Error::new_spanned(tokens, message));
    }

    /// Reports a mistake, in a function that then has nothing to return.
    pub(crate) fn fail<T>(&self, tokens: impl ToTokens, message: impl Display) -> Option<T> {
        self.at(tokens, message);
        None
    }

    pub(crate) fn count(&self) -> usize {
        self.0.borrow().len()
    }

    /// A function body. After a mistake it is a placeholder, so that the impl still exists and its
    /// users add no errors of their own.
    pub(crate) fn body(&self, real: impl FnOnce() -> TokenStream) -> TokenStream {
        if self.count() == 0 { real() } else { quote!(::core::unreachable!()) }
    }

    pub(crate) fn into_tokens(self) -> impl Iterator<Item = TokenStream> {
        self.0.into_inner().into_iter().map(syn::Error::into_compile_error)
    }
}
