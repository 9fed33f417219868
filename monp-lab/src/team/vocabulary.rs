//! Lets the `monp` command read a team file with its own messages and dialects.

use crate::dialect::Dialect;
use crate::{latest, ns3};

/// The messages and dialects that a team file may name. The command knows more than this crate does.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it holds a closure")]
pub struct Vocabulary<'v> {
    /// Turns the JSON of a script's line into octets.
    pub encode: &'v dyn Fn(&str) -> Result<Vec<u8>, String>,
    /// The choices for `dialect`.
    pub dialects: &'v [Dialect],
}

impl Vocabulary<'_> {
    pub(crate) const BUILT_IN: Self =
        Self { encode: &latest::from_json, dialects: &[ns3::DIALECT] };
}
