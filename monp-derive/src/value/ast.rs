//! The fields of a structure, with neighbouring bit fields gathered into whole octets.

use syn::{Fields, LitInt, Member, Type};

use super::branching::{self, Occurs};
use crate::columns::{Format, Length};
use crate::errors::Errors;
use crate::item::wire_fields;
use crate::keys::{Keys, Located};
use crate::row::{Presence, Row, can_be_a_value};
use crate::syntax::is_named;

const KEYS: &[&str] = &["bits", "spare_before", "spare_after", "format", "length"];

pub(super) enum Part {
    /// A field whose own type says where it ends.
    Plain(Row),
    /// A field with length octets or a stated length.
    Framed(Row),
    /// A field that need not be there exactly once. Its row is that of one value.
    Branching { row: Row, is_framed: bool, occurs: Occurs },
    /// Bit fields that fill 1 to 8 octets.
    Bits(Vec<BitField>),
}

pub(super) struct BitField {
    pub(super) member: Member,
    pub(super) ty: Type,
    pub(super) spare_before: u32,
    pub(super) bits: Located<u32>,
    pub(super) spare_after: u32,
}

/// The bits that these fields and their spare bits take.
pub(super) fn width(fields: &[BitField]) -> u32 {
    fields.iter().map(|field| field.spare_before + field.bits.value + field.spare_after).sum()
}

/// Whose fields they are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Struct,
    /// They follow a tag, so they are whole octets, and a `match` binds them.
    Variant,
}

pub(super) fn parts(fields: &Fields, shape: Shape, errors: &Errors) -> Vec<Part> {
    let before = errors.count();
    let mut parts = Vec::new();
    let mut follows_optional = false;
    for (index, (field, member)) in wire_fields(fields).enumerate() {
        let part = part(fields, index, field, member, errors);
        let is_optional = matches!(part, Some(Part::Branching { occurs: Occurs::Optional, .. }));
        if follows_optional && part.is_some() && !is_optional {
            let fix = "make it `optional` too, or move it above them";
            errors.at(
                &field.ty,
                format!("only `optional` fields can follow an `optional` one; {fix}"),
            );
        }
        follows_optional = is_optional;
        match (parts.last_mut(), part) {
            (Some(Part::Bits(open)), Some(Part::Bits(next))) if !width(open).is_multiple_of(8) => {
                open.extend(next)
            }
            (_, part) => parts.extend(part),
        }
    }
    // A field that was refused leaves a gap, which is not a second mistake.
    let is_half_octet =
        shape == Shape::Struct && matches!(&parts[..], [Part::Bits(group)] if width(group) == 4);
    if errors.count() == before && !is_half_octet {
        parts.iter().for_each(|part| check_width(part, errors));
    }
    parts
}

fn check_width(part: &Part, errors: &Errors) {
    let Part::Bits(group) = part else { return };
    let width = width(group);
    let last = group.last().map(|field| &field.bits.tokens);
    if !width.is_multiple_of(8) {
        let missing = 8 - width % 8;
        let fix =
            format!("add {missing} more, as `spare_before` or `spare_after` if they are spare");
        errors.at(
            last,
            format!("these bit fields take {width} bits, which is not whole octets; {fix}"),
        );
    } else if width > u64::BITS {
        errors.at(last, "bit fields must reach the end of an octet within 64 bits; split one");
    }
}

fn part(
    fields: &Fields,
    index: usize,
    field: &syn::Field,
    member: Member,
    errors: &Errors,
) -> Option<Part> {
    let before = errors.count();
    let keys = Keys::parse(&field.attrs, "ie", &[KEYS, &branching::KEYS].concat(), errors);
    let ty = field.ty.clone();
    let branching_key = branching::KEYS.iter().find_map(|key| keys.key(key));
    if keys.key("bits").is_some() {
        if let Some(key) = branching_key {
            let fix = format!(
                "move the bit fields of its octet into a struct, and give that field `{key}`"
            );
            return errors.fail(key, format!("a bit field is always there once; {fix}"));
        }
        for key in ["format", "length"].iter().filter_map(|key| keys.key(key)) {
            errors.at(key, format!("`bits` already sizes this field; remove `{key}`"));
        }
        let spare = |key| bit_count(&keys, key).map_or(0, |count| count.value);
        let spare_before = spare("spare_before");
        let spare_after = spare("spare_after");
        let bits = bit_count(&keys, "bits")?;
        return Some(Part::Bits(vec![BitField { member, ty, spare_before, bits, spare_after }]));
    }

    for key in ["spare_before", "spare_after"].iter().filter_map(|key| keys.key(key)) {
        errors.at(key, "spare bits go beside a bit field; add `bits = ..`");
    }
    let (occurs, ty) = match branching::parse(&keys, fields, index, &ty, errors) {
        Some((occurs, item)) => (Some(occurs), item),
        None if branching_key.is_some() => return None,
        None => (None, ty),
    };
    if is_named(&ty, "Option") {
        let message = match occurs {
            None => {
                "say when this field is there; add `present_if = flag`, or `optional` if the IE may end before it"
            }
            Some(_) => "this `Option` has no rule of its own; remove it, or move it into a struct",
        };
        errors.at(&ty, message);
    }
    can_be_a_value(&ty, errors);
    let stated = Format::from_keys(&keys);
    let length = Length::from_keys(&keys);
    let format = stated.as_ref().map_or(Format::V, |format| format.value);
    if let Some(stated) = stated
        && format.has_iei()
    {
        errors.at(stated.tokens, r#"a field of a structure has no IEI; use "V", "LV" or "LV-E""#);
    }
    match &length {
        Some(Located { value: Length::Half, tokens }) => {
            errors.at(tokens, "inside a structure, write `bits = 4`")
        }
        Some(length) => length.check(format, None, errors),
        None => {}
    }
    let is_framed = format != Format::V || length.is_some();
    let presence = match occurs {
        Some(Occurs::If { .. }) => Presence::Conditional,
        Some(Occurs::Optional) => Presence::Optional,
        Some(Occurs::Counted { .. }) | None => Presence::Mandatory,
    };
    let row = Row {
        member,
        name: None,
        ty,
        format,
        iei: None,
        length,
        presence,
        repeated: matches!(occurs, Some(Occurs::Counted { .. })),
        with: None,
        is_faulty: false,
    };
    (errors.count() == before).then(|| match occurs {
        Some(occurs) => Part::Branching { row, is_framed, occurs },
        None if is_framed => Part::Framed(row),
        None => Part::Plain(row),
    })
}

pub(super) fn bit_count(keys: &Keys<'_>, key: &str) -> Option<Located<u32>> {
    keys.value(key, "a number from 1 to 64", |input| {
        let bits: u32 = input.parse::<LitInt>()?.base10_parse()?;
        Ok((1..=u64::BITS).contains(&bits).then_some(bits))
    })
}
