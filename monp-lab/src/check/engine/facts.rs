//! A message of any service, as the few fields that the rules look at.

use std::fmt::Display;
use std::time::Duration;

use monp_call::{Kind, Reason, Service};
use monp_core::ie::CommencementMode;
use monp_core::table::Table;
use monp_net::Datagram;
use monp_net::mcdata::{McdataMessage, SdsDispositionNotificationType, SdsDispositionRequestType};
use monp_net::mcptt::{self, McpttMessage};
use monp_net::mcvideo::{self, McvideoMessage};

use super::message_kind::MessageKind;
use crate::call_internals::usable_refresh_interval;
use crate::call_internals::wire::{CallKind, to_shared_type};

/// A field that the message does not have is empty or 0.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'m> {
    pub(crate) service: Service,
    pub(crate) table: &'static Table,
    pub(crate) is_bare: bool,
    pub(crate) message_kind: MessageKind,
    pub(crate) call_id: u16,
    /// An END has the type that it ends.
    pub(crate) call_type: Option<CallKind>,
    /// A call type that the tables have and no procedure knows. The message then has no other facts.
    pub(crate) unknown_call_type: Option<&'m dyn Display>,
    pub(crate) group: &'m [u8],
    /// Of a group call, broadcast or alert. In a push request, the user who is asked.
    pub(crate) originator: &'m [u8],
    /// The user whom a field of its own names as the sender.
    pub(crate) sending_user: &'m [u8],
    pub(crate) changer: &'m [u8],
    pub(crate) caller: &'m [u8],
    /// Also the recipient of a text, of a remote push's video, or of a NOTIFY.
    pub(crate) callee: &'m [u8],
    pub(crate) message_id: &'m [u8],
    pub(crate) sdp: Option<&'m [u8]>,
    pub(crate) start_time: u64,
    pub(crate) change_time: u64,
    pub(crate) refresh_interval: u16,
    pub(crate) reason: Option<Reason>,
    pub(crate) is_probe_response: bool,
    pub(crate) wants_confirmation: bool,
    pub(crate) is_manual: bool,
    pub(crate) wants_delivery_report: bool,
    pub(crate) is_read_report: bool,
    /// For the rules of one service, which need more of its fields.
    pub(crate) datagram: &'m Datagram<'m>,
}

/// The facts of the messages that MCPTT and MCVideo both have, and then the `rest`.
/// It reads either service's structs in place, because moving them into MCPTT's makes `check` 5% slower.
macro_rules! call_facts {
    ($message:expr, $base:ident, $service:ident::$set:ident, $to_shared_type:path, $($rest:tt)*) => {{
        let call_type = |code| CallKind::of($base.service, $to_shared_type(code)?);
        match $message {
            // No rule knows what a call of an unknown type should do.
            $set::GroupCallAnnouncement($service::GroupCallAnnouncement { call_type: code, .. })
            | $set::GroupCallAccept($service::GroupCallAccept { call_type: code, .. })
            | $set::GroupCallBroadcast($service::GroupCallBroadcast { call_type: code, .. })
            | $set::PrivateCallSetupRequest($service::PrivateCallSetupRequest { call_type: code, .. })
                if call_type(*code).is_none() => Facts { unknown_call_type: Some(code), ..$base },
            $set::GroupCallProbe(fields) => Facts { message_kind: MessageKind::Probe, group: &fields.group_id, ..$base },
            $set::GroupCallAnnouncement(fields) => Facts {
                call_type: call_type(fields.call_type),
                refresh_interval: fields.refresh_interval.0,
                start_time: fields.call_start_time.0,
                sdp: Some(&fields.sdp),
                is_probe_response: fields.probe_response,
                wants_confirmation: fields.confirm_mode_indication,
                ..changed!(fields, group_call!(fields, Announcement, $base))
            },
            $set::GroupCallAccept(fields) => Facts {
                message_kind: MessageKind::GroupAccept,
                call_id: fields.call_id.0,
                call_type: call_type(fields.call_type),
                group: &fields.group_id,
                sending_user: &fields.sending_user_id,
                ..$base
            },
            $set::GroupCallEmergencyEnd(fields) => {
                Facts { call_type: Some(CallKind::group(Kind::Emergency)), ..changed!(fields, group_call!(fields, End, $base)) }
            }
            $set::GroupCallImminentPerilEnd(fields) => {
                Facts { call_type: Some(CallKind::group(Kind::ImminentPeril)), ..changed!(fields, group_call!(fields, End, $base)) }
            }
            $set::GroupCallBroadcast(fields) => {
                Facts { call_type: call_type(fields.call_type), sdp: Some(&fields.sdp), ..group_call!(fields, Broadcast, $base) }
            }
            $set::GroupCallBroadcastEnd(fields) => group_call!(fields, BroadcastEnd, $base),
            $set::GroupEmergencyAlert(fields) => alert!(fields, Alert, $base),
            $set::GroupEmergencyAlertAck(fields) => alert_with_sender!(fields, AlertAck, $base),
            $set::GroupEmergencyAlertCancel(fields) => alert_with_sender!(fields, AlertCancel, $base),
            $set::GroupEmergencyAlertCancelAck(fields) => alert_with_sender!(fields, AlertCancelAck, $base),
            $set::PrivateCallSetupRequest(fields) => Facts {
                call_type: call_type(fields.call_type),
                sdp: Some(&fields.sdp_offer),
                is_manual: fields.commencement_mode == CommencementMode::Manual,
                ..private!(fields, Setup, $base)
            },
            $set::PrivateCallRinging(fields) => private!(fields, Ringing, $base),
            $set::PrivateCallAccept(fields) => Facts { sdp: Some(&fields.sdp_answer), ..private!(fields, Accept, $base) },
            $set::PrivateCallAcceptAck(fields) => private!(fields, AcceptAck, $base),
            $set::PrivateCallReject(fields) => Facts { reason: Some(fields.reason), ..private!(fields, Reject, $base) },
            $set::PrivateCallRelease(fields) => private!(fields, Release, $base),
            $set::PrivateCallReleaseAck(fields) => private!(fields, ReleaseAck, $base),
            $($rest)*
        }
    }};
}

