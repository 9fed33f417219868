//! What a private call's two machines store, and the messages and events that are made of it.

use monp_mcptt::{
    CallId, CallType, CommencementMode, PrivateCallAccept, PrivateCallReject,
    PrivateCallSetupRequest, Reason, Sdp, UserId, UserLocation,
};

use crate::call::{Call, Kind, Target};
use crate::client::context::Context;
use crate::command::Options;
use crate::event::Event;
use crate::media::{History, Media, Role};
use crate::output::Purpose;
use crate::sdp::{is_pull, is_same_media, is_useless_answer};
use crate::service::Service;

/// A call that this user wants to make.
pub(crate) struct Dial {
    pub(crate) kind: Kind,
    pub(crate) is_manual: bool,
    pub(crate) location: Option<UserLocation<'static>>,
    pub(crate) watcher: Option<Watcher>,
}

/// The user who is owed a NOTIFY of how a push went.
#[cfg_attr(not(feature = "mcvideo"), expect(dead_code, reason = "only a push has one"))]
pub(crate) struct Watcher {
    pub(crate) user: Target,
    /// The call ID of their remote push. Without one, the NOTIFY has the call's own.
    pub(crate) request_id: Option<CallId>,
}

impl Dial {
    pub(crate) fn new(kind: Kind, options: Options) -> Self {
        let watcher = options.watcher.map(|user| Watcher { user, request_id: None });
        Self { kind, is_manual: options.is_manual, location: options.location, watcher }
    }
}

/// The kind of call that a SETUP asks for; none for a type that a private call cannot have.
pub(super) fn kind_of(setup: &PrivateCallSetupRequest<'_>, cx: &Context) -> Option<Kind> {
    match (setup.call_type, cx.service) {
        // An offer that only asks for video is a pull even if it is called a push (V6).
        (CallType::PrivateCall | CallType::EmergencyPrivateCall, Service::Mcvideo)
            if is_pull(&setup.sdp_offer, cx.address) =>
        {
            Some(Kind::Pull)
        }
        (CallType::PrivateCall, _) => Some(Kind::Basic),
        (CallType::EmergencyPrivateCall, Service::Mcvideo) => Some(Kind::Push),
        (CallType::EmergencyPrivateCall, _) => Some(Kind::Emergency),
        _ => None,
    }
}

/// This radio's SDP and the other's.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Sdps {
    pub(super) own: Sdp<'static>,
    pub(super) peer: Sdp<'static>,
}

pub(crate) struct PrivateSession {
    pub(crate) name: Call,
    pub(crate) peer: UserId<'static>,
    pub(crate) id: CallId,
    pub(super) kind: Kind,
    /// Whether this user is the stored caller. An upgrade makes its sender that.
    pub(super) is_caller: bool,
    pub(super) is_manual: bool,
    pub(super) location: Option<UserLocation<'static>>,
    /// The location in the other user's upgrade.
    pub(super) peer_location: Option<UserLocation<'static>>,
    pub(super) sdps: Sdps,
    /// Those of an upgrade, once they are agreed.
    pub(super) emergency_sdps: Option<Sdps>,
    pub(super) history: Option<History>,
    pub(super) role: Role,
    /// What the application was last told, while media is on.
    told: Option<Told>,
}

struct Told {
    kind: Kind,
    peer_location: Option<UserLocation<'static>>,
    sdps: Sdps,
}

/// Sends a message that has just the call's ID, caller and callee.
macro_rules! send_plain {
    ($session:expr, $message:ident, $cx:ident) => {{
        let message = monp_mcptt::$message {
            call_id: $session.id,
            caller: $session.caller($cx),
            callee: $session.callee($cx),
        };
        $cx.send(&$session.name.with, $session.purpose(), message);
    }};
}
pub(super) use send_plain;

impl PrivateSession {
    pub(super) fn new(
        peer: UserId<'static>,
        id: CallId,
        kind: Kind,
        role: Role,
        cx: &Context,
    ) -> Self {
        Self {
            name: cx.call(peer.clone()),
            peer,
            id,
            kind,
            is_caller: role == Role::Originating,
            is_manual: false,
            location: None,
            peer_location: None,
            sdps: Sdps::default(),
            emergency_sdps: None,
            history: None,
            role,
            told: None,
        }
    }

    /// Forgets the last call with this peer, for a new one.
    pub(super) fn begin(&mut self, id: CallId, kind: Kind, role: Role, cx: &Context) {
        *self = Self::new(self.peer.clone(), id, kind, role, cx);
    }

