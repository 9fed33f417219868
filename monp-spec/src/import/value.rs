//! The types of the IEs: an enum for a table of values, and a newtype for anything else.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display, Formatter};

use monp_core::table::{Iei, Length};

use super::core_types;
use super::scope::Scope;
use super::source::{INDENT, Source};
use crate::names::{camel_case, key};
use crate::tables::{Layout, Row, Value, Values};

const DERIVES: &str = "Clone, Debug, PartialEq, Eq, Hash";
const COPY_DERIVES: &str = "Clone, Copy, Debug, PartialEq, Eq, Hash";

#[derive(Clone)]
pub(super) struct TypeName {
    pub(super) name: String,
    pub(super) borrows: bool,
}

impl Display for TypeName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.borrows { "<'a>" } else { "" })
    }
}

/// How much room a row gives its value. Rows that differ in this cannot share a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Size {
    Half,
    Fixed(usize),
    Variable,
}

impl Size {
    fn of(row: &Row) -> Self {
        match (row.length, row.iei) {
            (Length::Half, _) | (_, Some(Iei::Half(_))) => Self::Half,
            // Beyond this an array is too large to pass around.
            (Length::Exactly(octets @ ..=256), _) => Self::Fixed(octets - row.format.header_len()),
            _ => Self::Variable,
        }
    }
}

/// Writes each type once, when a row first needs it.
pub(super) struct ValueTypes {
    scope: Scope,
    source: Source,
    written: HashMap<(String, Option<String>, Size), TypeName>,
    spare_fields: usize,
}

impl ValueTypes {
    pub(super) fn new(scope: Scope, spec: Option<&str>) -> Self {
        Self { scope, source: Source::new(spec), written: HashMap::new(), spare_fields: 0 }
    }

    pub(super) fn of(&mut self, row: &Row) -> TypeName {
        if let Some((name, borrows)) = core_types::of(row) {
            self.source.uses_ies.insert(name);
            return TypeName { name: name.into(), borrows };
        }
        let identity = (key(&row.value.name), row.value.clause.clone(), Size::of(row));
        if let Some(known) = self.written.get(&identity) {
            return known.clone();
        }
        let name = self.write(&row.value, Size::of(row));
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
        let clause = value.clause.as_deref();
        let room = if size == Size::Half { 4 } else { 8 };
        let name = self.scope.claim(camel_case(&value.name, "Ie"), "Ie");
        let inner = match (&value.layout, size) {
            (Layout::Values(values), _) if values.bits == room => {
                let name = self.write_enum(name, &value.name, clause, values);
                return TypeName { name, borrows: false };
            }
            (Layout::Values(values), _) => {
                let shorter = name.strip_suffix("Value").filter(|shorter| !shorter.is_empty());
                let inner =
                    self.scope.claim(shorter.map_or(format!("{name}Value"), String::from), "Code");
                let inner = self.write_enum(
                    inner,
                    &format!("The values of {}", value.name),
                    clause,
                    values,
                );
                format!(
                    "#[ie(spare_before = {}, bits = {})] pub {inner}",
                    room - values.bits,
                    values.bits
                )
            }
            (_, Size::Half) => "#[ie(bits = 4)] pub u8".into(),
            (_, Size::Fixed(octets @ (1 | 2 | 4))) => format!("pub u{}", 8 * octets),
            (_, Size::Fixed(octets)) => format!("pub [u8; {octets}]"),
            (_, Size::Variable) => "pub Octets<'a>".into(),
        };
        let name = TypeName { name, borrows: inner.ends_with("<'a>") };
        self.source.uses.extend(name.borrows.then_some("Octets"));
        self.source.begin_item(
            &value.name,
            clause,
            if name.borrows { DERIVES } else { COPY_DERIVES },
            "IeValue",
        );
        self.source.tuple("", &format!("pub struct {name}"), &inner, ';');

        if let Layout::LedBy(title, values) = &value.layout {
            let lead = self.scope.claim(camel_case(title, "Ie"), "Value");
            self.write_enum(
                lead,
                &format!("{title}, a part of {}", value.name),
                clause,
                &Values { is_open: false, ..values.clone() },
            );
        }
        name
    }

    /// Gives the type by which a field holds it.
    fn write_enum(
        &mut self,
        name: String,
        title: &str,
        clause: Option<&str>,
        values: &Values,
    ) -> String {
        self.source.begin_item(title, clause, COPY_DERIVES, "IeValue");
        self.source.line("", &format!("pub enum {name} {{"));
        let mut variants = HashSet::from(["Self".to_owned()]);
        for (value, meaning) in &values.named {
            let plain = variant_name(meaning);
            let numbered = (0..).map(|again| format!("{plain}Value{value}{}", "X".repeat(again)));
            let mut candidates = [plain.clone()].into_iter().chain(numbered);
            let variant =
                candidates.find(|variant| variants.insert(variant.clone())).unwrap_or_default();
            self.source.comment(INDENT, "///", meaning);
            self.source.line(INDENT, &format!("{variant} = {value},"));
        }
        self.source.line("", "}");
        self.source.uses.extend(values.is_open.then_some("Open"));
        if values.is_open { format!("Open<{name}>") } else { name }
    }
}

/// A value's meaning in camel case, without its remarks in brackets.
fn variant_name(meaning: &str) -> String {
    camel_case(&meaning.split(['(', ')']).step_by(2).collect::<String>(), "Value")
}
