//! A newtype, or a struct whose fields follow one another.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Fields, Member};

use super::ast::{BitField, Part, width};
use super::code::Code;
use crate::columns::Format;
use crate::item::{Item, construct};
use crate::row::Row;
use crate::syntax::{compile_time_assert, member_name, static_type, type_name};

/// What each field adds to the impl.
#[derive(Default)]
struct Steps {
    rows: Vec<TokenStream>,
    asserts: TokenStream,
    locals: Vec<Ident>,
    read: TokenStream,
    lens: Vec<TokenStream>,
    check: TokenStream,
    write: TokenStream,
    meanings: Vec<(String, TokenStream)>,
}

pub(super) fn code(item: &Item, fields: &Fields, parts: &[Part]) -> Code {
    let mut steps = Steps::default();
    for (index, part) in parts.iter().enumerate() {
        let is_last = index + 1 == parts.len();
        match part {
            Part::Plain(row) => steps.add_field(row, false, is_last),
            Part::Framed(row) => steps.add_field(row, true, is_last),
            Part::Bits(group) => steps.add_bits(group),
        }
    }
    let Steps { rows, asserts, locals, read, lens, check, write, meanings } = steps;
    let has_length_octets = matches!(parts, [Part::Framed(row)] if row.format != Format::V);
    let is_newtype = matches!(fields, Fields::Unnamed(_)) && rows.len() == 1 && !has_length_octets;
    let describe = meanings.iter().enumerate().map(|(index, (name, meaning))| {
        let label = if is_newtype {
            String::new()
        } else {
            format!("{}{name}=", if index == 0 { "" } else { " " })
        };
        quote!(__f.write_str(#label)?; #meaning?;)
    });
    let construct = construct(fields, locals.iter().map(ToTokens::to_token_stream));
    Code {
        support: quote!(const __ROWS: &[__p::Row] = &[#(#rows),*]; #asserts),
        length: quote!(__p::structure_length(__ROWS)),
        kind: if is_newtype {
            quote!(__ROWS[0].kind)
        } else {
            quote!(__p::Kind::Structure(__ROWS))
        },
        read: quote!(#read #construct),
        encoded_len: quote!(0 #(+ #lens)*),
        check,
        write,
        describe: quote!(#(#describe)* __p::Ok(())),
        share: item.share_fields(fields),
    }
}

impl Steps {
    /// Notes a field's meaning, and names the variable that it is read into.
    fn declare(&mut self, member: &Member, describe: &TokenStream) -> Ident {
        self.meanings.push((member_name(member), quote!(#describe(&self.#member, __f))));
        let local = format_ident!("__field{}", self.locals.len());
        self.locals.push(local.clone());
        local
    }

    fn add_field(&mut self, row: &Row, framed: bool, is_last: bool) {
        let (index, Row { member, ty, .. }) = (self.rows.len(), row);
        self.rows.push(row.metadata());
        self.asserts.extend(row.assert_type_fits(index));
        if row.format == Format::V && !is_last {
            self.asserts.extend(row.assert_not_greedy(index, !framed));
        }
        let local = self.declare(member, &row.describe());
        let [read, len, check, write] = ["read", "encoded_len", "check", "write"].map(|name| {
            if framed {
                row.function(name)
            } else {
                let name = format_ident!("{name}");
                quote!(<#ty as __p::IeValue>::#name)
            }
        });
        let row = framed.then(|| quote!(&__ROWS[#index],));
        self.read.extend(quote!(let #local = #read(__reader, #row)?;));
        self.lens.push(quote!(#len(&self.#member, #row)));
        self.check.extend(quote!(#check(&self.#member, #row)?;));
        self.write.extend(quote!(#write(&self.#member, #row __writer);));
    }

    fn add_bits(&mut self, group: &[BitField]) {
        let mut shift = width(group);
        let octets = shift as usize / 8;
        let mut shifted = Vec::new();
        self.read.extend(quote!(let __bits = __reader.uint::<#octets>()?;));
        for field in group {
            let (BitField { member, ty, .. }, bits) = (field, field.bits.value);
            shift -= field.spare_before + bits;
            self.add_bit_rows(field);
            let local = self.declare(member, &quote!(__p::describe_bits::<#ty>));
            self.read.extend(quote!(let #local = __p::get_bits::<#ty>(__bits, #shift, #bits)?;));
            self.check.extend(quote!(__p::check_bits::<#ty>(&self.#member, #bits)?;));
            shifted.push(quote!(<#ty as __p::BitField>::to_bits(&self.#member) << #shift));
            shift -= field.spare_after;
        }
        self.lens.push(quote!(#octets));
        self.write.extend(quote!(__writer.uint::<#octets>(#(#shifted)|*);));
    }

    fn add_bit_rows(&mut self, field: &BitField) {
        let (ty, bits) = (static_type(&field.ty), field.bits.value);
        let (name, type_name, value) =
            (member_name(&field.member), type_name(&field.ty), quote!(<#ty as __p::BitField>));
        let spare = |bits: u32| {
            (bits > 0).then(|| quote!(__p::bit_row("spare", "", __p::Kind::Spare, #bits)))
        };
        self.rows.extend(spare(field.spare_before));
        self.rows.push(quote!(__p::bit_row(#name, #type_name, #value::KIND, #bits)));
        self.rows.extend(spare(field.spare_after));
        let condition = quote!(#value::MIN_BITS <= #bits && #bits <= #value::MAX_BITS);
        let message =
            format!("`{type_name}` cannot be a field of {bits} bits; change the type or `bits`");
        self.asserts.extend(compile_time_assert(field.bits.tokens.span(), &condition, &message));
    }
}
