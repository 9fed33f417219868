//! `#[derive(MessageSet)]`.

mod ast;
mod expand;
mod tables;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use crate::errors::Errors;

pub(crate) fn derive(input: &DeriveInput, errors: &Errors) -> Option<TokenStream> {
    ast::Set::parse(input, errors).map(|set| expand::expand(&set, errors))
}