macro_rules! alert {
    ($fields:ident, $message_kind:ident, $base:expr) => {
        Facts {
            message_kind: MessageKind::$message_kind,
            group: &$fields.group_id,
            originator: &$fields.originating_user_id,
            ..$base
        }
    };
}

macro_rules! alert_with_sender {
    ($message:ident, $message_kind:ident, $base:expr) => {
        Facts { sending_user: &$message.sending_user_id, ..alert!($message, $message_kind, $base) }
    };
}

macro_rules! group_call {
    ($fields:ident, $message_kind:ident, $base:expr) => {
        Facts { call_id: $fields.call_id.0, ..alert!($fields, $message_kind, $base) }
    };
}

macro_rules! changed {
    ($fields:ident, $base:expr) => {
        Facts {
            change_time: $fields.last_call_type_change_time.0,
            changer: &$fields.last_user_to_change_call_type,
            ..$base
        }
    };
}

macro_rules! private {
    ($fields:ident, $message_kind:ident, $base:expr) => {
        Facts {
            message_kind: MessageKind::$message_kind,
            call_id: $fields.call_id.0,
            caller: &$fields.caller,
            callee: &$fields.callee,
            ..$base
        }
    };
}

impl<'m> Facts<'m> {
    pub(crate) fn of(datagram: &'m Datagram<'m>) -> Self {
        let base = |service| Self::empty(service, datagram);
        match datagram {
            Datagram::Mcptt(message) => {
                let base = base(Service::Mcptt);
                call_facts!(message, base, mcptt::McpttMessage, Some,
                    McpttMessage::PrivateCallEmergencyCancel(fields) => private!(fields, Cancel, base),
                    McpttMessage::PrivateCallEmergencyCancelAck(fields) => private!(fields, CancelAck, base),
                    _ => base,
                )
            }
            Datagram::Mcvideo { message, .. } => {
                let base = base(Service::Mcvideo);
                call_facts!(message, base, mcvideo::McvideoMessage, to_shared_type,
                    McvideoMessage::PrivateRemoteVideoPushRequest(fields) => Self {
                        message_kind: MessageKind::PushRequest,
                        sending_user: &fields.requester,
                        originator: &fields.originator,
                        callee: &fields.recipient,
                        ..base
                    },
                    McvideoMessage::GroupRemoteVideoPushRequest(fields) => Self {
                        message_kind: MessageKind::PushRequest,
                        sending_user: &fields.requester,
                        originator: &fields.originator,
                        ..base
                    },
                    McvideoMessage::VideoPushTryingResponse(_) => Self { message_kind: MessageKind::PushTrying, ..base },
                    McvideoMessage::NotifyVideoPush(fields) => Self {
                        message_kind: MessageKind::PushNotify,
                        sending_user: &fields.notifier,
                        callee: &fields.notification_recipient,
                        ..base
                    },
                    _ => base,
                )
            }
            Datagram::Mcdata { message, .. } => Self::of_mcdata(message, base(Service::Mcdata)),
            _ => base(Service::Mcptt),
        }
    }

