//! Reads files and standard input: as datagrams, as JSON messages, as a team or as tables.

mod compared;
mod file_names;
pub(crate) mod json;
pub(crate) mod packets;
mod seekable;
mod source;
pub(crate) mod team_file;

pub(crate) use compared::Compared;
pub(crate) use file_names::FileNames;
pub(crate) use seekable::{ReadSeek, Seekable};
pub(crate) use source::{Source, is_stdin, name_of};
