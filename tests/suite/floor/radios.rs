//! Clients with floors, driven as a socket loop would drive them.

use std::time::Duration;

use monp_call::floor::Event::Granted;
use monp_call::{
    Bytes, Call, Client, Command, Event, Floor, Now, Output, Profile, Settings, Target,
};
use monp_tests::Random;

/// The clocks go in such steps, and a datagram takes one.
const STEP: Duration = Duration::from_millis(5);

pub fn fire() -> Target {
    Target::group("sip:fire")
}

pub fn user(index: usize) -> Target {
    Target::user(format!("sip:{index}"))
}

pub fn rtp(ssrc: u32) -> Vec<u8> {
    [&[0x80, 99, 0, 0, 0, 0, 0, 0], &ssrc.to_be_bytes()[..]].concat()
}

enum Datagram {
    Monp(Bytes),
    Floor(Bytes),
    Rtp(Vec<u8>),
}

/// Radios that all hear each other, and have one call at most.
pub struct Radios {
    pub clients: Vec<Client>,
    pub random: Random,
    /// The percentage of floor messages and RTP that a receiver misses.
    pub loss: u64,
    /// Whose RTP each radio has played last.
    pub played: Vec<Option<usize>>,
    /// The most radios that have had the floor at one time.
    pub most_talkers: usize,
    uptime: Duration,
    flights: Vec<(usize, Datagram)>,
}

impl Radios {
    pub fn new(count: usize, seed: u64, change: impl Fn(&mut Settings, &mut Random)) -> Self {
        let mut random = Random::new(seed);
        let client = |index| {
            let profile = Profile::new(user(index).id(), [192, 0, 2, 1 + index as u8]);
            let mut profile = profile.group(fire().id(), [233, 252, 0, 1]);
            profile.settings.floor_control = true;
            change(&mut profile.settings, &mut random);
            Client::new(profile, seed).unwrap()
        };
        Self {
            clients: (0..count).map(client).collect(),
            random,
            loss: 0,
            played: vec![None; count],
            most_talkers: 0,
            uptime: Duration::ZERO,
            flights: Vec::new(),
        }
    }

    pub fn now(&self) -> Now {
        Now::new(self.uptime, Duration::from_secs(1 << 30) + self.uptime)
    }

    pub fn floor(&self, me: usize) -> &Floor {
        &self.clients[me].floors()[0]
    }

    /// Gives a command for the radio's call, which may be refused.
    pub fn press(&mut self, me: usize, command: fn(&Call) -> Command) {
        let (now, command) = (self.now(), command(self.floor(me).call()));
        let _ = self.clients[me].command(now, command);
    }

    pub fn call(&mut self, me: usize, target: Target) {
        let now = self.now();
        self.clients[me].command(now, Command::call(target)).unwrap();
        self.run_for(300);
    }

    pub fn run_for(&mut self, milliseconds: u64) {
        let end = self.uptime + Duration::from_millis(milliseconds);
        while self.uptime < end {
            (0..self.clients.len()).for_each(|me| self.send(me));
            self.uptime += STEP;
            for (sender, datagram) in std::mem::take(&mut self.flights) {
                for me in (0..self.clients.len()).filter(|&me| me != sender) {
                    self.deliver(sender, me, &datagram);
                }
            }
            let now = self.now();
            self.clients.iter_mut().for_each(|client| client.tick(now));
            let floors = self.clients.iter().flat_map(Client::floors);
            self.most_talkers = floors.filter(|it| it.may_send()).count().max(self.most_talkers);
        }
    }

    fn send(&mut self, me: usize) {
        let mut is_rtp_due = self.uptime.as_millis().is_multiple_of(20);
        while let Some(output) = self.clients[me].poll() {
            match output {
                Output::Send(transmit) => self.flights.push((me, Datagram::Monp(transmit.octets))),
                Output::SendFloor { octets, .. } => {
                    self.flights.push((me, Datagram::Floor(octets)))
                }
                Output::Event(Event::Floor { event: Granted, .. }) => is_rtp_due = true,
                _ => {}
            }
        }
        if is_rtp_due
            && let Some(floor) = self.clients[me].floors().iter().find(|floor| floor.may_send())
        {
            self.flights.push((me, Datagram::Rtp(rtp(floor.ssrc()))));
        }
    }

    fn deliver(&mut self, sender: usize, me: usize, datagram: &Datagram) {
        let now = self.now();
        let is_lost = self.random.below(100) < self.loss;
        let client = &mut self.clients[me];
        let call = client.floors().first().map(|floor| floor.call().clone());
        match (datagram, call.filter(|_| !is_lost)) {
            (Datagram::Monp(octets), _) => drop(client.receive(now, octets).unwrap()),
            (Datagram::Floor(octets), Some(call)) => {
                client.receive_floor(now, &call, octets).unwrap()
            }
            (Datagram::Rtp(packet), Some(call)) if client.receive_rtp(now, &call, packet) => {
                self.played[me] = Some(sender);
            }
            _ => {}
        }
    }
}
