//! Seeded teams of good radios, on a network that loses, delays, doubles and reorders.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::{Duration, UNIX_EPOCH};

use monp_call::{
    Bytes, Client, Command, Event, Now, Output, Profile, Reports, Service, Setting, Settings,
    Target,
};
use monp_capture::{Origin, Packet};
use monp_tests::Random;

pub const GROUPS: [&str; 2] = ["sip:fire", "sip:medic"];

pub struct RandomTeam {
    pub random: Random,
    pub clients: Vec<Client>,
    pub now: Duration,
    /// The percentage of datagrams that a receiver misses, and that it gets twice.
    pub loss: u64,
    pub longest_delay: Duration,
    pub capture: Vec<Packet>,
    pub events: Vec<(usize, Event)>,
    flights: BTreeMap<(Duration, u64), (usize, Bytes)>,
}

pub fn user(index: usize) -> Target {
    Target::user(format!("sip:{index}"))
}

fn address(index: usize) -> IpAddr {
    [192, 0, 2, 1 + index as u8].into()
}

/// These teams carry no floor messages. `floor::properties` has teams that do.
fn is_of_the_floor(name: &str) -> bool {
    ["t2", "c2", "floor", "queue"].iter().any(|part| name.contains(part))
}

/// Timers from a quarter of their default, small counters and bounds, and a few permissions turned round.
pub fn odd_settings(random: &mut Random) -> Settings {
    let mut settings = Settings::default();
    for name in Settings::NAMES.iter().filter(|name| !is_of_the_floor(name)) {
        match settings.by_name(name).unwrap() {
            _ if name.starts_with("may_cancel") => {}
            Setting::Duration(timer) => *timer = *timer * (1 + random.below(4) as u32) / 4,
            Setting::Number(number) => *number = 1 + random.below(4) as u32,
            Setting::Flag(flag) => *flag ^= random.below(8) == 0,
            _ => unreachable!(),
        }
    }
    // Equal call IDs are the hard case.
    settings.call_id = random.pick(&[None, Some(65_534)]);
    settings.obey_remote_push = random.below(2) == 0;
    settings
}

impl RandomTeam {
    pub fn new(seed: u64, settings: impl Fn(&mut Random) -> Settings) -> Self {
        let mut random = Random::new(seed);
        let clients = (0..2 + random.below(3) as usize).map(|index| {
            let profile = Profile::new(user(index).id(), address(index));
            let mut profile =
                profile.group(GROUPS[0], [233, 252, 0, 1]).group(GROUPS[1], [233, 252, 0, 2]);
            profile.settings = settings(&mut random);
            profile.settings.statuses.insert(1, "On scene".into());
            Client::new(profile, seed).unwrap()
        });
        Self {
            clients: clients.collect(),
            loss: random.pick(&[0, 10, 40]),
            longest_delay: Duration::from_millis(random.pick(&[1, 30, 300])),
            random,
            now: Duration::ZERO,
            capture: Vec::new(),
            events: Vec::new(),
            flights: BTreeMap::new(),
        }
    }

    pub fn time(&self) -> Now {
        Now::new(self.now, Duration::from_secs(1_768_469_400) + self.now)
    }

