//! A document's tables as one Rust module.

mod core_types;
mod message;
mod scope;
mod source;
mod value;

use std::io::{Read, Seek};

use crate::error::ReadError;
use crate::names::shown;
use crate::remark::Remark;
use crate::standard::Options;
use crate::tables::{Message, Tables};
use scope::Scope;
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
    if let Some(name) = set_name.filter(|name| !scope::is_type_name(name)) {
        let name = shown(name);
        return Err(ReadError(format!(
            "`{name}` cannot name a set; write a new name in camel case, such as FleetMessage"
        )));
    }
    let tables = Tables::from_document(document, options)?;
    Ok(Module { source: write(&tables, set_name), remarks: tables.remarks })
}

fn write(tables: &Tables, set_name: Option<&str>) -> String {
    let can_be_built = |message: &&Message| message.unusable.iter().all(|row| row.is_optional);
    let families = tables
        .families
        .iter()
        .map(|family| (family, family.messages.iter().filter(can_be_built).collect::<Vec<_>>()));
    let families: Vec<_> = families.filter(|(_, messages)| !messages.is_empty()).collect();

    // Sets and messages have the first choice of names.
    let mut scope = Scope::default();
    let set_names: Vec<_> =
        families.iter().map(|(family, _)| scope.set(set_name, family, families.len())).collect();
    let struct_names: Vec<Vec<_>> = families
        .iter()
        .map(|(_, messages)| messages.iter().map(|message| scope.message(message)).collect())
        .collect();

    let spec = tables.spec.as_deref();
    let mut body = Source::new(spec);
    let mut types = ValueTypes::new(scope, spec);
    let mut sets = Source::new(spec);
    for (((family, messages), set_name), names) in
        families.iter().zip(&set_names).zip(&struct_names)
    {
        let mut structs = Vec::new();
        for (message, name) in messages.iter().zip(names) {
            structs.push(message::write(message, name, &mut types, &mut body));
        }
        message::write_set(family, set_name, &structs, &mut sets);
    }
    body.append(sets);
    body.append(types.finish());
    body.into_module()
}
