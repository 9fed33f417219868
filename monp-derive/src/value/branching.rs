//! The keys that say how often a field of a structure is there (TS 24.379 I.2.2.5 d, e and f).

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Fields, Lit, LitInt, Member, Path, Token, Type, bracketed};

use crate::emit::const_assert;
use crate::errors::Errors;
use crate::item::wire_fields;
use crate::keys::{Keys, Located};
use crate::labels::member_name;
use crate::syntax::{inner_type, is_named, static_type};

pub(super) const KEYS: [&str; 3] = ["present_if", "count", "optional"];

pub(super) enum Occurs {
    /// Without values, the decider is a flag.
    If {
        decider: Decider,
        values: Option<Vec<Value>>,
    },
    Counted {
        decider: Decider,
        plus: u64,
    },
    Optional,
}

/// The earlier field that a key names.
pub(super) struct Decider {
    pub(super) member: Member,
    /// Its place among the fields on the wire.
    pub(super) index: usize,
    ty: Box<Type>,
    /// The key's value.
    tokens: TokenStream,
}

pub(super) enum Value {
    Number(u64),
    /// A variant, a constant, `true` or `false`.
    Named(TokenStream),
}

/// The rule of field number `index`, and the type of one of its values. None without such a key.
pub(super) fn parse(
    keys: &Keys<'_>,
    fields: &Fields,
    index: usize,
    ty: &Type,
    errors: &Errors,
) -> Option<(Occurs, Type)> {
    let mut given = KEYS.iter().filter_map(|key| keys.key(key));
    let key = given.next()?;
    if let Some(second) = given.next() {
        let fix = "keep one here, and move the other to a field of a nested struct";
        return errors.fail(second, format!("a field cannot have `{key}` and `{second}`; {fix}"));
    }
    let holder = if key == "count" { "Vec" } else { "Option" };
    let Some(item) = inner_type(ty, holder) else {
        return errors.fail(ty, format!("with `{key}`, write this type as `{holder}<T>`"));
    };
    let occurs = if key == "count" {
        let expected = "an earlier field, as in `count = items` or `count = more_items + 1`";
        let Located { value: (member, plus), tokens } = keys.value("count", expected, count)?;
        Occurs::Counted { decider: Decider::find(member, tokens, fields, index, errors)?, plus }
    } else if key == "present_if" {
        let expected = "`flag`, `field == VALUE` or `field in [VALUE, VALUE]`, without quotes";
        let Located { value: (member, values), tokens } =
            keys.value("present_if", expected, test)?;
        Occurs::If { decider: Decider::find(member, tokens, fields, index, errors)?, values }
    } else {
        keys.flag("optional");
        Occurs::Optional
    };
    Some((occurs, item.clone()))
}

fn count(input: ParseStream<'_>) -> syn::Result<Option<(Member, u64)>> {
    let member = input.parse()?;
    let plus = match input.parse::<Option<Token![+]>>()? {
        Some(_) => input.parse::<LitInt>()?.base10_parse::<u8>()?,
        None => 0,
    };
    Ok(Some((member, plus.into())))
}

type Test = (Member, Option<Vec<Value>>);

fn test(input: ParseStream<'_>) -> syn::Result<Option<Test>> {
    let member = input.parse()?;
    if input.is_empty() {
        return Ok(Some((member, None)));
    }
    if input.parse::<Option<Token![==]>>()?.is_some() {
        return Ok(Some((member, Some(vec![value(input)?]))));
    }
    input.parse::<Token![in]>()?;
    let list;
    bracketed!(list in input);
    let values: Vec<_> = list.parse_terminated(value, Token![,])?.into_iter().collect();
    Ok((!values.is_empty()).then_some((member, Some(values))))
}

fn value(input: ParseStream<'_>) -> syn::Result<Value> {
    if !input.peek(Lit) {
        return Ok(Value::Named(input.parse::<Path>()?.into_token_stream()));
    }
    match input.parse()? {
        Lit::Int(number) => number.base10_parse().map(Value::Number),
        Lit::Bool(flag) => Ok(Value::Named(flag.into_token_stream())),
        _ => Err(input.error("not a value")),
    }
}

