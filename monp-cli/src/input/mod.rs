//! Reads files and standard input: as datagrams, as JSON messages, as a team or as tables.

mod compared;
pub(crate) mod floor;
pub(crate) mod json;
pub(crate) mod packets;
mod source;
pub(crate) mod team_file;

use std::fmt::Display;

pub(crate) use compared::Compared;
pub(crate) use packets::FileNames;
pub(crate) use source::{ReadSeek, Seekable, Source, is_stdin};

/// A problem after its input's name. One that `has_place` starts with its line or frame.
fn in_file(name: &str, problem: impl Display, has_place: bool) -> String {
    let joint = if has_place { "," } else { ":" };
    format!("{name}{joint} {problem}")
}
