//! How the kind of a call is shown.

use monp_call::Kind;

pub(crate) fn json_name(kind: Kind) -> String {
    kind.to_string().replace(' ', "_")
}

/// Whether words about a call name its kind. The others go without saying.
pub(crate) fn is_notable(kind: Kind) -> bool {
    !matches!(kind, Kind::Basic | Kind::Broadcast)
}
