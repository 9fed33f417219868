//! The SDP. Media, floor control and keys are the application's.

use core::net::IpAddr;

use monp_mcptt::{Reason, Sdp};

use crate::call::{Call, Kind};

/// What a call's media session is made from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Media {
    /// The group call's SDP, or in a private call the other radio's.
    pub sdp: Sdp<'static>,
    /// This radio's own SDP in a private call.
    pub own_sdp: Option<Sdp<'static>>,
    /// The part to take in floor or transmission control. A pull has neither.
    pub role: Option<Role>,
}

/// A radio's part in floor control (TS 24.380) or transmission control (TS 24.581).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It started the call.
    Originating,
    /// It joined or answered.
    Terminating,
}

/// Supplies and judges SDP. Without one, a client offers [`Session::default_sdp`], and answers
/// with [`Session::default_answer`], or rejects a call of which that takes no speech.
pub trait Negotiator: Send {
    /// The SDP of a call that this user starts, or of a private call's upgrade. It has 1 to 65,535 octets.
    fn offer(&mut self, session: &Session) -> Sdp<'static> {
        session.default_sdp()
    }

    /// The answer to a private call's offer. It is asked before the user is, and before any media starts.
    ///
    /// # Errors
    /// The reason to reject the call with.
    fn answer(&mut self, session: &Session, offer: &Sdp<'_>) -> Result<Sdp<'static>, Reason> {
        Ok(session.default_answer(offer))
    }

    /// Whether to join another user's group call or broadcast, which has this SDP. It is asked before the
    /// user is, before two calls merge, and again each time that a refused call is heard.
    ///
    /// # Errors
    /// The reason for [`Event::NotJoined`](crate::Event::NotJoined). No other radio is told.
    fn judge(&mut self, _call: &Call, _kind: Kind, _sdp: &Sdp<'_>) -> Result<(), Reason> {
        Ok(())
    }
}

pub(crate) struct Defaults;

impl Negotiator for Defaults {}

/// The call that an SDP is wanted for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Session {
    /// Which call it is.
    pub call: Call,
    /// Its kind.
    pub kind: Kind,
    /// This radio's address.
    pub own_address: IpAddr,
    /// Where media is to be sent: the group's address, or in a private call this radio's.
    pub address: IpAddr,
    /// The session ID for the `o=` line. Each call of a client has its own, and an upgrade keeps it.
    pub id: u64,
    /// The version for the `o=` line. It starts at `id`, and each upgrade raises it by one.
    pub version: u64,
    pub(crate) is_answer: bool,
    /// Whether the call uses SRTP already, so that an upgrade need not bring a key.
    pub(crate) is_secure: bool,
    /// This radio's last SDP in the call, if an upgrade is to be offered.
    pub(crate) previous: Option<Sdp<'static>>,
    /// The octets that the datagram has left for the SDP.
    pub(crate) room: usize,
}
