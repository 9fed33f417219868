//! The ports of an MCPTT call.

use monp_mcptt::CallId;

use super::reader::{Description, text};

/// How many pairs of ports there are for a group's broadcasts.
pub(crate) const BROADCAST_PORTS: u16 = 4000;

/// Where a call's speech and floor messages go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ports {
    /// That of RTP.
    pub audio: Option<u16>,
    /// That of floor control.
    pub floor: Option<u16>,
}

impl Ports {
    /// That of speech in the default SDP.
    pub const AUDIO: u16 = 49152;
    /// That of floor control in the default SDP.
    pub const FLOOR: u16 = 49154;

    /// Those of the first streams in use.
    pub(crate) fn of(sdp: &[u8]) -> Self {
        let sdp = text(sdp);
        let in_use = || Description::read(&sdp).streams().filter(|stream| stream.is_in_use());
        let audio = in_use().find(|stream| stream.media.eq_ignore_ascii_case("audio"));
        let floor = in_use().find(|stream| {
            stream.media.eq_ignore_ascii_case("application")
                && stream.formats().any(|format| format.eq_ignore_ascii_case("MCPTT"))
        });
        Self {
            audio: audio.and_then(|audio| audio.port),
            floor: floor.and_then(|floor| floor.port),
        }
    }

    /// Of speech and of floor control. Only their ports tell a group's floors apart.
    pub(crate) const fn of_broadcast(id: CallId) -> (u16, u16) {
        let offset = 8 + 4 * (id.0 % BROADCAST_PORTS);
        (Self::AUDIO + offset, Self::FLOOR + offset)
    }
}
