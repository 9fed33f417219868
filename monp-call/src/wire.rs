//! The machines speak MCPTT's structs. Here those become another service's, and back.

use core::ops::RangeInclusive;

use monp_mcptt::{
    Bytes, CallType, Encode, EncodeError, McdataMessageCarrier, McpttMessage, McvideoMessageCarrier,
};

use crate::call::Kind;
use crate::service::Service;

/// The most octets that a UDP datagram holds over IPv4.
pub(crate) const LONGEST_DATAGRAM: usize = 65_507;

const MCVIDEO_CARRIER: u8 = McvideoMessageCarrier::TABLE.code;
const MCDATA_CARRIER: u8 = McdataMessageCarrier::TABLE.code;

/// Before Release 16 these had no carrier, and later types always have one. They are written out,
/// because a client that is built without MCVideo's tables must know them too.
const MCVIDEO_TYPES: RangeInclusive<u8> = 0x81..=0x96;

/// The service that a datagram claims by its first octet. One that claims none is a bad one of MCPTT.
#[inline]
pub(crate) fn service_of(datagram: &[u8]) -> Service {
    match datagram.first() {
        Some(&MCDATA_CARRIER) => Service::Mcdata,
        Some(&MCVIDEO_CARRIER) => Service::Mcvideo,
        Some(first) if MCVIDEO_TYPES.contains(first) => Service::Mcvideo,
        _ => Service::Mcptt,
    }
}

/// What a call type in MCPTT's struct means in the message's own service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallKind {
    /// The kind of the call.
    pub kind: Kind,
    /// Whether the call is between two users.
    pub is_private: bool,
}

impl CallKind {
    /// There is none for a call type that no procedure here knows.
    #[inline]
    pub fn of(service: Service, call_type: CallType) -> Option<Self> {
        match (call_type, service) {
            (CallType::BasicGroupCall, _) => Some(Self::group(Kind::Basic)),
            (CallType::BroadcastGroupCall, _) => Some(Self::group(Kind::Broadcast)),
            (CallType::EmergencyGroupCall, _) => Some(Self::group(Kind::Emergency)),
            (CallType::ImminentPerilGroupCall, _) => Some(Self::group(Kind::ImminentPeril)),
            (CallType::PrivateCall, _) => Some(Self::private(Kind::Basic)),
            (CallType::EmergencyPrivateCall, Service::Mcvideo) => Some(Self::private(Kind::Push)),
            (CallType::EmergencyPrivateCall, _) => Some(Self::private(Kind::Emergency)),
            _ => None,
        }
    }

    /// A group call or a broadcast.
    pub const fn group(kind: Kind) -> Self {
        Self { kind, is_private: false }
    }

    const fn private(kind: Kind) -> Self {
        Self { kind, is_private: true }
    }

    /// Whether a group call can have it. A broadcast is another procedure.
    #[inline]
    pub fn is_of_a_group_call(self) -> bool {
        !self.is_private && self.kind != Kind::Broadcast
    }
}

pub(crate) fn encode(service: Service, message: McpttMessage<'_>) -> Result<Bytes, EncodeError> {
    match service {
        #[cfg(feature = "mcvideo")]
        Service::Mcvideo => match mcvideo::from_shared(message) {
            Ok(message) => message.to_datagram(),
            Err(other) => other.to_datagram(),
        },
        #[cfg(feature = "mcdata")]
        Service::Mcdata => match mcdata::from_shared(message) {
            Ok(message) => message.to_datagram(),
            Err(other) => other.to_datagram(),
        },
        _ => message.to_datagram(),
    }
}

#[cfg(feature = "mcvideo")]
#[expect(
    clippy::result_large_err,
    reason = "a message without a twin is given back, and a box would allocate"
)]
pub(crate) mod mcvideo {
    use monp_mcptt::{self as mcptt, McpttMessage};
    use monp_mcvideo::{self as mcvideo, McvideoMessage};

