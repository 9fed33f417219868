use std::io::Read;
use std::vec::Drain;

use monp_capture::Packet;

pub use crate::latest::to_json;
pub use crate::ns3::floor::Ns3Floor;
pub use crate::script::{Order, VERBS, Verb};
pub use crate::team::{OwnLine, Playable, Vocabulary};
pub use crate::words::{abbreviated, parse_duration, unknown};
use crate::{Checker, Dialect, Finding, Team, TeamError};

/// Reads a team file whose script may name the messages of this vocabulary.
pub fn read_team(
    input: impl Read,
    lab: Option<&Team>,
    vocabulary: Vocabulary<'_>,
) -> Result<Team, TeamError> {
    Team::read_with(input, lab, vocabulary)
}

/// Checks a packet. `knows` says whether a datagram is one of the caller's own messages.
pub fn check_with<'c>(
    checker: &'c mut Checker,
    packet: &Packet,
    knows: &dyn Fn(&[u8]) -> bool,
) -> Drain<'c, Finding> {
    checker.check_with(packet, knows)
}

/// The octets that every ID must have, if that is fixed.
pub const fn id_length(dialect: Dialect) -> Option<usize> {
    dialect.id_length
}

/// Whether the dialect's radios may send to 255.255.255.255.
pub const fn uses_broadcast(dialect: Dialect) -> bool {
    dialect.uses_broadcast
}
