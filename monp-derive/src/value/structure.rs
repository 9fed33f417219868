//! A newtype, or a struct whose fields follow one another.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Fields, Member};

use super::ast::{BitField, Part, Shape, width};
use super::branching::{Decider, Occurs};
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
    meanings: Vec<Meaning>,
    pub(super) members: Vec<Member>,
    shape: Shape,
    /// The name and the values of the latest `optional` field.
    last_optional: Option<(String, TokenStream)>,
}

/// How a field is written for people.
struct Meaning {
    name: String,
    statements: TokenStream,
    /// An `Option` that is shown only if it has a value, which the statements know as `__item`.
    if_present: Option<TokenStream>,
}

pub(super) fn code(item: &Item, fields: &Fields, parts: &[Part]) -> Code {
    let is_generic = !item.consts.is_empty();
    let table = if is_generic { quote!(<Self as __p::Structure>::ROWS) } else { quote!(__ROWS) };
    let steps = Steps::of(parts, Shape::Struct, table);
    let has_length_octets = matches!(parts, [Part::Framed(row)] if row.format != Format::V);
    let is_branching = matches!(parts, [Part::Branching { .. }]);
    let stands_alone = matches!(fields, Fields::Unnamed(_)) && steps.locals.len() == 1;
    let is_newtype = stands_alone && steps.rows.len() == 1 && !has_length_octets && !is_branching;
    let describe = steps.describe(stands_alone);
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
                Part::Branching { row, is_framed, occurs } => {
                    steps.add_branching(row, *is_framed, occurs, is_last)
                }
                Part::Bits(group) => steps.add_bits(group),
            }
        }
        steps
    }

    /// Statements that write each field's meaning, after its name unless it `stands_alone`.
    pub(super) fn describe(&self, stands_alone: bool) -> TokenStream {
        let steps = self.meanings.iter().enumerate().map(|(index, meaning)| {
            let Meaning { name, statements, if_present } = meaning;
            let label = match index {
                _ if stands_alone => String::new(),
                0 => format!("{name}="),
                _ => format!(" {name}="),
            };
            let labelled = quote!(__f.write_str(#label)?; #statements);
            match if_present {
                Some(option) => quote!(if let __p::Some(__item) = #option { #labelled }),
                None => labelled,
            }
        });
        steps.collect()
    }

    /// A reference to field number `index` in `self`.
    fn place(&self, index: usize, member: &Member) -> TokenStream {
        match self.shape {
            Shape::Struct => quote!(&self.#member),
            Shape::Variant => local(index).into_token_stream(),
        }
    }

    /// Notes a field. Gives the variable that it is read into, and a reference to it in `self`.
    fn declare(&mut self, member: &Member) -> (Ident, TokenStream) {
        let index = self.locals.len();
        self.locals.push(local(index));
        self.members.push(member.clone());
        (local(index), self.place(index, member))
    }

    fn add_meaning(
        &mut self,
        member: &Member,
        statements: TokenStream,
        if_present: Option<TokenStream>,
    ) {
        self.meanings.push(Meaning { name: member_name(member), statements, if_present });
    }

    /// Adds a row to the table, and gives the path of its constant.
    fn add_row(&mut self, row: &Row, constant: TokenStream, is_alone: bool) -> TokenStream {
        let table = &self.table;
        let index = self.rows.len();
        let metadata = quote!(#table[#index]);
        let value = static_type(row.value_items());
        self.rows.push(constant);
        self.asserts.extend(row.assert_type_fits(&metadata, is_alone));
        self.high_halves.push(quote!(#value::USES_HIGH_HALF));
        metadata
    }

    fn add_field(&mut self, row: &Row, framed: bool, is_alone: bool, is_last: bool) {
        let metadata = self.add_row(row, row.metadata(!framed, None), is_alone);
        if row.format == Format::V && !is_last {
            self.asserts.extend(row.assert_not_greedy(&metadata));
        }
        let (local, place) = self.declare(&row.member);
        let describe = row.describe();
        self.add_meaning(&row.member, quote!(#describe(#place, __f)?;), None);
        let Calls { read, len, check, write } =
            Calls::of(row, framed.then_some(&metadata), &place, is_last);
        self.read.extend(quote!(let #local = #read?;));
        self.lens.push(len);
        self.check.extend(check);
        self.write.extend(write);
    }

    fn add_branching(&mut self, row: &Row, framed: bool, occurs: &Occurs, is_last: bool) {
        let metadata =
            self.add_row(row, row.metadata_occurring(!framed, None, &occurs.metadata()), false);
        self.asserts.extend(occurs.assert_decider(&self.table, &metadata));
        if row.repeated {
            let condition = quote!(!#metadata.takes_the_rest && #metadata.format.header_len() + #metadata.min_value_len > 0);
            let message = "a counted item must have octets and end by itself; add `format = \"LV\"` or a fixed `length`";
            self.asserts.push(const_assert(row.ty.span(), &condition, message));
        } else if row.format == Format::V && !is_last {
            self.asserts.extend(row.assert_not_greedy(&metadata));
        }
        let (local, place) = self.declare(&row.member);
        let items = quote!((#place).as_slice());
        let describe = row.describe();
        if row.repeated {
            self.add_meaning(
                &row.member,
                quote!(__p::describe_items(#items, __f, #describe)?;),
                None,
            );
        } else {
            self.add_meaning(&row.member, quote!(#describe(__item, __f)?;), Some(place));
        }

        let Calls { read, len, check, write } =
            Calls::of(row, framed.then_some(&metadata), &quote!(__item), is_last && !row.repeated);
        let name = member_name(&row.member);
        let (read, rule) = match occurs.decider() {
            Some(decider) => self.decided(row, decider, &metadata, &read, &items),
            None => {
                let empty = format!("`{name}` has no octets, so it would be read as absent");
                let mut rule = quote!(for __item in #items { __p::refuse_if(#len == 0, #empty)?; });
                if let Some((earlier, earlier_items)) =
                    self.last_optional.replace((name.clone(), items.clone()))
                {
                    let gap = format!("`{name}` cannot be present without `{earlier}`");
                    rule.extend(
                        quote!(__p::refuse_if(#earlier_items.len() < #items.len(), #gap)?;),
                    );
                }
                (quote!(if __reader.is_empty() { __p::None } else { __p::Some(#read?) }), rule)
            }
        };
        self.read.extend(quote!(let #local = #read;));
        self.lens
            .push(quote!({ let mut __sum = 0; for __item in #items { __sum += #len; } __sum }));
        self.check.extend(quote!(#rule for __item in #items { #check }));
        self.write.extend(quote!(for __item in #items { #write }));
    }

    /// How a field is read as often as `decider` says, and the check that its `items` agree.
    fn decided(
        &self,
        row: &Row,
        decider: &Decider,
        metadata: &TokenStream,
        read: &TokenStream,
        items: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let name = member_name(&row.member);
        let decider_name = member_name(&decider.member);
        let functions = decider.items();
        let local = local(decider.index);
        let place = self.place(decider.index, &decider.member);
        let times_read = quote!(#functions::times(&#local, &#metadata));
        let times_stated = quote!(#functions::times(#place, &#metadata));
        if row.repeated {
            let reason = format!("`{decider_name}` does not count the items of `{name}`");
            return (
                quote!(__p::read_counted(__reader, #times_read, |__reader| #read)?),
                quote!(__p::check_count(#times_stated, #items.len(), #reason)?;),
            );
        }
        let missing = format!("`{name}` is absent, but `{decider_name}` says that it is present");
        let unexpected =
            format!("`{name}` is present, but `{decider_name}` says that it is absent");
        let rule = quote! {
            match #times_stated {
                0 => __p::refuse_if(!#items.is_empty(), #unexpected)?,
                _ => __p::refuse_if(#items.is_empty(), #missing)?,
            }
        };
        (quote!(if #times_read == 0 { __p::None } else { __p::Some(#read?) }), rule)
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
            let (local, place) = self.declare(member);
            self.add_meaning(member, quote!(<#ty as __p::BitField>::describe(#place, __f)?;), None);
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

fn local(index: usize) -> Ident {
    format_ident!("__field{index}")
}

/// What is done with one value of a field.
struct Calls {
    read: TokenStream,
    len: TokenStream,
    check: TokenStream,
    write: TokenStream,
}

impl Calls {
    /// `frame` is the constant of a framed field's row, and `place` is a reference to the value.
    fn of(row: &Row, frame: Option<&TokenStream>, place: &TokenStream, is_last: bool) -> Self {
        let value = static_type(row.value_items());
        let suffix = if frame.is_some() { "" } else { "_value" };
        let read = row.function(&format!("read{suffix}"));
        let len = row.function(&format!("encoded_len{suffix}"));
        let check = row.function(&format!("check{suffix}"));
        let write = row.function(&format!("write{suffix}"));
        let row = frame.map(|metadata| quote!(&#metadata,));
        let mut check = quote!(#check(#place, #row)?;);
        if frame.is_none() && !is_last {
            // Hand-written code need not say that it takes the rest, so each value is tried.
            let borrowed = with_lifetime(&read, "_");
            check.extend(quote! {
                if const { __p::ends_by_hand(#value::KIND) } {
                    __p::check_ends_by_itself(
                        #len(#place),
                        |__writer| #write(#place, __writer),
                        |__reader| #borrowed(__reader).map(|_| ()),
                    )?;
                }
            });
        }
        Self {
            read: quote!(#read(__reader, #row)),
            len: quote!(#len(#place, #row)),
            check,
            write: quote!(#write(#place, #row __writer);),
        }
    }
}
