//! The message tables of a 3GPP standard, read from its own Word file.
//!
//! [`import`] turns them into annotated structs. [`Tables`] holds those of a document, of a table
//! snapshot or of a set of messages, so that any two can be compared.

mod diff;
mod import;
mod limits;
mod read_error;
mod remark;
mod rust_names;
mod snapshot;
mod standard;
mod tables;
mod text;
mod transcript;
mod word;

pub use diff::{Change, Coverage, Verdict, coverage, diff};
pub use import::{Module, import, import_with_serde};
pub use read_error::ReadError;
pub use remark::Remark;
pub use standard::Options;
pub use tables::Tables;
