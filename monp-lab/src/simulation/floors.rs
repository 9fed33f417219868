//! Floor messages and RTP: where they go, and whose floor gets them.

use std::collections::VecDeque;
use std::time::Duration;

use monp_call::{Bytes, Call, Floor, Service, Target};
use monp_capture::Packet;

use super::air::{Flight, Port};
use super::{Cue, Entry, Simulation};
use crate::call_internals::sdp::{Description, Ports, text};
use crate::call_internals::{ports_of, private_call};
use crate::script::RTP_MEDIA;

/// Between a talker's packets.
const PACKET_TIME: Duration = Duration::from_millis(20);

/// The payload type of AMR-WB in the default SDP.
const PAYLOAD_TYPE: u8 = 99;

/// The clock of AMR-WB, in each millisecond.
const SAMPLES: u128 = 16;

/// An AMR-WB frame that has no speech, and asks for no mode (RFC 4867 4.3).
const NO_DATA: [u8; 2] = [0xf7, 0xc0];

/// The users who have a floor, in the order of their next packets.
pub(super) type Talkers = VecDeque<Talker>;

#[derive(Debug)]
pub(super) struct Talker {
    pub(super) due: Duration,
    user: usize,
    call: Call,
    payload_type: u8,
    is_first_packet: bool,
}

/// An SDP that names no port, as a script's `v=0`, has the default one.
fn floor_port(floor: Option<&Floor>) -> Port {
    Port::Floor(floor.and_then(|floor| ports_of(floor).floor).unwrap_or(Ports::FLOOR))
}

fn audio_port(floor: &Floor) -> Port {
    Port::Audio(ports_of(floor).audio.unwrap_or(Ports::AUDIO))
}

fn payload_type(floor: &Floor) -> u8 {
    let sdp = text(&floor.media().sdp);
    let audio = Description::read(&sdp).streams().find(|stream| stream.media == "audio");
    let first = audio.and_then(|audio| audio.formats().next()?.parse().ok());
    first.filter(|&number| number < 128).unwrap_or(PAYLOAD_TYPE)
}

impl Simulation<'_> {
    pub(super) fn send_floor(&mut self, sender: usize, call: Call, octets: Bytes) -> Entry {
        let port = floor_port(self.clients[sender].floor(&call));
        let packet = self.packet(sender, &call.with, port, &octets);
        self.launch(sender, call.with, port, packet, octets)
    }

    /// Where a script's floor message goes: to the sender's call with the target, or else to their newest broadcast there.
    pub(super) fn floor_port_towards(&self, sender: usize, to: &Target) -> Port {
        let floors = self.clients[sender].floors().iter();
        let there = floors.filter(|floor| floor.call().with.is_same(to));
        floor_port(there.max_by_key(|floor| floor.call().broadcast.is_none()))
    }

    /// A floor message names no call, so the user's newest floor gets it.
    pub(super) fn inject_floor(&mut self, user: usize, octets: &[u8]) {
        if let Some(floor) = self.clients[user].floors().last() {
            let call = floor.call().clone();
            self.input(user, |client, now| client.receive_floor(now, &call, octets).is_ok());
        }
    }

    /// A datagram belongs to each call of the group that has its port, or to the private call with its sender.
    pub(super) fn deliver_to_floors(&mut self, user: usize, flight: &Flight) {
        let members = &self.team.roster.members;
        let calls: Vec<Call> = match flight.to.map(|member| &members[member].id) {
            Some(group @ Target::Group(_)) => {
                let has_the_port = |floor: &&Floor| {
                    floor.call().with.is_same(group)
                        && [floor_port(Some(floor)), audio_port(floor)].contains(&flight.port)
                };
                let floors = self.clients[user].floors().iter().filter(has_the_port);
                floors.map(|floor| floor.call().clone()).collect()
            }
            _ => vec![private_call(members[flight.sender].id_in(Service::Mcptt))],
        };
        for call in calls {
            self.input(user, |client, now| match flight.port {
                Port::Audio(_) => client.receive_rtp(now, &call, &flight.octets),
                _ => client.receive_floor(now, &call, &flight.octets).is_ok(),
            });
        }
    }

    /// Sends the first packet of a user who has just got the floor.
    pub(super) fn begin_to_talk(&mut self, user: usize, call: Call) {
        let Some(floor) = self.clients[user].floor(&call) else { return };
        let payload_type = payload_type(floor);
        // The user may have had this floor less than a packet's time ago.
        self.talkers.retain(|talker| talker.user != user || talker.call != call);
        let due = self.now.monotonic;
        self.send_rtp(Talker { due, user, call, payload_type, is_first_packet: true });
    }

    /// Sends a packet and schedules the next, if the user still has the floor.
    pub(super) fn send_rtp(&mut self, talker: Talker) {
        let Talker { user, ref call, .. } = talker;
        let Some(floor) = self.clients[user].floor(call).filter(|floor| floor.may_send()) else {
            return;
        };
        let port = audio_port(floor);
        let ssrc = floor.ssrc();
        let sequence = self.rtp_sequences.entry((user, call.clone())).or_default();
        let marker = u8::from(talker.is_first_packet) << 7;
        let timestamp = (self.now.monotonic.as_millis() * SAMPLES) as u32;
        let parts: [&[u8]; 5] = [
            &[0x80, marker | talker.payload_type],
            &sequence.to_be_bytes(),
            &timestamp.to_be_bytes(),
            &ssrc.to_be_bytes(),
            &NO_DATA,
        ];
        let octets = Bytes::from(parts.concat());
        *sequence = sequence.wrapping_add(1);

        let packet = self.records_rtp.then(|| self.packet(user, &call.with, port, &octets));
        self.launch_rtp(user, &call.with, port, packet, octets);
        let due = self.now.monotonic + PACKET_TIME;
        self.talkers.push_back(Talker { due, is_first_packet: false, ..talker });
    }

    /// There is a `packet` if RTP is recorded, as it is in a test.
    pub(super) fn launch_rtp(
        &mut self,
        sender: usize,
        to: &Target,
        port: Port,
        packet: Option<Packet>,
        octets: Bytes,
    ) {
        let to = self.team.roster.find(to);
        let flight = self.air.flight(self.now.monotonic, sender, to, port, octets);
        let reach = self.air.send(flight, || Some(RTP_MEDIA), self.user_under_test());
        let Some(packet) = packet else { return };
        if reach.includes_watched {
            self.cue(Cue::Send(packet.clone()));
        }
        self.record(sender, Entry::Rtp(packet));
    }

    /// Floor messages and RTP leave from the port that they go to.
    pub(super) fn packet(
        &mut self,
        sender: usize,
        to: &Target,
        port: Port,
        octets: &[u8],
    ) -> Packet {
        let mut origin = self.next_origin(sender, self.address_of(to));
        for endpoint in origin.src.iter_mut().chain(&mut origin.dst) {
            endpoint.set_port(port.number());
        }
        Packet::new(origin, octets)
    }
}
