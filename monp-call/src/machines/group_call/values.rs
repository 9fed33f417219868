//! What a group call's two machines store, and the messages that are made of it.

use monp_mcptt::{
    CallId, CallType, GroupCallAnnouncement, GroupCallEmergencyEnd, GroupCallImminentPerilEnd,
    GroupId, McpttMessage, RefreshInterval, Sdp, UserId,
};

use crate::call::Kind;
use crate::client::context::Context;
use crate::output::Purpose;

/// The kind of an announced call; none for a type that a group call cannot have.
pub(super) fn group_kind(call_type: CallType) -> Option<Kind> {
    match call_type {
        CallType::BasicGroupCall => Some(Kind::Basic),
        CallType::ImminentPerilGroupCall => Some(Kind::ImminentPeril),
        CallType::EmergencyGroupCall => Some(Kind::Emergency),
        _ => None,
    }
}

pub(super) fn call_type(kind: Kind) -> CallType {
    match kind {
        Kind::Emergency => CallType::EmergencyGroupCall,
        Kind::ImminentPeril => CallType::ImminentPerilGroupCall,
        _ => CallType::BasicGroupCall,
    }
}

#[derive(Clone)]
pub(super) struct TypeValues<'a> {
    pub(super) kind: Kind,
    pub(super) change_time: u64,
    /// The last user to change the type.
    pub(super) changer: UserId<'a>,
}

impl<'a> TypeValues<'a> {
    pub(super) fn of(heard: &GroupCallAnnouncement<'a>, kind: Kind) -> Self {
        Self {
            kind,
            change_time: heard.last_call_type_change_time.0,
            changer: heard.last_user_to_change_call_type.clone(),
        }
    }

    pub(super) fn basic(change_time: u64, changer: &UserId<'a>) -> Self {
        Self { kind: Kind::Basic, change_time, changer: changer.clone() }
    }
}

impl TypeValues<'_> {
    pub(super) fn raised_by(&self) -> Option<UserId<'static>> {
        self.kind.is_raised().then(|| self.changer.clone().into_owned())
    }
}

impl TypeValues<'static> {
    pub(super) fn take(&mut self, heard: TypeValues<'_>) {
        self.kind = heard.kind;
        self.change_time = heard.change_time;
        if self.changer != heard.changer {
            self.changer = heard.changer.into_owned();
        }
    }
}

/// The two optional IEs of an announcement.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) confirm_mode: bool,
    pub(super) probe_response: bool,
}

pub(super) struct CallValues {
    pub(super) group: GroupId<'static>,
    pub(super) id: CallId,
    pub(super) refresh_interval: RefreshInterval,
    pub(super) start_time: u64,
    pub(super) sdp: Sdp<'static>,
    pub(super) originator: UserId<'static>,
}

impl CallValues {
    pub(super) fn none(group: GroupId<'static>) -> Self {
        Self {
            group,
            id: CallId(0),
            refresh_interval: RefreshInterval(0),
            start_time: 0,
            sdp: Sdp::default(),
            originator: UserId::default(),
        }
    }

    /// Stores a new call of this user's.
    pub(super) fn begin(&mut self, kind: Kind, cx: &mut Context) {
        self.id = cx.new_call_id();
        self.refresh_interval =
            cx.settings.refresh_interval.try_into().unwrap_or(RefreshInterval(u16::MAX));
        self.start_time = cx.utc_seconds();
        self.sdp = cx.offer(cx.call(self.group.clone()), kind);
        self.originator = cx.me().clone();
    }

    pub(super) fn store(&mut self, heard: &GroupCallAnnouncement<'_>) {
        self.id = heard.call_id;
        self.refresh_interval = heard.refresh_interval;
        self.start_time = heard.call_start_time.0;
        if self.sdp != heard.sdp || self.originator != heard.originating_user_id {
            self.sdp = heard.sdp.clone().into_owned();
            self.originator = heard.originating_user_id.clone().into_owned();
        }
    }

    pub(super) fn announce(&self, values: &TypeValues<'_>, flags: Flags, cx: &mut Context) {
        let announcement = GroupCallAnnouncement {
            call_id: self.id,
            call_type: call_type(values.kind),
            refresh_interval: self.refresh_interval,
            call_start_time: self.start_time.into(),
            last_call_type_change_time: values.change_time.into(),
            group_id: self.group.clone(),
            sdp: self.sdp.clone(),
            originating_user_id: self.originator.clone(),
            last_user_to_change_call_type: values.changer.clone(),
            confirm_mode_indication: flags.confirm_mode,
            probe_response: flags.probe_response,
        };
        cx.send(self.group.clone(), Purpose::Call(values.kind), announcement);
    }

    /// Sends EMERGENCY END or IMMINENT PERIL END.
    pub(super) fn send_end(&self, ended: Kind, values: &TypeValues<'_>, cx: &mut Context) {
        macro_rules! end {
            ($message:ident) => {
                $message {
                    call_id: self.id,
                    last_call_type_change_time: values.change_time.into(),
                    last_user_to_change_call_type: values.changer.clone(),
                    group_id: self.group.clone(),
                    originating_user_id: self.originator.clone(),
                }
            };
        }
        let message: McpttMessage<'_> = match ended {
            Kind::Emergency => end!(GroupCallEmergencyEnd).into(),
            _ => end!(GroupCallImminentPerilEnd).into(),
        };
        cx.send(self.group.clone(), Purpose::Call(values.kind), message);
    }
}
