//! The names and the summary that a table takes from the user's declaration.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Attribute, Expr, Lit, Member};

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
