//! The model's SDP. Its reader finds values by counting spaces, and aborts on any other shape than its own.

use std::collections::VecDeque;
use std::net::IpAddr;

use monp_core::Violation;
use monp_core::ie::Sdp;

/// The calls whose ports are remembered.
const MOST_CALLS: usize = 64;

/// The same lines, each with CRLF. A `;` between the parameters of one line stays.
pub(super) fn with_standard_line_ends(sdp: &[u8]) -> Sdp<'static> {
    let mut lines = Vec::with_capacity(sdp.len() + 16);
    for (index, &octet) in sdp.iter().enumerate() {
        match (octet, &sdp[index + 1..]) {
            (b';', [] | [b'a'..=b'z', b'=', ..]) => lines.extend(b"\r\n"),
            _ => lines.push(octet),
        }
    }
    lines.into()
}

/// Writes SDPs in the model's shape.
///
/// The model binds the ports of each call that it is in, and aborts if one is taken. So a call is
/// moved to the next free ports if a recent one has its own.
#[derive(Default)]
pub(super) struct SdpWriter {
    /// The oldest is first.
    recent: VecDeque<(Offer, Ports)>,
}

/// Tells one SDP from another, and is the same in each repeat of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Offer {
    pub(super) call_id: u16,
    /// The upgrade of a private call has new ports.
    pub(super) is_upgrade: bool,
}

#[derive(Clone, Copy)]
struct Ports {
    audio: u16,
    floor_control: u16,
}

impl Ports {
    fn overlap(self, other: Self) -> bool {
        let others = [other.audio, other.floor_control];
        others.contains(&self.audio) || others.contains(&self.floor_control)
    }

    fn next(self) -> Self {
        let step = |port: u16| port.checked_add(4).unwrap_or(port / 2);
        Self { audio: step(self.audio), floor_control: step(self.floor_control) }
    }
}

impl SdpWriter {
    pub(super) fn write(&mut self, offer: Offer, sdp: &[u8]) -> Result<Sdp<'static>, Violation> {
        let text = String::from_utf8_lossy(sdp);
        let field = |start: &str, index: usize| {
            let line = text.lines().find(|line| line.starts_with(start))?;
            line.split([' ', '/']).nth(index)
        };
        // The model writes no `t=`, so this is its own SDP, which must be passed on unchanged.
        if field("t=", 0).is_none() && text.ends_with("\r\na=fmtp:MCPTT\r\n") {
            return Ok(text.replace("\r\n", ";").into());
        }

        let unusable =
            || Violation::invalid("ns-3 needs an SDP with an IP address, audio and floor control");
        let port = |start| field(start, 1).and_then(|port| port.parse().ok()).ok_or_else(unusable);
        let wanted = Ports { audio: port("m=audio ")?, floor_control: port("m=application ")? };
        let address = field("c=", 2).and_then(|address| address.parse::<IpAddr>().ok());
        let address = address.ok_or_else(unusable)?;

        let Ports { audio, floor_control } = self.ports_for(offer, wanted);
        let family = if address.is_ipv4() { "IP4" } else { "IP6" };
        let anywhere = if address.is_ipv4() { "0.0.0.0" } else { "::" };
        let shaped = format!(
            "v=0;o=- 0 0 IN {family} {anywhere};s=-;c=IN {family} {address}/255;\
             m=audio {audio} RTP/AVP 0;i=speech;m=application {floor_control} udp MCPTT;a=fmtp:MCPTT;"
        );
        Ok(shaped.into())
    }

    fn ports_for(&mut self, offer: Offer, wanted: Ports) -> Ports {
        let known = self.recent.iter().position(|(earlier, _)| *earlier == offer);
        let ports = match known.and_then(|index| self.recent.remove(index)) {
            Some((_, ports)) => ports,
            None => self.first_free(wanted),
        };
        if self.recent.len() == MOST_CALLS {
            self.recent.pop_front();
        }
        self.recent.push_back((offer, ports));
        ports
    }

    fn first_free(&self, wanted: Ports) -> Ports {
        let candidates = std::iter::successors(Some(wanted), |ports| Some(ports.next()));
        let is_free = |ports: &Ports| !self.recent.iter().any(|(_, used)| used.overlap(*ports));
        // Either port of a call can be in the way of either port of a candidate.
        candidates.take(4 * MOST_CALLS + 1).find(is_free).unwrap_or(wanted)
    }
}
