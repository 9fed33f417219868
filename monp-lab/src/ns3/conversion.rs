//! From the model's datagrams to the standard's, and back.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use monp_call::{Conversion, Now};
use monp_core::ie::{CallId, UserLocation};
use monp_core::{Decode, DecodeError, Encode, EncodeError, Octets, Violation};
use monp_net::Service;
use monp_net::mcptt::{self, CallType, McpttMessage};

use super::clock::{Clock, Timeline};
use super::ie::Position;
use super::messages::{
    GroupCallAnnouncement, GroupCallEmergencyEnd, GroupCallImminentPerilEnd, GroupEmergencyAlert,
    Ns3Message, PrivateCallSetupRequest,
};
use super::sdp::{Offer, SdpWriter, with_standard_line_ends};
use crate::recent::Recent;

/// Stands for an empty organization name, which the standard cannot say.
const NO_ORGANIZATION: &str = "-";

#[derive(Default)]
pub(super) struct Ns3Conversion {
    clock: Clock,
    sdp: SdpWriter,
    /// The call that was announced last in each group.
    announced: Recent<CallId>,
    keys: RandomState,
}

impl Conversion for Ns3Conversion {
    fn incoming<'d>(&mut self, now: Now, wire: &'d [u8]) -> Result<Octets<'d>, DecodeError> {
        if is_of_another_service(wire) {
            return Ok(wire.into());
        }
        let standard = self.read(now, Ns3Message::decode(wire)?);
        // Only an SDP that its longer line ends take past 64 KiB cannot be written.
        Ok(standard.to_bytes().map_or(wire.into(), Octets::from))
    }

    fn outgoing<'d>(&mut self, now: Now, standard: &'d [u8]) -> Result<Octets<'d>, EncodeError> {
        if is_of_another_service(standard) {
            return Err(
                Violation::invalid("ns-3 has only MCPTT, and aborts on anything else").into()
            );
        }
        match McpttMessage::decode(standard) {
            Ok(message) => Ok(self.write(now, message)?.to_bytes()?.into()),
            Err(_) => Err(Violation::invalid("this is no message of the standard").into()),
        }
    }
}

fn is_of_another_service(datagram: &[u8]) -> bool {
    Service::of_datagram(datagram).is_some_and(|service| service != Service::Mcptt)
}

/// An END as the struct `$into`, with this time. All four such structs have the same other fields.
macro_rules! converted_end {
    ($end:ident, $($into:ident)::+, $time_field:ident = $time:expr) => {
        $($into)::+ {
            call_id: $end.call_id,
            $time_field: $time,
            last_user_to_change_call_type: $end.last_user_to_change_call_type,
            group_id: $end.group_id,
            originating_user_id: $end.originating_user_id,
        }
    };
}

/// The timeline of a message's last change of the call type.
macro_rules! changes {
    ($message:ident) => {
        Timeline::Changes {
            group: &$message.group_id,
            user: &$message.last_user_to_change_call_type,
        }
    };
}

