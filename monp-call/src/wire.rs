//! The machines speak MCPTT's structs. Here those become another service's, and back.

use core::ops::RangeInclusive;

use monp_mcptt::{
    Bytes, Encode, EncodeError, McdataMessageCarrier, McpttMessage, McvideoMessageCarrier,
};

use crate::service::Service;

/// The most octets that a UDP datagram holds over IPv4.
pub(crate) const LONGEST_DATAGRAM: usize = 65_507;

const MCVIDEO_CARRIER: u8 = McvideoMessageCarrier::TABLE.code;
const MCDATA_CARRIER: u8 = McdataMessageCarrier::TABLE.code;

/// Before Release 16 these had no carrier. They are written out, because a client that is built
/// without MCVideo's tables must know them too.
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

    /// A field's value in the other service.
    trait Twin<T> {
        fn twin(self) -> T;
    }

    /// The code 6 is an emergency to MCPTT and a push to MCVideo. The machines know their service.
    macro_rules! call_types {
        ($from:ident::$sixth:ident => $to:ident::$twin:ident) => {
            impl Twin<$to::CallType> for $from::CallType {
                fn twin(self) -> $to::CallType {
                    match self {
                        Self::BroadcastGroupCall => $to::CallType::BroadcastGroupCall,
                        Self::EmergencyGroupCall => $to::CallType::EmergencyGroupCall,
                        Self::ImminentPerilGroupCall => $to::CallType::ImminentPerilGroupCall,
                        Self::PrivateCall => $to::CallType::PrivateCall,
                        Self::$sixth => $to::CallType::$twin,
                        _ => $to::CallType::BasicGroupCall,
                    }
                }
            }
        };
    }
    call_types!(mcptt::EmergencyPrivateCall => mcvideo::PrivateVideoPushCall);
    call_types!(mcvideo::PrivateVideoPushCall => mcptt::EmergencyPrivateCall);

    macro_rules! twins {
        ($($name:ident { $($field:ident)* $(, $call_type:ident)? })*) => {
            pub(crate) fn to_shared(message: McvideoMessage<'_>) -> Result<McpttMessage<'_>, McvideoMessage<'_>> {
                match message {
                    $(McvideoMessage::$name(fields) => {
                        Ok(mcptt::$name { $($field: fields.$field,)* $($call_type: fields.$call_type.twin())? }.into())
                    })*
                    other => Err(other),
                }
            }

            pub(super) fn from_shared(message: McpttMessage<'_>) -> Result<McvideoMessage<'_>, McpttMessage<'_>> {
                match message {
                    $(McpttMessage::$name(fields) => {
                        Ok(mcvideo::$name { $($field: fields.$field,)* $($call_type: fields.$call_type.twin())? }.into())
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
    use monp_mcvideo::McvideoMessage;

    use super::*;

    #[test]
    fn the_bare_types_are_those_of_mcvideos_tables() {
        for octet in 0..=u8::MAX {
            let has_table = McvideoMessage::TABLES.iter().any(|table| table.has_code(octet));
            assert_eq!(MCVIDEO_TYPES.contains(&octet), has_table, "{octet:#x}");
        }
    }
}
