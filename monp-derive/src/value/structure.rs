//! A newtype, or a struct whose fields follow one another.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Fields, Member};

use super::ast::{BitField, Part, Shape, width};
use super::code::Code;
use crate::columns::Format;
use crate::emit::const_assert;
use crate::item::{Item, construct};
use crate::labels::member_name;
use crate::row::Row;
use crate::syntax::{static_type, type_name, with_lifetime};

/// What each field adds to the impl.
#[derive(Default)]
pub(super) struct Steps {
    /// The path of the constant that holds `rows`.
    pub(super) table: TokenStream,
    pub(super) rows: Vec<TokenStream>,
    pub(super) asserts: Vec<TokenStream>,
    /// Conditions under which a field lies wholly in the first four bits.
    pub(super) high_halves: Vec<TokenStream>,
    pub(super) locals: Vec<Ident>,
    pub(super) read: TokenStream,
    pub(super) lens: Vec<TokenStream>,
    pub(super) check: TokenStream,
    pub(super) write: TokenStream,
    pub(super) meanings: Vec<(String, TokenStream)>,
    pub(super) members: Vec<Member>,
    shape: Shape,
}

pub(super) fn code(item: &Item, fields: &Fields, parts: &[Part]) -> Code {
    let is_generic = !item.consts.is_empty();
    let table = if is_generic { quote!(<Self as __p::Structure>::ROWS) } else { quote!(__ROWS) };
    let steps = Steps::of(parts, Shape::Struct, table);
    let has_length_octets = matches!(parts, [Part::Framed(row)] if row.format != Format::V);
    let is_newtype =
        matches!(fields, Fields::Unnamed(_)) && steps.rows.len() == 1 && !has_length_octets;
    let describe = steps.describe(is_newtype);
    let Steps { table, rows, asserts, high_halves, locals, read, lens, check, write, .. } = steps;
    let construct = construct(fields, locals.iter().map(ToTokens::to_token_stream));
    let Item { ty, generics, .. } = item;
    let support = if is_generic {
        quote! {
            impl #generics __p::Structure for #ty {
                const ROWS: &'static [__p::Row] = &[#(#rows),*];
            }
        }
    } else {
        quote! {
            const __ROWS: &[__p::Row] = &[#(#rows),*];
            #(const _: () = #asserts;)*
        }
    };
    // Asserts that depend on generics can run only inside the impl.
    let checks = if is_generic { &asserts[..] } else { &[] };
    Code {
        support,
        length: quote!({ #(#checks;)* __p::structure_length(#table) }),
        kind: if is_newtype {
            quote!(#table[0].kind)
        } else {
            quote!(__p::Kind::Structure(#table))
        },
        inner: is_newtype.then(|| quote!(&#table[0])),
        takes_the_rest: quote!(__p::ends_open(#table)),
        may_grow: true,
        is_text: if is_newtype { quote!(#table[0].is_text) } else { quote!(false) },
        uses_high_half: quote!(false #(|| #high_halves)*),
        read: quote!(#read #construct),
        encoded_len: quote!(0 #(+ #lens)*),
        check,
        write,
        describe: quote!(#describe __p::Ok(())),
        share: item.share_fields(fields),
    }
}

impl Steps {
    /// `table` is the path of the constant that will hold the rows.
    pub(super) fn of(parts: &[Part], shape: Shape, table: TokenStream) -> Self {
        let mut steps = Self { table, shape, ..Self::default() };
        for (index, part) in parts.iter().enumerate() {
            let is_last = index + 1 == parts.len();
            let is_alone = parts.len() == 1 && shape == Shape::Struct;
            match part {
                Part::Plain(row) => steps.add_field(row, false, is_alone, is_last),
                Part::Framed(row) => steps.add_field(row, true, false, is_last),
                Part::Bits(group) => steps.add_bits(group),
            }
        }
        steps
    }

    /// Statements that write each field's meaning, after its name unless it `stands_alone`.
    pub(super) fn describe(&self, stands_alone: bool) -> TokenStream {
        let steps = self.meanings.iter().enumerate().map(|(index, (name, meaning))| {
            let label = match index {
                _ if stands_alone => String::new(),
                0 => format!("{name}="),
                _ => format!(" {name}="),
            };
            quote!(__f.write_str(#label)?; #meaning?;)
        });
        steps.collect()
    }

    /// Notes a field's meaning. Gives the variable that it is read into, and a reference to it in `self`.
    fn declare(&mut self, member: &Member, describe: &TokenStream) -> (Ident, TokenStream) {
        let local = format_ident!("__field{}", self.locals.len());
        let place = match self.shape {
            Shape::Struct => quote!(&self.#member),
            Shape::Variant => quote!(#local),
        };
        self.meanings.push((member_name(member), quote!(#describe(#place, __f))));
        self.locals.push(local.clone());
        self.members.push(member.clone());
        (local, place)
    }

    fn add_field(&mut self, row: &Row, framed: bool, is_alone: bool, is_last: bool) {
        let table = &self.table;
        let index = self.rows.len();
        let Row { member, .. } = row;
        let metadata = quote!(#table[#index]);
        let value = static_type(row.value_items());
        self.rows.push(row.metadata(!framed, None));
        self.asserts.extend(row.assert_type_fits(&metadata, is_alone));
        self.high_halves.push(quote!(#value::USES_HIGH_HALF));
        if row.format == Format::V && !is_last {
            self.asserts.extend(row.assert_not_greedy(&metadata));
        }
        let (local, place) = self.declare(member, &row.describe());
        let suffix = if framed { "" } else { "_value" };
        let read = row.function(&format!("read{suffix}"));
        let len = row.function(&format!("encoded_len{suffix}"));
        let check = row.function(&format!("check{suffix}"));
        let write = row.function(&format!("write{suffix}"));
        let row = framed.then(|| quote!(&#metadata,));
        self.read.extend(quote!(let #local = #read(__reader, #row)?;));
        self.lens.push(quote!(#len(#place, #row)));
        self.check.extend(quote!(#check(#place, #row)?;));
        self.write.extend(quote!(#write(#place, #row __writer);));
        if !framed && !is_last {
            // Hand-written code need not say that it takes the rest, so each value is tried.
            let borrowed = with_lifetime(&read, "_");
            self.check.extend(quote! {
                if const { __p::ends_by_hand(#value::KIND) } {
                    __p::check_ends_by_itself(
                        #len(#place),
                        |__writer| #write(#place, __writer),
                        |__reader| #borrowed(__reader).map(|_| ()),
                    )?;
                }
            });
        }
    }

    fn add_bits(&mut self, group: &[BitField]) {
        let mut shift = width(group);
        let octets = shift.div_ceil(8) as usize;
        let mut shifted = Vec::new();
        self.read.extend(quote!(let __bits = __reader.uint::<#octets>()?;));
        for field in group {
            let BitField { member, ty, .. } = field;
            let bits = field.bits.value;
            shift -= field.spare_before + bits;
            self.add_bit_rows(field);
            if shift >= 4 {
                self.high_halves.push(quote!(true));
            }
            let (local, place) = self.declare(member, &quote!(<#ty as __p::BitField>::describe));
            self.read.extend(quote!(let #local = __p::get_bits::<#ty>(__bits, #shift, #bits)?;));
            self.check.extend(quote!(__p::check_bits::<#ty>(#place, #bits)?;));
            shifted.push(quote!(__p::put_bits::<#ty>(#place, #shift, #bits)));
            shift -= field.spare_after;
        }
        self.lens.push(quote!(#octets));
        self.write.extend(quote!(__writer.uint::<#octets>(#(#shifted)|*);));
    }

    fn add_bit_rows(&mut self, field: &BitField) {
        let ty = static_type(&field.ty);
        let bits = field.bits.value;
        let name = member_name(&field.member);
        let type_name = type_name(&field.ty);
        let value = quote!(<#ty as __p::BitField>);
        let spare = |bits: u32| {
            (bits > 0).then(|| quote!(__p::bit_row("spare", "", __p::Kind::Spare, #bits)))
        };
        self.rows.extend(spare(field.spare_before));
        let origin = quote!(&__p::RowOrigin { value: #value::DEFINITION, ..__p::RowOrigin::NONE });
        self.rows.push(
            quote!(__p::row_from(#origin, __p::bit_row(#name, #type_name, #value::KIND, #bits))),
        );
        self.rows.extend(spare(field.spare_after));
        let condition = quote!(#value::MIN_BITS <= #bits && #bits <= #value::MAX_BITS);
        let message =
            format!("`{type_name}` cannot be a field of {bits} bits; change the type or `bits`");
        self.asserts.push(const_assert(field.bits.tokens.span(), &condition, &message));
    }
}