    pub(super) fn caller(&self, cx: &Context) -> UserId<'static> {
        if self.is_caller { cx.me().clone() } else { self.peer.clone() }
    }

    pub(super) fn callee(&self, cx: &Context) -> UserId<'static> {
        if self.is_caller { self.peer.clone() } else { cx.me().clone() }
    }

    pub(super) fn purpose(&self) -> Purpose {
        Purpose::Call(self.kind)
    }

    pub(super) fn raised_by(&self, cx: &Context) -> Option<UserId<'static>> {
        (self.kind == Kind::Emergency).then(|| self.caller(cx))
    }

    /// Who started the call, whoever has upgraded it since.
    fn originator(&self, cx: &Context) -> UserId<'static> {
        if self.role == Role::Originating { cx.me().clone() } else { self.peer.clone() }
    }

    /// A SETUP's caller is always its sender (R16).
    pub(super) fn send_setup(&self, offer: &Sdp<'_>, is_manual: bool, cx: &mut Context) {
        let is_ordinary = matches!(self.kind, Kind::Basic | Kind::Pull);
        let has_location = !is_ordinary || cx.service == Service::Mcvideo;
        let setup = PrivateCallSetupRequest {
            call_id: self.id,
            commencement_mode: if is_manual {
                CommencementMode::Manual
            } else {
                CommencementMode::Automatic
            },
            call_type: if is_ordinary {
                CallType::PrivateCall
            } else {
                CallType::EmergencyPrivateCall
            },
            caller: cx.me().clone(),
            callee: self.peer.clone(),
            sdp_offer: offer.clone(),
            user_location: self.location.clone().filter(|_| has_location),
        };
        cx.send(&self.name.with, self.purpose(), setup);
    }

    pub(super) fn send_accept(&self, answer: &Sdp<'_>, cx: &mut Context) {
        let accept = PrivateCallAccept {
            call_id: self.id,
            caller: self.caller(cx),
            callee: self.callee(cx),
            sdp_answer: answer.clone(),
        };
        cx.send(&self.name.with, self.purpose(), accept);
    }

    /// A REJECT always answers the peer's SETUP.
    pub(super) fn send_reject(&self, reason: Reason, cx: &mut Context) {
        let reject = PrivateCallReject {
            call_id: self.id,
            reason: cx.disclosed_reason(reason),
            caller: self.peer.clone(),
            callee: cx.me().clone(),
        };
        cx.send(&self.name.with, self.purpose(), reject);
    }

    /// Without MCVideo there is never a watcher.
    #[cfg(not(feature = "mcvideo"))]
    pub(super) fn notify(&self, _: Watcher, _: Result<(), Option<Reason>>, _: &mut Context) {}

    /// Whether `answer` leaves this call nothing of `offer` to carry.
    pub(super) fn cannot_use(&self, offer: &Sdp<'_>, answer: &Sdp<'_>) -> bool {
        is_useless_answer(offer, answer, self.name.service, self.kind)
    }

    pub(super) fn media(&self) -> Media {
        let Sdps { own, peer } = self.current_sdps().clone();
        Media {
            sdp: peer,
            own_sdp: Some(own),
            role: (self.kind != Kind::Pull).then_some(self.role),
        }
    }

    fn current_sdps(&self) -> &Sdps {
        self.emergency_sdps.as_ref().unwrap_or(&self.sdps)
    }

    pub(super) fn start_media(&mut self, cx: &mut Context) {
        cx.tell(Event::Connected {
            call: self.name.clone(),
            kind: self.kind,
            originator: self.originator(cx),
            call_id: self.id,
            raised_by: self.raised_by(cx),
        });
        cx.tell(Event::StartMedia { call: self.name.clone(), media: self.media() });
        self.remember_told();
    }

    /// Tells the application of a new kind or new SDPs.
    pub(super) fn tell_changes(&mut self, cx: &mut Context) {
        let Some(told) = &self.told else { return };
        let has_new_location =
            self.peer_location.is_some() && self.peer_location != told.peer_location;
        if told.kind != self.kind || has_new_location {
            cx.tell(Event::KindChanged {
                call: self.name.clone(),
                kind: self.kind,
                raised_by: self.raised_by(cx),
                location: self.peer_location.clone(),
            });
        }
        let current = self.current_sdps();
        // Upgrades that cross agree the same media twice, under two versions.
        let is_agreed_again = self.emergency_sdps.is_some()
            && told.sdps != self.sdps
            && is_same_media(&told.sdps.own, &current.own)
            && is_same_media(&told.sdps.peer, &current.peer);
        if told.sdps != *current && !is_agreed_again {
            cx.tell(Event::ChangeMedia {
                call: self.name.clone(),
                media: self.media(),
                call_id: self.id,
                originator: self.originator(cx),
                raised_by: self.raised_by(cx),
            });
        }
        self.remember_told();
    }

    fn remember_told(&mut self) {
        let sdps = self.current_sdps().clone();
        self.told = Some(Told { kind: self.kind, peer_location: self.peer_location.clone(), sdps });
    }

    pub(super) fn stop_media(&mut self, cx: &mut Context) {
        if self.told.take().is_some() {
            cx.tell(Event::StopMedia { call: self.name.clone() });
        }
        self.sdps = Sdps::default();
        self.emergency_sdps = None;
        self.location = None;
        self.peer_location = None;
        self.history = None;
    }
}