impl Ns3Conversion {
    fn read<'m>(&mut self, now: Now, message: Ns3Message<'m>) -> McpttMessage<'m> {
        match message {
            Ns3Message::GroupCallAnnouncement(call) => self.read_announcement(now, call).into(),
            Ns3Message::GroupCallEmergencyEnd(end) => {
                let time =
                    self.clock.seconds(now, changes!(end), end.last_call_type_change_time_ms);
                converted_end!(
                    end,
                    mcptt::GroupCallEmergencyEnd,
                    last_call_type_change_time = time.into()
                )
                .into()
            }
            Ns3Message::GroupCallImminentPerilEnd(end) => {
                let time =
                    self.clock.seconds(now, changes!(end), end.last_call_type_change_time_ms);
                converted_end!(
                    end,
                    mcptt::GroupCallImminentPerilEnd,
                    last_call_type_change_time = time.into()
                )
                .into()
            }
            Ns3Message::PrivateCallSetupRequest(request) => read_request(request).into(),
            Ns3Message::GroupEmergencyAlert(alert) => read_alert(alert).into(),
            Ns3Message::Standard(mut message) => {
                self.mend(&mut message);
                message
            }
        }
    }

    /// For a message whose table is the standard's, but whose values may not be.
    fn mend(&self, message: &mut McpttMessage<'_>) {
        match message {
            McpttMessage::GroupCallBroadcast(broadcast) => {
                broadcast.sdp = with_standard_line_ends(&broadcast.sdp);
            }
            McpttMessage::PrivateCallAccept(accept) => {
                accept.sdp_answer = with_standard_line_ends(&accept.sdp_answer);
            }
            // A radio that joins by itself sends this before it has stored the call's ID.
            McpttMessage::GroupCallAccept(accept) if accept.call_id == CallId(0) => {
                if let Some(&call_id) = self.announced.get(self.keys.hash_one(&accept.group_id)) {
                    accept.call_id = call_id;
                }
            }
            _ => {}
        }
    }

    fn write<'m>(
        &mut self,
        now: Now,
        message: McpttMessage<'m>,
    ) -> Result<Ns3Message<'m>, Violation> {
        Ok(match message {
            McpttMessage::GroupCallAnnouncement(call) => self.write_announcement(now, call)?.into(),
            McpttMessage::GroupCallEmergencyEnd(end) => {
                let time =
                    self.clock.milliseconds(now, changes!(end), end.last_call_type_change_time.0);
                converted_end!(end, GroupCallEmergencyEnd, last_call_type_change_time_ms = time)
                    .into()
            }
            McpttMessage::GroupCallImminentPerilEnd(end) => {
                let time =
                    self.clock.milliseconds(now, changes!(end), end.last_call_type_change_time.0);
                converted_end!(end, GroupCallImminentPerilEnd, last_call_type_change_time_ms = time)
                    .into()
            }
            McpttMessage::PrivateCallSetupRequest(request) => self.write_request(request)?.into(),
            McpttMessage::GroupEmergencyAlert(alert) => write_alert(alert).into(),
            McpttMessage::GroupCallBroadcast(mut broadcast) => {
                broadcast.sdp = self.sdp.write(first_offer(broadcast.call_id), &broadcast.sdp)?;
                Ns3Message::Standard(broadcast.into())
            }
            McpttMessage::PrivateCallAccept(mut accept) => {
                accept.sdp_answer =
                    self.sdp.write(first_offer(accept.call_id), &accept.sdp_answer)?;
                Ns3Message::Standard(accept.into())
            }
            same => Ns3Message::Standard(same),
        })
    }

    fn read_announcement<'m>(
        &mut self,
        now: Now,
        call: GroupCallAnnouncement<'m>,
    ) -> mcptt::GroupCallAnnouncement<'m> {
        self.announced.insert(self.keys.hash_one(&call.group_id), call.call_id);
        let starts = Timeline::Starts { group: &call.group_id };
        let start = self.clock.seconds(now, starts, call.call_start_time_ms);
        let change = self.clock.seconds(now, changes!(call), call.last_call_type_change_time_ms);
        mcptt::GroupCallAnnouncement {
            call_id: call.call_id,
            call_type: call.call_type,
            refresh_interval: call.refresh_interval,
            call_start_time: start.into(),
            last_call_type_change_time: change.into(),
            group_id: call.group_id,
            sdp: with_standard_line_ends(&call.sdp),
            originating_user_id: call.originating_user_id,
            last_user_to_change_call_type: call.last_user_to_change_call_type,
            confirm_mode_indication: call.confirm_mode_indication,
            probe_response: call.probe_response,
        }
    }

    fn write_announcement<'m>(
        &mut self,
        now: Now,
        call: mcptt::GroupCallAnnouncement<'m>,
    ) -> Result<GroupCallAnnouncement<'m>, Violation> {
        self.announced.insert(self.keys.hash_one(&call.group_id), call.call_id);
        let starts = Timeline::Starts { group: &call.group_id };
        let start = self.clock.milliseconds(now, starts, call.call_start_time.0);
        let change =
            self.clock.milliseconds(now, changes!(call), call.last_call_type_change_time.0);
        Ok(GroupCallAnnouncement {
            call_id: call.call_id,
            call_type: call.call_type,
            refresh_interval: call.refresh_interval,
            group_id: call.group_id,
            sdp: self.sdp.write(first_offer(call.call_id), &call.sdp)?,
            originating_user_id: call.originating_user_id,
            call_start_time_ms: start,
            last_call_type_change_time_ms: change,
            last_user_to_change_call_type: call.last_user_to_change_call_type,
            confirm_mode_indication: call.confirm_mode_indication,
            probe_response: call.probe_response,
        })
    }

    fn write_request<'m>(
        &mut self,
        request: mcptt::PrivateCallSetupRequest<'m>,
    ) -> Result<PrivateCallSetupRequest<'m>, Violation> {
        let is_upgrade = request.call_type == CallType::EmergencyPrivateCall;
        let offer = Offer { call_id: request.call_id.0, is_upgrade };
        Ok(PrivateCallSetupRequest {
            call_id: request.call_id,
            commencement_mode: request.commencement_mode,
            call_type: request.call_type,
            caller: request.caller,
            callee: request.callee,
            sdp_offer: self.sdp.write(offer, &request.sdp_offer)?,
            user_location: write_location(request.user_location),
        })
    }
}

fn first_offer(call_id: CallId) -> Offer {
    Offer { call_id: call_id.0, is_upgrade: false }
}

fn read_request(request: PrivateCallSetupRequest<'_>) -> mcptt::PrivateCallSetupRequest<'_> {
    mcptt::PrivateCallSetupRequest {
        call_id: request.call_id,
        commencement_mode: request.commencement_mode,
        call_type: request.call_type,
        caller: request.caller,
        callee: request.callee,
        sdp_offer: with_standard_line_ends(&request.sdp_offer),
        user_location: read_location(request.user_location),
    }
}

fn read_alert(alert: GroupEmergencyAlert<'_>) -> mcptt::GroupEmergencyAlert<'_> {
    let has_name = !alert.organization_name.is_empty();
    mcptt::GroupEmergencyAlert {
        group_id: alert.group_id,
        originating_user_id: alert.originating_user_id,
        organization_name: if has_name { alert.organization_name } else { NO_ORGANIZATION.into() },
        user_location: read_location(alert.user_location),
    }
}

fn write_alert(alert: mcptt::GroupEmergencyAlert<'_>) -> GroupEmergencyAlert<'_> {
    let has_name = alert.organization_name != NO_ORGANIZATION;
    GroupEmergencyAlert {
        group_id: alert.group_id,
        originating_user_id: alert.originating_user_id,
        organization_name: if has_name { alert.organization_name } else { "".into() },
        user_location: write_location(alert.user_location),
    }
}

/// The model writes three zeros where the standard leaves the location out.
fn read_location(position: Position) -> Option<UserLocation<'static>> {
    (position != Position::default()).then(|| position.to_text().into())
}

/// A location that is not `X,Y,Z` becomes none, because an alert without it is better than no alert.
fn write_location(location: Option<UserLocation<'_>>) -> Position {
    location.and_then(|text| Position::parse(&text)).unwrap_or_default()
}
