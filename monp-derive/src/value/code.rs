use proc_macro2::TokenStream;

/// The pieces of an `IeValue` impl that depend on the type's shape.
pub(super) struct Code {
    /// Items that the other pieces use.
    pub(super) support: TokenStream,
    pub(super) length: TokenStream,
    pub(super) kind: TokenStream,
    /// The row of a newtype's field.
    pub(super) inner: Option<TokenStream>,
    pub(super) takes_the_rest: TokenStream,
    pub(super) may_grow: bool,
    pub(super) is_text: TokenStream,
    pub(super) uses_high_half: TokenStream,
    /// An expression of type `Self`.
    pub(super) read: TokenStream,
    pub(super) encoded_len: TokenStream,
    /// Statements that return early on a fault.
    pub(super) check: TokenStream,
    pub(super) write: TokenStream,
    pub(super) describe: TokenStream,
    pub(super) share: TokenStream,
}