    /// Pairs MCVideo's call types with MCPTT's. One that is not listed has no twin.
    macro_rules! call_types {
        ($($own:ident = $shared:ident,)*) => {
            /// The call type of MCPTT that stands for one of MCVideo, if any does.
            #[inline]
            pub fn to_shared_type(call_type: mcvideo::CallType) -> Option<mcptt::CallType> {
                match call_type {
                    $(mcvideo::CallType::$own => Some(mcptt::CallType::$shared),)*
                    _ => None,
                }
            }

            fn from_shared_type(call_type: mcptt::CallType) -> Option<mcvideo::CallType> {
                match call_type {
                    $(mcptt::CallType::$shared => Some(mcvideo::CallType::$own),)*
                    _ => None,
                }
            }
        };
    }

    call_types! {
        BasicGroupCall = BasicGroupCall,
        BroadcastGroupCall = BroadcastGroupCall,
        EmergencyGroupCall = EmergencyGroupCall,
        ImminentPerilGroupCall = ImminentPerilGroupCall,
        PrivateCall = PrivateCall,
        // Both are the code 6. `CallKind` tells them apart by the service.
        PrivateVideoPushCall = EmergencyPrivateCall,
    }

    macro_rules! twins {
        ($($name:ident { $($field:ident)* $(, $call_type:ident)? })*) => {
            /// A message is given back if it has no twin, or if its call type has none.
            pub(crate) fn to_shared(message: McvideoMessage<'_>) -> Result<McpttMessage<'_>, McvideoMessage<'_>> {
                match message {
                    $(McvideoMessage::$name(fields) => {
                        $(let Some($call_type) = to_shared_type(fields.$call_type) else {
                            return Err(fields.into());
                        };)?
                        Ok(mcptt::$name { $($field: fields.$field,)* $($call_type)? }.into())
                    })*
                    other => Err(other),
                }
            }

            pub(super) fn from_shared(message: McpttMessage<'_>) -> Result<McvideoMessage<'_>, McpttMessage<'_>> {
                match message {
                    $(McpttMessage::$name(fields) => {
                        $(let Some($call_type) = from_shared_type(fields.$call_type) else {
                            return Err(fields.into());
                        };)?
                        Ok(mcvideo::$name { $($field: fields.$field,)* $($call_type)? }.into())
                    })*
                    other => Err(other),
                }
            }
        };
    }

    twins! {
        GroupCallProbe { group_id }
        GroupCallAnnouncement {
            call_id refresh_interval call_start_time last_call_type_change_time group_id sdp originating_user_id
            last_user_to_change_call_type confirm_mode_indication probe_response, call_type
        }
        GroupCallAccept { call_id group_id sending_user_id, call_type }
        GroupCallEmergencyEnd { call_id last_call_type_change_time last_user_to_change_call_type group_id originating_user_id }
        GroupCallImminentPerilEnd { call_id last_call_type_change_time last_user_to_change_call_type group_id originating_user_id }
        GroupCallBroadcast { call_id originating_user_id group_id sdp, call_type }
        GroupCallBroadcastEnd { call_id group_id originating_user_id }
        PrivateCallSetupRequest { call_id commencement_mode caller callee sdp_offer user_location, call_type }
        PrivateCallRinging { call_id caller callee }
        PrivateCallAccept { call_id caller callee sdp_answer }
        PrivateCallReject { call_id reason caller callee }
        PrivateCallRelease { call_id caller callee }
        PrivateCallReleaseAck { call_id caller callee }
        PrivateCallAcceptAck { call_id caller callee }
        GroupEmergencyAlert { group_id originating_user_id organization_name user_location }
        GroupEmergencyAlertAck { group_id originating_user_id sending_user_id }
        GroupEmergencyAlertCancel { group_id originating_user_id sending_user_id }
        GroupEmergencyAlertCancelAck { group_id originating_user_id sending_user_id }
    }
}

#[cfg(feature = "mcdata")]
#[expect(
    clippy::result_large_err,
    reason = "a message without a twin is given back, and a box would allocate"
)]
pub(crate) mod mcdata {
    use monp_mcdata::{self as mcdata, McdataMessage};
    use monp_mcptt::{self as mcptt, McpttMessage};