    /// Gives a random user a random command, which is often one that their state allows.
    pub fn act(&mut self) {
        let random = &mut self.random;
        let count = self.clients.len() as u64;
        let me = random.below(count) as usize;
        let group = Target::group(random.pick(&GROUPS));
        let other = user(random.below(count) as usize);
        let mut any = random.pick(&[&group, &other]).clone();
        let mut service = random.pick(&[Service::Mcptt, Service::Mcptt, Service::Mcvideo]);
        let calls = self.clients[me].calls();
        let kind = random.below(24);
        if let Some(status) = (kind < 10 && !calls.is_empty()).then(|| random.pick(&calls)) {
            any = status.call.with;
            service = status.call.service;
        }
        let any_service = random.pick(&[Service::Mcptt, Service::Mcvideo, Service::Mcdata]);
        let command = match kind {
            0 | 1 => Command::accept(any).service(service),
            2 => Command::reject(any).service(service),
            3 => Command::release(any).service(service),
            4 | 5 => Command::upgrade(any).emergency().service(service),
            6 => Command::upgrade(any).imminent_peril().service(service),
            7 | 8 => Command::downgrade(any).service(service),
            9 => Command::media(any).service(service),
            10 | 11 => Command::call(any).service(service),
            12 => Command::call(any).emergency().service(service),
            13 => Command::call(other).manual().service(service),
            14 => Command::call(group).confirm().service(service),
            15 => Command::broadcast(group).service(service),
            16 => random
                .pick(&[Command::release(&group), Command::accept(&group)])
                .of_broadcast()
                .service(service),
            17 => Command::alert(group).location("here").service(any_service),
            18 => Command::cancel_alert(group).service(any_service),
            19 => random.pick(&[Command::pull(&other), Command::push(&other).notify(user(0))]),
            20 => Command::remote_push(other, random.pick(&[group, user(me), user(1)])),
            21 => Command::text(any, "hello").reports(random.pick(&[
                Reports::Delivery,
                Reports::Read,
                Reports::Both,
            ])),
            22 => random.pick(&[Command::reply(any, "yes"), Command::status(group, 1)]),
            _ => Command::read(any),
        };
        self.command(me, command);
    }

    pub fn command(&mut self, me: usize, command: Command) {
        let now = self.time();
        let client = &mut self.clients[me];
        let before = (client.calls(), client.alerts(), client.next_timer());
        if client.command(now, command).is_err() {
            assert_eq!((client.calls(), client.alerts(), client.next_timer()), before);
            assert_eq!(client.poll(), None);
        }
        self.drain(me);
    }

    pub fn run_for(&mut self, length: Duration) {
        let end = self.now + length;
        loop {
            let timers = self
                .clients
                .iter()
                .enumerate()
                .filter_map(|(me, it)| Some((it.next_timer()?, Some(me))));
            let arrival = self.flights.first_key_value().map(|(key, _)| (key.0, None));
            let Some((at, timer)) = timers.chain(arrival).min().filter(|(at, _)| *at <= end) else {
                break;
            };
            self.now = at;
            let now = self.time();
            let me = timer.inspect(|&me| self.clients[me].tick(now)).unwrap_or_else(|| {
                let (me, octets) = self.flights.pop_first().unwrap().1;
                self.clients[me].receive(now, &octets).expect("every datagram decodes");
                me
            });
            self.drain(me);
        }
        self.now = end;
    }

    pub fn drain(&mut self, me: usize) {
        while let Some(output) = self.clients[me].poll() {
            let transmit = match output {
                Output::Send(transmit) => transmit,
                Output::Event(event) => {
                    self.events.push((me, event));
                    continue;
                }
                _ => unreachable!(),
            };
            let is_for = |other: &usize| {
                *other != me && (transmit.address.is_some() || transmit.to == user(*other))
            };
            let receivers: Vec<_> = (0..self.clients.len()).filter(is_for).collect();
            let mut origin = Origin::default();
            origin.frame = Some(self.capture.len() as u64 + 1);
            origin.time = Some(UNIX_EPOCH + self.time().utc);
            origin.src = Some((address(me), 8809).into());
            origin.dst =
                Some((transmit.address.unwrap_or_else(|| address(receivers[0])), 8809).into());
            self.capture.push(Packet::new(origin, &transmit.octets[..]));
            for other in receivers {
                let is_odd = |random: &mut Random| u64::from(random.below(100) < self.loss);
                for _ in 0..1 + is_odd(&mut self.random) - is_odd(&mut self.random) {
                    let delay = self.longest_delay * (1 + self.random.below(100) as u32) / 100;
                    self.flights.insert(
                        (self.now + delay, self.random.next_u64()),
                        (other, transmit.octets.clone()),
                    );
                }
            }
        }
    }

    /// Commands with gaps from none to many seconds.
    pub fn play(&mut self, commands: usize) {
        for _ in 0..commands {
            self.act();
            let gap = self.random.pick(&[0, 1, 20, 100, 700, 3000]);
            self.run_for(Duration::from_millis(gap));
        }
    }
}
