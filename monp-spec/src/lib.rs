//! The message tables of a 3GPP standard, read from its own Word file.
//!
//! [`import`] turns them into annotated structs. [`Tables`] holds those of a document, of a table
//! snapshot or of a set of messages, so that any two can be compared.

mod diff;
mod error;
mod import;
mod names;
mod remark;
mod snapshot;
mod standard;
mod tables;
mod word;

pub use diff::{Change, Verdict, diff};
pub use error::ReadError;
pub use import::{Module, import};
pub use remark::Remark;
pub use standard::Options;
pub use tables::Tables;