    fn of_mcdata(message: &'m McdataMessage<'m>, base: Self) -> Self {
        match message {
            McdataMessage::GroupEmergencyAlert(fields) => alert!(fields, Alert, base),
            McdataMessage::GroupEmergencyAlertAck(fields) => {
                alert_with_sender!(fields, AlertAck, base)
            }
            McdataMessage::GroupEmergencyAlertCancel(fields) => alert!(fields, AlertCancel, base),
            McdataMessage::GroupEmergencyAlertCancelAck(fields) => {
                alert_with_sender!(fields, AlertCancelAck, base)
            }
            McdataMessage::SdsOffNetworkMessage(fields) => Self {
                message_kind: MessageKind::Message,
                sending_user: &fields.sender,
                message_id: fields.message_id.0.as_bytes(),
                group: fields.group_id.as_deref().map_or(&[], |id| id),
                callee: fields.recipient.as_deref().map_or(&[], |id| id),
                wants_delivery_report: fields
                    .disposition_request
                    .is_some_and(|request| request != SdsDispositionRequestType::Read),
                ..base
            },
            McdataMessage::SdsOffNetworkNotification(fields) => Self {
                message_kind: MessageKind::Notification,
                sending_user: &fields.sender,
                is_read_report: fields.disposition == SdsDispositionNotificationType::Read,
                message_id: fields.message_id.0.as_bytes(),
                ..base
            },
            _ => base,
        }
    }

    fn empty(service: Service, datagram: &'m Datagram<'m>) -> Self {
        Self {
            service,
            table: datagram.table(),
            is_bare: datagram.is_bare(),
            message_kind: MessageKind::Other,
            call_id: 0,
            call_type: None,
            unknown_call_type: None,
            group: &[],
            originator: &[],
            sending_user: &[],
            changer: &[],
            caller: &[],
            callee: &[],
            message_id: &[],
            sdp: None,
            start_time: 0,
            change_time: 0,
            refresh_interval: 0,
            reason: None,
            is_probe_response: false,
            wants_confirmation: false,
            is_manual: false,
            wants_delivery_report: false,
            is_read_report: false,
            datagram,
        }
    }

    /// Whether it must go to a group's address or must not, if the standard is clear on that.
    pub(crate) fn is_for_a_group(&self) -> Option<bool> {
        match self.message_kind {
            MessageKind::Message | MessageKind::PushRequest if self.group.is_empty() => {
                (!self.callee.is_empty()).then_some(false)
            }
            MessageKind::PushTrying
            | MessageKind::PushNotify
            | MessageKind::Notification
            | MessageKind::Other => None,
            message_kind => Some(!message_kind.is_private()),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        self.call_type.map_or(Kind::Basic, |call_type| call_type.kind)
    }

    /// The refresh interval as a radio times it (R5).
    pub(crate) fn timed_interval(&self) -> Duration {
        usable_refresh_interval(self.refresh_interval)
    }

    /// TFG2 is random, from 2/3 of the refresh interval (10.2.2.4.4.1).
    pub(crate) fn shortest_tfg2(&self) -> Duration {
        self.timed_interval() * 2 / 3
    }

    pub(crate) fn longest_tfg2(&self) -> Duration {
        self.timed_interval() * 4 / 3
    }

    /// Whether it is a SETUP REQUEST that cannot be an upgrade.
    pub(crate) fn is_ordinary_setup(&self) -> bool {
        self.message_kind == MessageKind::Setup && self.kind() != Kind::Emergency
    }

    /// Whether it is a SETUP REQUEST that may be an upgrade.
    pub(crate) fn is_emergency_setup(&self) -> bool {
        self.message_kind == MessageKind::Setup && self.kind() == Kind::Emergency
    }
}
