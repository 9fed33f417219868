//! An enum whose variants hold data: a tag, and then the fields that it chooses.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{DataEnum, Fields, Variant};

use super::ast::{Shape, parts};
use super::code::Code;
use super::structure::Steps;
use super::tag::Tag;
use crate::errors::Errors;
use crate::item::{Item, construct_as, share};
use crate::labels::snake_case;

/// What each variant adds to the impl: an arm of each `match`.
#[derive(Default)]
struct Arms {
    support: TokenStream,
    cases: Vec<TokenStream>,
    read: TokenStream,
    encoded_len: TokenStream,
    check: TokenStream,
    write: TokenStream,
    describe: TokenStream,
    share: TokenStream,
}

pub(super) fn code(item: &Item, data: &DataEnum, tag: &Tag, errors: &Errors) -> Code {
    if !item.consts.is_empty() {
        errors.at(&item.name, "an enum with data cannot have const generics; remove them");
    }
    let mut arms = Arms::default();
    for (index, (variant, value)) in tag.values(data, errors).into_iter().enumerate() {
        arms.add(item, index, variant, tag, value, errors);
    }
    let Arms { support, cases, read, encoded_len, check, write, describe, share } = arms;
    let Tag { spare_before, bits, spare_after, .. } = *tag;
    let octets = tag.octets();
    Code {
        support: quote! {
            #support
            const __CHOICE: &__p::Choice =
                &__p::choice(#spare_before, #bits, #spare_after, &[#(#cases),*]);
        },
        length: quote!(__p::choice_length(__CHOICE)),
        kind: quote!(__p::Kind::Choice(__CHOICE)),
        inner: None,
        takes_the_rest: quote!(__p::any_case_ends_open(__CHOICE)),
        may_grow: true,
        is_text: quote!(false),
        uses_high_half: quote!(true),
        read: quote! {
            match __p::get_bits::<__p::u64>(__reader.uint::<#octets>()?, #spare_after, #bits)? {
                #read
                __tag => return __p::Err(__p::DecodeErrorKind::ReservedValue { value: __tag }),
            }
        },
        encoded_len: quote!(#octets + match self { #encoded_len }),
        check: quote!(match self { #check }),
        write: quote!(match self { #write }),
        describe: quote!(match self { #describe }),
        share: quote!(match self { #share }),
    }
}

impl Arms {
    fn add(
        &mut self,
        item: &Item,
        index: usize,
        variant: &Variant,
        tag: &Tag,
        value: u64,
        errors: &Errors,
    ) {
        let Variant { ident, fields, .. } = variant;
        let name = snake_case(ident);
        let table = format_ident!("__ROWS{index}");
        let steps =
            Steps::of(&parts(fields, Shape::Variant, errors), Shape::Variant, quote!(#table));
        let Steps { rows, asserts, locals, read, lens, check, write, .. } = &steps;
        self.support.extend(quote! {
            const #table: &[__p::Row] = &[#(#rows),*];
            #(const _: () = #asserts;)*
        });
        self.cases.push(quote!(__p::case(#value, #name, #table)));

        let path = quote!(Self::#ident);
        let construct = construct_as(&path, fields, locals.iter().map(ToTokens::to_token_stream));
        let members = &steps.members;
        let pattern = quote!(#path { #(#members: #locals,)* .. });
        let shifted = value << tag.spare_after;
        let octets = tag.octets();
        self.read.extend(quote!(#value => { #read #construct }));
        self.encoded_len.extend(quote!(#pattern => 0 #(+ #lens)*,));
        self.check.extend(quote!(#pattern => { #check }));
        self.write.extend(quote!(#pattern => { __writer.uint::<#octets>(#shifted); #write }));

        let meanings = steps.describe(matches!(fields, Fields::Unnamed(_)) && locals.len() == 1);
        let describe = if locals.is_empty() {
            quote!(__f.write_str(#name))
        } else {
            let opening = format!("{name}(");
            quote!(__f.write_str(#opening)?; #meanings __f.write_str(")"))
        };
        self.describe.extend(quote!(#pattern => { #describe }));
        self.share.extend(share_arm(item, variant));
    }
}

fn share_arm(item: &Item, Variant { ident, fields, .. }: &Variant) -> TokenStream {
    let name = &item.name;
    let members: Vec<_> = fields.members().collect();
    let locals: Vec<_> = (0..fields.len()).map(|index| format_ident!("__field{index}")).collect();
    let shared = fields.iter().zip(&locals).map(|(field, local)| share(&field.ty, &quote!(#local)));
    quote!(Self::#ident { #(#members: #locals),* } => #name::#ident { #(#members: #shared),* },)
}
