//! A floor message or an RTP packet, as the few fields that the rules look at.

use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use monp_call::Settings;
use monp_capture::Origin;
use monp_floor::{FloorMessage, UserId};
use monp_net::PORT;

use super::frame::Keys;
use crate::check::report::{Finding, Rule};

/// What is sent off the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloorKind {
    Request,
    Granted,
    Taken,
    Deny,
    Release,
    PositionRequest,
    PositionInfo,
    Rtp,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FloorFacts {
    pub(crate) kind: FloorKind,
    pub(crate) name: &'static str,
    pub(crate) ssrc: u32,
    /// The key of the user whom it is about: in an answer the requester, and otherwise its sender.
    pub(crate) user: Option<u64>,
    pub(crate) granted_ssrc: Option<u32>,
    /// Whether an equal datagram came just before. A user who presses twice can cause that too.
    pub(crate) is_duplicate: bool,
}

/// What the rules of a floor are given.
pub(crate) struct FloorFrame<'f> {
    pub(crate) origin: &'f Origin,
    /// Since 1970.
    pub(crate) time: Duration,
    pub(crate) sender: IpAddr,
    pub(crate) dst: SocketAddr,
    pub(crate) facts: FloorFacts,
    pub(crate) keys: &'f Keys,
    /// The sender's.
    pub(crate) settings: &'f Settings,
    pub(crate) capture_start: Duration,
}

/// Whether it is RTP or RTCP. NIST's model leaves the version at 0.
pub(crate) fn is_media(origin: &Origin, payload: &[u8], is_ns3: bool) -> bool {
    let has_version =
        matches!(payload, [0x80..=0xbf, ..]) || (is_ns3 && payload.starts_with(&[0, 0]));
    has_version && origin.dst.is_some_and(|dst| dst.port() != PORT)
}

impl FloorFacts {
    /// None for a message that needs a server.
    pub(crate) fn of(message: &FloorMessage<'_>, keys: &Keys) -> Option<Self> {
        let facts = |kind, user: Option<&UserId<'_>>| Self {
            user: user.map(|id| keys.id(id)),
            ..Self::new(kind, message.table().name, message.ssrc())
        };
        Some(match message {
            FloorMessage::FloorRequest(fields) => {
                facts(FloorKind::Request, fields.user_id.as_ref())
            }
            FloorMessage::FloorGranted(fields) => Self {
                granted_ssrc: fields.granted_ssrc,
                ..facts(FloorKind::Granted, fields.user_id.as_ref())
            },
            FloorMessage::FloorTaken(fields) => facts(FloorKind::Taken, fields.user_id.as_ref()),
            FloorMessage::FloorDeny(fields) => facts(FloorKind::Deny, fields.user_id.as_ref()),
            FloorMessage::FloorRelease(fields) => {
                facts(FloorKind::Release, fields.user_id.as_ref())
            }
            FloorMessage::FloorQueuePositionRequest(fields) => {
                facts(FloorKind::PositionRequest, fields.user_id.as_ref())
            }
            // F6.
            FloorMessage::FloorQueuePositionInfo(fields) => facts(
                FloorKind::PositionInfo,
                fields.queued_user_id.as_ref().or(fields.user_id.as_ref()),
            ),
            _ => return None,
        })
    }

    /// None for RTCP, which may share the port (RFC 5761 4).
    pub(crate) fn of_rtp(packet: &[u8]) -> Option<Self> {
        let &[_, second, .., a, b, c, d] = packet.first_chunk::<12>()?;
        let ssrc = u32::from_be_bytes([a, b, c, d]);
        (!(192..=223).contains(&second)).then(|| Self::new(FloorKind::Rtp, "RTP", ssrc))
    }

    fn new(kind: FloorKind, name: &'static str, ssrc: u32) -> Self {
        Self { kind, name, ssrc, user: None, granted_ssrc: None, is_duplicate: false }
    }
}

impl FloorFrame<'_> {
    pub(crate) fn finding(&self, rule: Rule, clause: &str, text: String) -> Finding {
        Finding::of_floor(rule, self.origin, clause, text)
    }
}
