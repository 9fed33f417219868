//! Who sent what to whom, as a diagram.

mod arrow;
pub(crate) mod ladder;
pub(crate) mod mermaid;
mod talk;

use std::collections::BTreeSet;
use std::net::{IpAddr, SocketAddr};

use monp_capture::{Origin, Packet};
use monp_core::Dissection;
use monp_core::table::Table;
use monp_floor::{FloorGranted, FloorRelease, FloorRequest};

use crate::catalogue::Reading;
use crate::input::FileNames;
use crate::limits;
use arrow::Arrow;
pub(crate) use arrow::Filter;
use talk::Talk;

/// The sender of one of these has ended any burst of talk.
const NOT_WHILE_TALKING: [&Table; 3] =
    [FloorRequest::TABLE, FloorGranted::TABLE, FloorRelease::TABLE];

/// Collects arrows and their addresses. No line can be drawn until all columns are known.
#[derive(Default)]
pub(crate) struct Diagram {
    /// In order of appearance.
    addresses: Vec<IpAddr>,
    arrows: Vec<Arrow>,
    /// The message of the last arrow.
    last_octets: Option<Vec<u8>>,
    /// How many messages and RTP packets have come.
    order: u64,
    talk: Talk,
    /// The addresses in the SDPs of the messages that pass a filter, each with who may send there.
    chosen_media: BTreeSet<(Option<IpAddr>, SocketAddr)>,
    /// How many datagrams the filter kept out.
    pub(crate) filtered: u64,
}

/// Who sent a datagram, and to where.
type Route = (SocketAddr, SocketAddr);

impl Diagram {
    /// Adds the messages of a datagram, or says which limit the diagram would pass.
    pub(crate) fn add(
        &mut self,
        route: Route,
        origin: &Origin,
        reading: &Reading<'_>,
        filter: &Filter<'_>,
        names: &FileNames,
    ) -> Result<(), String> {
        if !reading.is_floor() {
            return self.add_message(route, origin, reading, filter, names);
        }
        if !self.is_of_a_chosen_call(route, filter) {
            self.filtered += 1;
            return Ok(());
        }
        for message in reading.floor_messages() {
            if let Ok(decoded) = message.decode()
                && let Some(&[_, _, _, _, ssrc @ ..]) = message.octets().first_chunk::<8>()
            {
                let is_over =
                    NOT_WHILE_TALKING.iter().any(|table| table.code == decoded.table.code);
                self.talk.hear((route.0.ip(), u32::from_be_bytes(ssrc)), is_over);
            }
            self.add_message(route, origin, &message, &Filter::NONE, names)?;
        }
        Ok(())
    }

    fn add_message(
        &mut self,
        route @ (src, dst): Route,
        origin: &Origin,
        reading: &Reading<'_>,
        filter: &Filter<'_>,
        names: &FileNames,
    ) -> Result<(), String> {
        self.order += 1;
        let octets = reading.octets();
        if let Some(last) = self.arrows.last_mut()
            && self.addresses[last.from] == src.ip()
            && self.addresses[last.to] == dst.ip()
            && self.last_octets.as_deref() == Some(octets)
        {
            last.count += 1;
            return Ok(());
        }
        let dissection = reading.dissect();
        let arrow = Arrow::new(origin, reading, &dissection, filter, names);
        if !filter.is_empty() {
            // A later call may use the ports of an earlier one.
            for address in media_addresses(&dissection) {
                let path = media_path(dst.ip(), address);
                match arrow {
                    Some(_) => self.chosen_media.insert(path),
                    None => self.chosen_media.remove(&path),
                };
            }
        }
        let Some(arrow) = arrow else {
            self.filtered += 1;
            return Ok(());
        };
        self.push(route, self.order, arrow)?;
        octets.clone_into(self.last_octets.get_or_insert_default());
        Ok(())
    }

    /// Adds a datagram that may be RTP to the arrow of its burst.
    pub(crate) fn add_rtp(
        &mut self,
        route: Route,
        packet: &Packet,
        filter: &Filter<'_>,
    ) -> Result<(), String> {
        let Packet { origin, payload, .. } = packet;
        if origin.is_retry || origin.is_damaged || !self.is_of_a_chosen_call(route, filter) {
            return Ok(());
        }
        self.order += 1;
        let Some(burst) = self.talk.add(route, origin.time, self.order, payload) else {
            return Ok(());
        };
        let index = *burst.arrow.get_or_insert(self.arrows.len());
        let burst = *burst;
        if index == self.arrows.len() {
            self.push(route, burst.order, Arrow::of_talk(burst.start))?;
            self.last_octets = None;
        }
        self.arrows[index].count = burst.packets;
        self.arrows[index].lasts = burst.duration();
        Ok(())
    }

    /// Ends the diagram. A burst may be recognised after messages that came later than its start.
    pub(crate) fn sort(&mut self) {
        self.arrows.sort_unstable_by_key(|arrow| arrow.order);
    }

    /// Floor messages and RTP name no call, but go where its SDP says.
    fn is_of_a_chosen_call(&self, (src, dst): Route, filter: &Filter<'_>) -> bool {
        filter.is_empty() || self.chosen_media.contains(&media_path(src.ip(), dst))
    }

    fn push(&mut self, (src, dst): Route, order: u64, mut arrow: Arrow) -> Result<(), String> {
        if self.arrows.len() == limits::ARROWS {
            return Err(format!(
                "there are too many messages to draw: more than {}",
                limits::ARROWS
            ));
        }
        arrow.order = order;
        arrow.from = self.column(src.ip())?;
        arrow.to = self.column(dst.ip())?;
        self.arrows.push(arrow);
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.arrows.is_empty()
    }

    pub(crate) fn has_bad_datagram(&self) -> bool {
        self.arrows.iter().any(Arrow::is_bad)
    }

    fn column(&mut self, address: IpAddr) -> Result<usize, String> {
        if let Some(column) = self.addresses.iter().position(|&known| known == address) {
            return Ok(column);
        }
        if self.addresses.len() == limits::ENDPOINTS {
            return Err(format!(
                "there are too many endpoints to draw: more than {}",
                limits::ENDPOINTS
            ));
        }
        self.addresses.push(address);
        Ok(self.addresses.len() - 1)
    }
}

/// Anyone may send to a group. A user's private calls share their ports, and differ only in the sender.
fn media_path(sender: IpAddr, to: SocketAddr) -> (Option<IpAddr>, SocketAddr) {
    ((!to.ip().is_multicast()).then_some(sender), to)
}

/// Where the message's SDP has audio and floor control sent. ns-3 ends its lines with `;`.
fn media_addresses(dissection: &Dissection<'_>) -> Vec<SocketAddr> {
    /// More than the media of any call.
    const MOST_MEDIA: usize = 4;

    let sdp = String::from_utf8_lossy(arrow::value_of("Sdp", dissection).unwrap_or_default());
    let mut session = None;
    let mut media: Vec<(Option<IpAddr>, Option<u16>)> = Vec::new();
    for line in sdp.split(['\r', '\n', ';']) {
        let word = |index| line.split([' ', '/']).nth(index).unwrap_or_default();
        if line.starts_with("m=") {
            media.push((session, word(1).parse().ok()));
        } else if line.starts_with("c=") {
            *media.last_mut().map_or(&mut session, |(address, _)| address) = word(2).parse().ok();
        }
    }
    let addresses = media.into_iter().filter_map(|(address, port)| address.zip(port));
    addresses.map(SocketAddr::from).take(MOST_MEDIA).collect()
}
