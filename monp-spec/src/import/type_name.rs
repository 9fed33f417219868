//! A type as a field names it.

use std::fmt::{self, Display, Formatter};

#[derive(Clone)]
pub(super) struct TypeName {
    pub(super) name: String,
    /// Whether it has a lifetime, which `Display` adds.
    pub(super) borrows: bool,
}

impl TypeName {
    pub(super) fn owned(name: impl Into<String>) -> Self {
        Self { name: name.into(), borrows: false }
    }
}

impl Display for TypeName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lifetime = if self.borrows { "<'a>" } else { "" };
        write!(f, "{}{lifetime}", self.name)
    }
}
