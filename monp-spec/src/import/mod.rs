//! A document's tables as one Rust module.

mod core_types;
mod message;
mod scope;
mod source;
mod value;

use std::io::{Read, Seek};

use crate::read_error::ReadError;
use crate::remark::Remark;
use crate::standard::Options;
use crate::tables::Tables;
use crate::text::shown;
use message::{Set, Struct};
use scope::{Scope, TypeName};
use source::Source;
use value::ValueTypes;

/// What [`import`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// Rust source that needs only `monp-core`, formatted as `rustfmt` would.
    pub source: String,
    /// The cells that could not be used, and the guesses that were made.
    pub remarks: Vec<Remark>,
}

/// Writes a struct for each message table of a `.docx` or of 3GPP's `.zip`, the types of their IEs,
/// and a set for each table of types. Without a `set_name`, a set is named for that table.
///
/// # Errors
/// As for [`Tables::from_document`], or if `set_name` cannot be the name of a type.
pub fn import(
    document: impl Read + Seek,
    options: &Options,
    set_name: Option<&str>,
) -> Result<Module, ReadError> {
    module(document, options, set_name, false)
}

/// As [`import`], with the key `serde` on each message and value, so that a set can go into
/// `monp-cli`'s `Tool`. The module needs the feature `serde` of `monp-core`.
///
/// # Errors
/// As for [`import`].
pub fn import_with_serde(
    document: impl Read + Seek,
    options: &Options,
    set_name: Option<&str>,
) -> Result<Module, ReadError> {
    module(document, options, set_name, true)
}

fn module(
    document: impl Read + Seek,
    options: &Options,
    set_name: Option<&str>,
    has_serde: bool,
) -> Result<Module, ReadError> {
    if let Some(name) = set_name.filter(|name| !scope::is_type_name(name)) {
        let name = shown(name);
        return Err(ReadError(format!(
            "`{name}` cannot name a set; write a new name in camel case, such as FleetMessage"
        )));
    }
    let tables = Tables::from_document(document, options)?;
    Ok(Module { source: write(&tables, set_name, has_serde), remarks: tables.remarks })
}

fn write(tables: &Tables, set_name: Option<&str>, has_serde: bool) -> String {
    // Sets and messages have the first choice of names.
    let mut scope = Scope::default();
    let sets = name_sets(tables, set_name, &mut scope);

    let spec = tables.spec.as_deref();
    let mut types = ValueTypes::new(scope, Source::new(spec).with_serde(has_serde));
    let mut module = Source::new(spec).with_serde(has_serde);
    let mut enums = Source::new(spec);
    for mut set in sets {
        for each in &mut set.structs {
            each.write(&mut types, &mut module);
        }
        set.write(&mut enums);
    }
    module.append(enums);
    module.append(types.finish());
    module.into_module()
}

/// A set for each family that has a message which can be built.
fn name_sets<'t>(tables: &'t Tables, set_name: Option<&str>, scope: &mut Scope) -> Vec<Set<'t>> {
    let mut families: Vec<_> = tables.families.iter().collect();
    families.retain(|family| family.messages.iter().any(|message| message.can_be_built()));
    let mut sets = Vec::new();
    for &family in &families {
        let name = scope.set(set_name, family, families.len());
        sets.push(Set { family, name, structs: Vec::new() });
    }
    for set in &mut sets {
        for message in set.family.messages.iter().filter(|message| message.can_be_built()) {
            set.structs.push(Struct { message, name: TypeName::owned(scope.message(message)) });
        }
    }
    sets
}
