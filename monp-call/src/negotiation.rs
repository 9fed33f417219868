//! Asks the negotiator for a call's SDP, and keeps the session's ID and version (RFC 3264 8).

use monp_mcptt::{Reason, Sdp};

use crate::call::{Call, Kind};
use crate::command::LONGEST_LOCATION;
use crate::context::Context;
use crate::media::Session;
use crate::sdp::{History, is_secure};
use crate::wire::LONGEST_DATAGRAM;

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
