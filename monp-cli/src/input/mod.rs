//! Opens an input, and reads the text forms that people paste.

pub(crate) mod hex;
mod source;
mod text;

pub(crate) use source::Source;
pub(crate) use text::Text;
