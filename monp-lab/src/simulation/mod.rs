//! A team's clients in virtual time.

mod air;
mod edges;
mod schedule;

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::{Duration, UNIX_EPOCH};

use monp_call::{Client, Event, Now, Output, Target, Trace, Transmit};
use monp_capture::{Origin, Packet};
use monp_net::{Datagram, Decode, PORT, TTL};

use crate::record::{Entry, Record};
use crate::script::{Action, Line};
use crate::team::Team;
use air::Air;
use edges::Edges;
use schedule::Schedule;

/// A simulation gave up, because its radios sent more during the network's delay than can be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "at {at:?}, more than 64 MiB of datagrams are on their way; shorten `delay`, or lengthen the timers"
)]
#[non_exhaustive]
pub struct Overload {
    /// The time since the start.
    pub at: Duration,
}

/// A run of a team. It gives its records one by one, so its memory does not grow with its length.
///
/// At one instant the script's lines run first, then datagrams arrive in the order sent, and then
/// timers expire in the order started.
#[derive(Debug)]
pub struct Simulation<'t> {
    team: &'t Team,
    clients: Vec<Client>,
    edges: Edges,
    script: &'t [Line],
    air: Air,
    schedule: Schedule,
    now: Now,
    records: VecDeque<Record>,
    frames: u64,
    deliveries: u64,
    has_failed: bool,
}

impl Team {
    /// Starts a run. One team and seed always give one result.
    pub fn simulate(&self, seed: u64) -> Simulation<'_> {
        // Each profile was checked when the file was read.
        let clients =
            self.users.iter().filter_map(|user| Client::new(user.profile.clone(), seed).ok());
        let simulation = Simulation {
            team: self,
            clients: clients.collect(),
            edges: Edges::of(self),
            script: &self.script,
            air: Air::new(self, seed),
            schedule: Schedule::new(self.users.len()),
            now: Now::new(Duration::ZERO, self.network.start),
            records: VecDeque::new(),
            frames: 0,
            deliveries: 0,
            has_failed: false,
        };
        simulation.trace(Trace::States)
    }

    /// All the records of a run.
    ///
    /// # Errors
    /// If too much is on its way at once.
    pub fn run(&self, seed: u64) -> Result<Vec<Record>, Overload> {
        self.simulate(seed).collect()
    }
}

impl Simulation<'_> {
    /// Chooses which steps become records. At first, those that change a state.
    #[must_use]
    pub fn trace(mut self, trace: Trace) -> Self {
        self.clients.iter_mut().for_each(|client| client.set_trace(trace));
        self
    }

    /// How many times a datagram has reached a receiver.
    pub fn deliveries(&self) -> u64 {
        self.deliveries
    }

    /// Handles the next input, unless there is none before the end.
    fn step(&mut self) -> Option<()> {
        let line = self.script.first().map(|line| line.at);
        let (arrival, timer) = (self.air.next_arrival(), self.schedule.next());
        let at = [line, arrival, timer.map(|(due, _)| due)]
            .into_iter()
            .flatten()
            .min()
            .filter(|&at| at <= self.team.until)?;
        (self.now.monotonic, self.now.utc) = (at, self.team.network.start + at);
        if line == Some(at) {
            let line = self.script.split_off_first()?;
            self.perform(&line.action);
        } else if arrival == Some(at) {
            let flight = self.air.land()?;
            for user in flight.receivers() {
                self.deliveries += 1;
                if let Some(standard) = self.edges.incoming(user, self.now, &flight.octets) {
                    self.input(user, |client, now| client.receive(now, &standard).is_ok());
                }
            }
        } else {
            self.input(timer?.1, Client::tick_once);
        }
        Some(())
    }

    fn perform(&mut self, action: &Action) {
        match *action {
            Action::Order(user, ref order) => {
                self.record(user, Entry::Script(order.words.clone()));
                if let Err(refusal) =
                    self.input(user, |client, now| client.command(now, order.command.clone()))
                {
                    self.record(user, Entry::Refused { command: order.words.clone(), refusal });
                }
            }
            Action::Drop(rule, ref words) => {
                let (at, entry) = (self.now.monotonic, Entry::Script(words.clone()));
                self.records.push_back(Record { at, user: String::new(), entry });
                self.air.add_rule(rule);
            }
            Action::Range { user, is_away } => {
                self.record(user, Entry::Script(if is_away { "away" } else { "back" }.into()));
                self.air.is_away[user] = is_away;
            }
            Action::Inject(user, ref message) => {
                let converted = match message.is_in_dialect {
                    true => self.edges.incoming(user, self.now, &message.octets),
                    false => None,
                };
                let octets = converted.as_deref().unwrap_or(&message.octets);
                let name = Datagram::decode(octets).map_or("a datagram", |it| it.table().type_name);
                self.record(user, Entry::Script(format!("inject {name}")));
                self.input(user, |client, now| client.receive(now, octets).is_ok());
            }
        }
    }

    /// Gives a client one input, and carries out all that comes of it.
    fn input<R>(&mut self, user: usize, give: impl FnOnce(&mut Client, Now) -> R) -> R {
        self.now.turn += 1;
        let outcome = give(&mut self.clients[user], self.now);
        while let Some(output) = self.clients[user].poll() {
            let entry = match output {
                Output::Send(transmit) => self.send(user, transmit),
                Output::Event(event) => Entry::Event(event),
                Output::Step(step) => Entry::State(step),
                _ => continue,
            };
            self.record(user, entry);
        }
        self.schedule.update(user, self.clients[user].next_turn());
        outcome
    }

    fn send(&mut self, sender: usize, Transmit { to, address, octets, .. }: Transmit) -> Entry {
        let wire = match self.edges.outgoing(sender, self.now, &octets) {
            Ok(wire) => wire,
            Err(error) => return Entry::Event(Event::not_sent(to, error)),
        };
        let index = self.team.names.find(&to);
        let (source, now) = (self.team.users[sender].profile.address, self.now);
        let destination = match to {
            Target::User(_) => index.map(|user| self.team.users[user].profile.address),
            Target::Group(_) => address,
        };
        self.frames += 1;
        let mut origin = Origin::default();
        (origin.frame, origin.time, origin.ttl) =
            (Some(self.frames), Some(UNIX_EPOCH + now.utc), Some(TTL as u8));
        origin.src = Some((source, PORT).into());
        origin.dst = Some((destination.unwrap_or(nowhere(source)), PORT).into());
        let packet = Packet::new(origin, &wire[..]);
        let (receivers, missed) = self.air.send(now.monotonic, sender, index, &octets, wire);
        Entry::Sent { to, packet, standard: octets, receivers, missed }
    }

    fn record(&mut self, user: usize, entry: Entry) {
        let user = self.team.users[user].name.clone();
        self.records.push_back(Record { at: self.now.monotonic, user, entry });
    }
}

impl Iterator for Simulation<'_> {
    type Item = Result<Record, Overload>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.records.is_empty() && !self.has_failed {
            if self.air.is_overloaded() {
                self.has_failed = true;
                return Some(Err(Overload { at: self.now.monotonic }));
            }
            self.step()?;
        }
        self.records.pop_front().map(Ok)
    }
}

/// The address in a capture of a user who is not in the file.
fn nowhere(like: IpAddr) -> IpAddr {
    match like {
        IpAddr::V4(_) => Ipv4Addr::new(203, 0, 113, 254).into(),
        IpAddr::V6(_) => Ipv6Addr::new(0x2001, 0xdb8, 0xffff, 0, 0, 0, 0, 0xfffe).into(),
    }
}
