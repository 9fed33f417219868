//! A call's SDP, and how the negotiator is asked for it. Media and keys are the application's.

use core::net::IpAddr;

use monp_mcptt::{Reason, Sdp};

use crate::call::{Call, Kind};
use crate::client::context::Context;
use crate::command::LONGEST_LOCATION;
use crate::sdp::is_secure;
use crate::wire::LONGEST_DATAGRAM;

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

/// The codec that the default SDP offers for sound. monp itself never encodes or decodes any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Codec {
    /// AMR-WB (RFC 4867), as payload type 99.
    #[default]
    AmrWb,
    /// Opus (RFC 7587), as payload type 97.
    Opus,
    /// G.711 with the mu-law (RFC 3551), as payload type 0.
    Pcmu,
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

pub(crate) struct DefaultNegotiator;

impl Negotiator for DefaultNegotiator {}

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
    pub(crate) has_floor_control: bool,
    pub(crate) codec: Codec,
    /// Whether the call uses SRTP already, so that an upgrade need not bring a key.
    pub(crate) is_secure: bool,
    /// This radio's last SDP in the call, if an upgrade is to be offered.
    pub(crate) previous: Option<Sdp<'static>>,
    /// The octets that the datagram has left for the SDP.
    pub(crate) room: usize,
}

/// From 1900 to 1970. RFC 8866 suggests the seconds since 1900 for a session's ID.
const SECONDS_BEFORE_1970: u64 = 2_208_988_800;

/// More octets than the fixed fields and the lengths of a private call's message take.
const FIXED_FIELDS: usize = 32;

impl Context {
    /// The SDP of a group call or a broadcast, which never changes.
    pub(crate) fn offer(&mut self, call: Call, kind: Kind) -> Sdp<'static> {
        self.next_offer(call, kind, &mut None)
    }

    /// The offer that starts a call, or that upgrades one with a history.
    pub(crate) fn next_offer(
        &mut self,
        call: Call,
        kind: Kind,
        history: &mut Option<History>,
    ) -> Sdp<'static> {
        let mut session = self.session(call, kind, history.as_ref());
        session.previous = history.take().map(|history| history.sdp);
        session.room = session.room.saturating_sub(LONGEST_LOCATION);
        let offer = self.negotiator.offer(&session);
        *history = Some(self.record(&session, &offer, None));
        offer
    }

    pub(crate) fn answer(
        &mut self,
        call: Call,
        kind: Kind,
        offer: &Sdp<'_>,
        history: &mut Option<History>,
    ) -> Result<Sdp<'static>, Reason> {
        if let Some(reason) = self.settings.refuse_offers {
            return Err(reason);
        }
        let session = Session { is_answer: true, ..self.session(call, kind, history.as_ref()) };
        let answer = self.negotiator.answer(&session, offer)?;
        if session.is_media_failure(offer, &answer) {
            return Err(Reason::MediaFailure);
        }
        *history = Some(self.record(&session, &answer, Some(offer)));
        Ok(answer)
    }

    fn session(&self, call: Call, kind: Kind, history: Option<&History>) -> Session {
        // The clock alone would repeat an ID within one second, or after it is set back.
        let new_id = (self.utc_seconds() + SECONDS_BEFORE_1970).max(self.last_session_id + 1);
        let ids = self.me().len() + call.with.id().len();
        Session {
            address: self.address_of(&call.with).unwrap_or(self.address),
            room: LONGEST_DATAGRAM.saturating_sub(FIXED_FIELDS + ids),
            call,
            kind,
            own_address: self.address,
            id: history.map_or(new_id, |history| history.id),
            version: history.map_or(new_id, |history| history.version + 1),
            is_answer: false,
            has_floor_control: self.has_floor_control(),
            codec: self.settings.codec,
            is_secure: history.is_some_and(|history| is_secure(&history.sdp)),
            previous: None,
        }
    }

    /// Uses up the session's ID and version.
    fn record(
        &mut self,
        session: &Session,
        sdp: &Sdp<'static>,
        offer: Option<&Sdp<'_>>,
    ) -> History {
        self.last_session_id = self.last_session_id.max(session.id);
        let offer = offer.cloned().map(Sdp::into_owned);
        History { id: session.id, version: session.version, sdp: sdp.clone(), offer }
    }
}

/// The last SDP that this radio gave in a call. The next keeps its ID and raises its version (RFC 3264 8).
pub(crate) struct History {
    pub(crate) id: u64,
    pub(crate) version: u64,
    pub(crate) sdp: Sdp<'static>,
    /// The offer that it answered, if it was an answer.
    pub(crate) offer: Option<Sdp<'static>>,
}

impl History {
    /// The answer that was given, if this offer is a repeat of the last.
    pub(crate) fn answer_to(&self, offer: &Sdp<'_>) -> Option<Sdp<'static>> {
        (self.offer.as_ref() == Some(offer)).then(|| self.sdp.clone())
    }
}
