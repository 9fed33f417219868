//! The types of the IEs: an enum for a table of values, and a newtype for anything else.

use std::collections::{HashMap, HashSet};

use monp_core::table::Length;

use super::core_types::CoreType;
use super::scope::{Scope, TypeName};
use super::source::{COPY_DERIVES, DERIVES, INDENT, Source};
use crate::rust_names::{camel_case, variant_name};
use crate::tables::{Layout, NamedValue, Row, Value, Values, is_half_octet};
use crate::text::key;

/// The longest IE that becomes an array. A longer one would be too large to pass around.
const LONGEST_ARRAY: usize = 256;

/// How much room a row gives its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Size {
    Half,
    Fixed(usize),
    Variable,
}

impl Size {
    fn of(row: &Row) -> Self {
        match row.length {
            length if is_half_octet(row.iei, length) => Self::Half,
            Length::Exactly(octets @ ..=LONGEST_ARRAY) => {
                Self::Fixed(octets - row.format.header_len())
            }
            _ => Self::Variable,
        }
    }

    /// The field of a newtype that keeps a value of this size as it is.
    fn plain_field(self) -> String {
        match self {
            Self::Half => "#[ie(bits = 4)] pub u8".into(),
            Self::Fixed(octets @ (1 | 2 | 4)) => format!("pub u{}", 8 * octets),
            Self::Fixed(octets) => format!("pub [u8; {octets}]"),
            Self::Variable => "pub Octets<'a>".into(),
        }
    }
}

/// Rows that agree in all of this share a type.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    name_key: String,
    clause: Option<String>,
    size: Size,
}

/// Writes each type once, when a row first needs it.
pub(super) struct ValueTypes {
    scope: Scope,
    source: Source,
    written: HashMap<Identity, TypeName>,
    spare_fields: usize,
}

impl ValueTypes {
    pub(super) fn new(scope: Scope, source: Source) -> Self {
        Self { scope, source, written: HashMap::new(), spare_fields: 0 }
    }

    pub(super) fn of(&mut self, row: &Row) -> TypeName {
        if let Some(core_type) = CoreType::of(row) {
            self.source.uses_ies.insert(core_type.name);
            return TypeName { name: core_type.name.into(), borrows: core_type.borrows() };
        }
        let value = &row.value;
        let size = Size::of(row);
        let identity = Identity { name_key: key(&value.name), clause: value.clause.clone(), size };
        if let Some(known) = self.written.get(&identity) {
            return known.clone();
        }
        let name = self.write(value, size);
        self.written.insert(identity, name.clone());
        name
    }

    pub(super) fn spare_field(&mut self) -> String {
        self.spare_fields += 1;
        format!("spare_half_{}", self.spare_fields)
    }

    pub(super) fn finish(self) -> Source {
        self.source
    }

    fn write(&mut self, value: &Value, size: Size) -> TypeName {
        let name = self.scope.claim(camel_case(&value.name, "Ie"), "Ie");
        if let Layout::Values(values) = &value.layout {
            let room = if size == Size::Half { 4 } else { 8 };
            return self.write_values(name, value, values, room - values.bits);
        }
        let name = TypeName { name, borrows: size == Size::Variable };
        self.write_newtype(&name, value, &size.plain_field());
        if let Layout::LedBy { title, values } = &value.layout {
            let first_octet = self.scope.claim(camel_case(title, "Ie"), "Value");
            let words = format!("{title}, a part of {}", value.name);
            self.write_enum(&first_octet, &words, value.clause.as_deref(), &values.named);
        }
        name
    }

    /// An enum, inside a newtype if there are spare bits above it.
    fn write_values(
        &mut self,
        name: String,
        value: &Value,
        values: &Values,
        spare_bits: u32,
    ) -> TypeName {
        let clause = value.clause.as_deref();
        if spare_bits == 0 {
            self.write_enum(&name, &value.name, clause, &values.named);
            return self.opened(name, values);
        }
        let inner = match name.strip_suffix("Value") {
            None | Some("") => format!("{name}Value"),
            Some(shorter) => shorter.into(),
        };
        let inner = self.scope.claim(inner, "Code");
        self.write_enum(&inner, &format!("The values of {}", value.name), clause, &values.named);
        let inner = self.opened(inner, values);
        let field =
            format!("#[ie(spare_before = {spare_bits}, bits = {})] pub {inner}", values.bits);
        let name = TypeName::owned(name);
        self.write_newtype(&name, value, &field);
        name
    }

    /// The type by which a field holds an enum.
    fn opened(&mut self, name: String, values: &Values) -> TypeName {
        if !values.is_open {
            return TypeName::owned(name);
        }
        self.source.uses.insert("Open");
        TypeName::owned(format!("Open<{name}>"))
    }

    fn write_newtype(&mut self, name: &TypeName, value: &Value, field: &str) {
        if name.borrows {
            self.source.uses.insert("Octets");
        }
        let derives = if name.borrows { DERIVES } else { COPY_DERIVES };
        self.source.begin_item(&value.name, value.clause.as_deref(), derives, "IeValue");
        self.source.tuple("", &format!("pub struct {name}"), field, ';');
    }

    fn write_enum(&mut self, name: &str, words: &str, clause: Option<&str>, named: &[NamedValue]) {
        self.source.begin_item(words, clause, COPY_DERIVES, "IeValue");
        self.source.line("", &format!("pub enum {name} {{"));
        let mut taken = HashSet::from(["Self".to_owned()]);
        for NamedValue { number, name: meaning } in named {
            let mut variant = variant_name(meaning);
            if taken.contains(&variant) {
                variant += &format!("Value{number}");
            }
            while taken.contains(&variant) {
                variant.push('X');
            }
            self.source.comment(INDENT, "///", meaning);
            self.source.line(INDENT, &format!("{variant} = {number},"));
            taken.insert(variant);
        }
        self.source.line("", "}");
    }
}