impl Decider {
    fn find(
        member: Member,
        tokens: TokenStream,
        fields: &Fields,
        before: usize,
        errors: &Errors,
    ) -> Option<Self> {
        let name = member_name(&member);
        let found =
            wire_fields(fields).enumerate().find(|(_, (_, other))| member_name(other) == name);
        let mistake = match found {
            None => {
                format!("there is no field `{name}` here; name an earlier field of this struct")
            }
            Some((index, _)) if index == before => {
                "a field cannot depend on itself; name an earlier field".to_owned()
            }
            Some((index, _)) if index > before => {
                format!("`{name}` is read after this field; move `{name}` above it")
            }
            Some((_, (field, _))) if is_named(&field.ty, "Option") => format!(
                "`{name}` may be absent; move it and this field into a struct, and make that the `Option`"
            ),
            Some((index, (field, member))) => {
                return Some(Self { member, index, ty: Box::new(field.ty.clone()), tokens });
            }
        };
        errors.fail(tokens, mistake)
    }

    /// The path of its kind and its number. Every use has one span, so a wrong type is one error.
    pub(super) fn items(&self) -> TokenStream {
        let ty = &self.ty;
        quote_spanned!(ty.span()=> <#ty as __p::Decider>)
    }

    fn number_of(&self, value: &Value) -> TokenStream {
        let open = ["Open", "OpenWide"].iter().find_map(|open| inner_type(&self.ty, open));
        let ty = static_type(open.unwrap_or(&self.ty));
        match value {
            Value::Number(number) => quote!(#number),
            Value::Named(value) => quote!({ let __value: #ty = #value; __value as __p::u64 }),
        }
    }
}

impl Occurs {
    pub(super) fn decider(&self) -> Option<&Decider> {
        match self {
            Self::If { decider, .. } | Self::Counted { decider, .. } => Some(decider),
            Self::Optional => None,
        }
    }

    /// The constant for the table.
    pub(super) fn metadata(&self) -> TokenStream {
        let field = self.decider().map(|decider| member_name(&decider.member));
        match self {
            Self::If { values: None, .. } => {
                quote!(__p::Occurs::If { field: #field, values: &[1] })
            }
            Self::If { decider, values: Some(values) } => {
                let values = values.iter().map(|value| decider.number_of(value));
                quote!(__p::Occurs::If { field: #field, values: const { &[#(#values),*] } })
            }
            Self::Counted { plus, .. } => {
                quote!(__p::Occurs::Counted { field: #field, plus: #plus })
            }
            Self::Optional => quote!(__p::Occurs::IfOctetsAreLeft),
        }
    }

    /// Asserts that the decider's type suits the key of `row`, which is in `table`.
    pub(super) fn assert_decider(
        &self,
        table: &TokenStream,
        row: &TokenStream,
    ) -> Option<TokenStream> {
        let decider = self.decider()?;
        let name = member_name(&decider.member);
        let items = static_type(decider.items());
        let (condition, message) = match self {
            Self::If { values: None, .. } => (
                quote!(::core::matches!(#items::KIND, __p::Kind::Flag)),
                format!(
                    "`{name}` is no `bool`; write `{name} == VALUE` or `{name} in [VALUE, VALUE]`"
                ),
            ),
            Self::If { .. } => (
                quote!(__p::can_have_the_values(#items::KIND, #table, &#row)),
                format!(
                    "`{name}` is signed, or can never have one of these values; correct its type or the values"
                ),
            ),
            _ => (
                quote!(::core::matches!(#items::KIND, __p::Kind::Uint)),
                format!("`{name}` cannot be a count; make it an unsigned integer"),
            ),
        };
        Some(const_assert(decider.tokens.span(), &condition, &message))
    }
}
