//! The `key` and `key = value` entries of an attribute.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitInt, LitStr, Path, Token};

use crate::errors::Errors;

struct Entry {
    key: Ident,
    value: Option<TokenStream>,
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let key = Ident::parse_any(input)?;
        if input.parse::<Option<Token![=]>>()?.is_none() {
            return Ok(Self { key, value: None });
        }
        let mut value = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            value.extend([input.parse::<TokenTree>()?]);
        }
        Ok(Self { key, value: Some(value).filter(|value| !value.is_empty()) })
    }
}

/// The entries of every attribute of one name on one item, each known and given once.
pub(crate) struct Keys<'e> {
    entries: Vec<Entry>,
    errors: &'e Errors,
}

impl<'e> Keys<'e> {
    pub(crate) fn parse(
        attrs: &[Attribute],
        name: &str,
        allowed: &[&str],
        errors: &'e Errors,
    ) -> Self {
        let mut keys = Self { entries: Vec::new(), errors };
        for attr in attrs.iter().filter(|attr| attr.path().is_ident(name)) {
            match attr.parse_args_with(Punctuated::<Entry, Token![,]>::parse_terminated) {
                Ok(entries) => entries.into_iter().for_each(|entry| keys.add(entry, allowed)),
                Err(_) => errors.at(attr, format!("write this as `#[{name}(key = value, key)]`")),
            }
        }
        keys
    }

    /// Whether an attribute has this key. It reports nothing.
    pub(crate) fn has(attrs: &[Attribute], name: &str, key: &str) -> bool {
        Keys::parse(attrs, name, &[key], &Errors::default()).key(key).is_some()
    }

    fn add(&mut self, entry: Entry, allowed: &[&str]) {
        let key = entry.key.to_string();
        if !allowed.contains(&key.as_str()) {
            let fix = match allowed {
                [] => "remove it: there are no keys here".to_owned(),
                _ => format!("the keys here are `{}`", allowed.join("`, `")),
            };
            self.errors.at(&entry.key, format!("unknown key `{key}`; {fix}"));
        } else if self.key(&key).is_some() {
            self.errors.at(&entry.key, format!("`{key}` is given twice; remove one"));
        } else {
            self.entries.push(entry);
        }
    }

    fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// The key as written, if it is there.
    pub(crate) fn key(&self, key: &str) -> Option<&Ident> {
        self.entry(key).map(|entry| &entry.key)
    }

    /// A key that takes no value.
    pub(crate) fn flag(&self, key: &str) -> Option<Ident> {
        let entry = self.entry(key)?;
        if let Some(value) = &entry.value {
            self.errors.at(value, format!("`{key}` takes no value; write just `{key}`"));
        }
        Some(entry.key.clone())
    }

    /// A key's value. `expected` says what `parser` accepts.
    pub(crate) fn value<T>(
        &self,
        key: &str,
        expected: &str,
        parser: impl FnOnce(ParseStream<'_>) -> syn::Result<Option<T>>,
    ) -> Option<Located<T>> {
        let entry = self.entry(key)?;
        let message = format!("`{key}` must be {expected}");
        let Some(tokens) = entry.value.clone() else {
            return self.errors.fail(&entry.key, message);
        };
        match parser.parse2(tokens.clone()) {
            Ok(Some(value)) => Some(Located { value, tokens }),
            _ => self.errors.fail(tokens, message),
        }
    }

    /// A string key's value, as `interpret` reads it.
    pub(crate) fn string<T>(
        &self,
        key: &str,
        expected: &str,
        interpret: fn(&str) -> Option<T>,
    ) -> Option<Located<T>> {
        self.value(key, expected, |input| Ok(interpret(&input.parse::<LitStr>()?.value())))
    }

    pub(crate) fn text(&self, key: &str) -> Option<String> {
        self.string(key, "a string", |text| Some(text.to_owned())).map(|text| text.value)
    }

    pub(crate) fn path(&self, key: &str) -> Option<Path> {
        let expected = format!("a path without quotes, as in `{key} = my::item`");
        self.value(key, &expected, |input| input.parse().map(Some)).map(|path| path.value)
    }
}

/// A value, and the tokens to point at if it turns out to be a mistake.
pub(crate) struct Located<T> {
    pub(crate) value: T,
    pub(crate) tokens: TokenStream,
}

pub(crate) fn octet(input: ParseStream<'_>) -> syn::Result<u8> {
    input.parse::<LitInt>()?.base10_parse()
}
