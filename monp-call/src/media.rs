//! The SDP. Media, floor control and keys are the application's.

use alloc::format;
use core::net::IpAddr;

use monp_mcptt::{Reason, Sdp};

use crate::names::{Call, Kind, Service};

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

/// Supplies and judges SDP. Without one, a client gives [`Session::default_sdp`] and takes every offer.
pub trait Negotiator: Send {
    /// The SDP of a call that this user starts, or of a private call's upgrade. It has 1 to 65,535 octets.
    fn offer(&mut self, session: &Session) -> Sdp<'static> {
        session.default_sdp()
    }

    /// The answer to a private call's offer. It is asked before the user is, and before any media starts.
    ///
    /// # Errors
    /// The reason to reject the call with.
    fn answer(&mut self, session: &Session, _offer: &Sdp<'_>) -> Result<Sdp<'static>, Reason> {
        Ok(session.default_sdp())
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

pub(crate) struct Defaults;

impl Negotiator for Defaults {}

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
    /// A number for the `o=` line.
    pub id: u64,
    pub(crate) is_answer: bool,
}

impl Session {
    /// For `monp example`.
    #[doc(hidden)]
    pub fn example(service: Service, own_address: IpAddr, address: IpAddr) -> Self {
        let call = Call { service, with: crate::Target::user(""), broadcast: None };
        Self { call, kind: Kind::Basic, own_address, address, id: 3_906_250_000, is_answer: false }
    }

    /// An SDP with the lines that the standard demands (TS 24.379 10.2.1.1.2 and 11.2.1.1.2, TS 24.281
    /// 9.3.1.1.2 and 10.3.1.1.2), for AMR-WB and H.264 on ports from 49152.
    pub fn default_sdp(&self) -> Sdp<'static> {
        let Self { own_address, address, id, .. } = self;
        let family = |address: &IpAddr| if address.is_ipv4() { "IP4" } else { "IP6" };
        // Only an IPv4 group has its time to live here (RFC 8866 5.7).
        let ttl = if address.is_ipv4() && address.is_multicast() { "/255" } else { "" };
        let head = format!(
            "v=0\r\no=- {id} {id} IN {} {own_address}\r\ns=-\r\nc=IN {} {address}{ttl}\r\nt=0 0\r\n",
            family(own_address),
            family(address),
        );
        let audio = |title: &str| {
            format!("m=audio 49152 RTP/AVP 99\r\ni={title}\r\na=rtpmap:99 AMR-WB/16000\r\n")
        };
        let control = |port: u16, name: &str| {
            format!("m=application {port} udp {name}\r\na=fmtp:{name} mc_queueing\r\n")
        };
        if self.call.service != Service::Mcvideo {
            return [head, audio("speech"), control(49154, "MCPTT")].concat().into();
        }
        let title = if address.is_multicast() { "video component of MCVideo" } else { "video" };
        let video = format!("m=video 49154 RTP/AVP 98\r\ni={title}\r\na=rtpmap:98 H264/90000\r\n");
        let (direction, control) = match (self.kind, self.is_answer) {
            (Kind::Pull, false) => ("a=recvonly\r\n", None),
            (Kind::Pull, true) => ("a=sendonly\r\n", None),
            _ => ("", Some(control(49156, "MCVideo"))),
        };
        let audio = audio("audio component of MCVideo");
        [&head, &audio, direction, &video, direction, &control.unwrap_or_default()].concat().into()
    }
}

/// Whether an offer asks for video and gives none. The pull call type has no code (V6).
pub(crate) fn is_pull(offer: &[u8]) -> bool {
    let lines = offer.split(|&octet| octet == b'\n').map(<[u8]>::trim_ascii_end);
    let from_video = lines.skip_while(|line| !line.starts_with(b"m=video")).skip(1);
    from_video.take_while(|line| !line.starts_with(b"m=")).any(|line| line == b"a=recvonly")
}
