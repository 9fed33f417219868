//! What the next SDP of a call depends on (RFC 3264 8).

use monp_mcptt::Sdp;

/// The last SDP that this radio gave in a call.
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