    pub(crate) fn to_shared(
        message: McdataMessage<'_>,
    ) -> Result<McpttMessage<'_>, McdataMessage<'_>> {
        Ok(match message {
            McdataMessage::GroupEmergencyAlert(fields) => mcptt::GroupEmergencyAlert {
                group_id: fields.group_id,
                originating_user_id: fields.originating_user_id,
                organization_name: fields.organization_name.unwrap_or_default(),
                user_location: fields.user_location,
            }
            .into(),
            McdataMessage::GroupEmergencyAlertCancel(fields) => mcptt::GroupEmergencyAlertCancel {
                group_id: fields.group_id,
                sending_user_id: fields.originating_user_id.clone(),
                originating_user_id: fields.originating_user_id,
            }
            .into(),
            McdataMessage::GroupEmergencyAlertAck(fields) => mcptt::GroupEmergencyAlertAck {
                group_id: fields.group_id,
                originating_user_id: fields.originating_user_id,
                sending_user_id: fields.sending_user_id,
            }
            .into(),
            McdataMessage::GroupEmergencyAlertCancelAck(fields) => {
                mcptt::GroupEmergencyAlertCancelAck {
                    group_id: fields.group_id,
                    originating_user_id: fields.originating_user_id,
                    sending_user_id: fields.sending_user_id,
                }
                .into()
            }
            other => return Err(other),
        })
    }

    pub(super) fn from_shared(
        message: McpttMessage<'_>,
    ) -> Result<McdataMessage<'_>, McpttMessage<'_>> {
        Ok(match message {
            McpttMessage::GroupEmergencyAlert(fields) => {
                let mut alert =
                    mcdata::GroupEmergencyAlert::new(fields.group_id, fields.originating_user_id);
                alert.organization_name = Some(fields.organization_name);
                alert.user_location = fields.user_location;
                alert.into()
            }
            McpttMessage::GroupEmergencyAlertCancel(fields) => {
                mcdata::GroupEmergencyAlertCancel::new(fields.group_id, fields.originating_user_id)
                    .into()
            }
            McpttMessage::GroupEmergencyAlertAck(fields) => mcdata::GroupEmergencyAlertAck::new(
                fields.group_id,
                fields.originating_user_id,
                fields.sending_user_id,
            )
            .into(),
            McpttMessage::GroupEmergencyAlertCancelAck(fields) => {
                mcdata::GroupEmergencyAlertCancelAck::new(
                    fields.group_id,
                    fields.originating_user_id,
                    fields.sending_user_id,
                )
                .into()
            }
            other => return Err(other),
        })
    }
}

#[cfg(all(test, feature = "mcvideo"))]
mod tests {
    use monp_mcptt::Decode;
    use monp_mcvideo::McvideoMessage;

    use super::*;

    #[test]
    fn each_bare_type_has_a_table_of_mcvideo() {
        for octet in MCVIDEO_TYPES {
            let has_table = McvideoMessage::TABLES.iter().any(|table| table.has_code(octet));
            assert!(has_table, "{octet:#x}");
        }
    }

    #[test]
    fn a_call_type_keeps_its_code_or_has_no_twin() {
        let mut kinds = alloc::vec::Vec::new();
        for code in 0..=u8::MAX {
            let accept = [0x83, 0, 1, code, 0, 1, b'g', 0, 1, b'u'];
            let Ok(own) = McvideoMessage::decode(&accept) else { continue };
            let Ok(shared) = mcvideo::to_shared(own.clone()) else { continue };
            assert_eq!(shared.to_bytes().unwrap()[1..], accept[1..]);
            assert_eq!(mcvideo::from_shared(shared.clone()), Ok(own));
            let McpttMessage::GroupCallAccept(accept) = shared else { panic!("{shared:?}") };
            kinds.extend(CallKind::of(Service::Mcvideo, accept.call_type));
        }
        let expected = [
            CallKind::group(Kind::Basic),
            CallKind::group(Kind::Broadcast),
            CallKind::group(Kind::Emergency),
            CallKind::group(Kind::ImminentPeril),
            CallKind::private(Kind::Basic),
            CallKind::private(Kind::Push),
        ];
        assert_eq!(kinds, expected);
    }
}
