//! A team's clients in virtual time.

mod air;
mod clock;
mod conversions;
mod drops;
mod findings;
mod floors;
mod record;
mod schedule;
mod test;
mod waiting;

use std::collections::{HashMap, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::{Duration, UNIX_EPOCH};

use monp_call::{Bytes, Call, Client, Event, Now, Output, Target, Trace, Transmit};
use monp_capture::{Origin, Packet};
use monp_floor::{Event as FloorEvent, is_floor_message};
use monp_net::{PORT, TTL};

use crate::call_internals::{next_timer, not_sent, tick_once, timers_started};
use crate::expectation::{Judge, SentDatagram, Unmet};
use crate::latest;
use crate::script::{Action, Line, Message, for_an_operator, without_user};
use crate::team::Team;
use crate::words::{SHOWN, abbreviated};
use air::{Air, Port};
use clock::ScriptClock;
use conversions::Conversions;
use floors::Talkers;
pub use record::{Entry, Record};
use schedule::Schedule;
pub use test::{Cue, Test, Verdict};
use waiting::Waits;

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
/// timers expire in the order started. Last, each talker sends their RTP.
#[derive(Debug)]
pub struct Simulation<'t> {
    team: &'t Team,
    clients: Vec<Client>,
    conversions: Conversions,
    /// Those that are still to come.
    lines: &'t [Line],
    clock: ScriptClock,
    /// That of the clients.
    timer_clock: ScriptClock,
    waits: Waits,
    judge: Judge<'t>,
    under_test: Option<RadioUnderTest>,
    /// UTC at the start, since 1970.
    start: Duration,
    air: Air,
    schedule: Schedule,
    talkers: Talkers,
    /// The next sequence number of each user in each call.
    rtp_sequences: HashMap<(usize, Call), u16>,
    records_rtp: bool,
    now: Now,
    records: VecDeque<Record>,
    timers_started: u64,
    frames: u64,
    deliveries: u64,
    is_over: bool,
}

/// The radio of a [`Test`], whose own client stays idle.
#[derive(Debug)]
struct RadioUnderTest {
    user: usize,
    cues: VecDeque<Cue>,
    findings: findings::Findings,
}

/// Of those that are due together, the first here comes first.
#[derive(Clone, Copy)]
enum Input {
    EndOfWait,
    Line,
    Arrival,
    Timer { user: usize },
    Rtp,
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
            conversions: Conversions::of(self),
            lines: &self.script.lines,
            clock: ScriptClock::default(),
            timer_clock: ScriptClock::default(),
            waits: Waits::default(),
            judge: Judge::new(&self.script.expectations, &self.roster),
            under_test: None,
            start: self.network.start,
            air: Air::new(self, seed),
            schedule: Schedule::new(self.users.len()),
            talkers: Talkers::new(),
            rtp_sequences: HashMap::new(),
            records_rtp: false,
            now: Now::new(Duration::ZERO, self.network.start),
            records: VecDeque::new(),
            timers_started: 0,
            frames: 0,
            deliveries: 0,
            is_over: false,
        };
        simulation.trace(Trace::States)
    }

    /// All the records of a run. Each `expect` line that is not met is among them: see [`Record::unmet`].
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
        for client in &mut self.clients {
            client.set_trace(trace);
        }
        self
    }

    /// Also gives a record for each RTP packet, as a capture needs.
    #[must_use]
    pub fn with_rtp(self) -> Self {
        Self { records_rtp: true, ..self }
    }

    /// How many times a datagram has reached a receiver.
    pub fn deliveries(&self) -> u64 {
        self.deliveries
    }

    /// When the next input is due, or else the end.
    fn next_due(&self) -> Option<Duration> {
        let end = self.clock.reaches(self.team.until);
        self.next_input().map(|(due, _)| due).into_iter().chain(end).min()
    }

    fn next_input(&self) -> Option<(Duration, Input)> {
        let line = self.lines.first().and_then(|line| self.due_time_of(line));
        let timer = self
            .schedule
            .next()
            .and_then(|(due, user)| Some((self.timer_clock.reaches(due)?, Input::Timer { user })));
        let inputs = [
            self.waits.deadline.map(|due| (due, Input::EndOfWait)),
            line.map(|due| (due, Input::Line)),
            self.air.next_arrival().map(|due| (due, Input::Arrival)),
            timer,
            self.talkers.front().map(|talker| (talker.due, Input::Rtp)),
        ];
        inputs.into_iter().flatten().min_by_key(|&(due, _)| due)
    }

    /// The wait for an operator holds up only the users' lines of its instant, so that a `drop` is in time.
    fn due_time_of(&self, line: &Line) -> Option<Duration> {
        let is_a_users = matches!(line.action, Action::Order { .. } | Action::Send { .. });
        if self.waits.deadline.is_some() && !is_a_users && line.at <= self.script_time() {
            return Some(self.now.monotonic);
        }
        self.clock.reaches(line.at)
    }

    /// Handles the next input or the end, and says whether one was due by `limit`.
    fn step(&mut self, limit: Duration) -> bool {
        let end = self.clock.reaches(self.team.until).unwrap_or(Duration::MAX);
        match self.next_input().filter(|&(due, _)| due <= end) {
            Some((due, input)) if due <= limit => {
                self.set_time(due.max(self.now.monotonic));
                self.handle(input);
            }
            None if end <= limit && !self.is_over => {
                let unmet = self.judge.close_all(self.team.until);
                self.record_unmet(unmet);
                self.is_over = true;
            }
            _ => return false,
        }
        true
    }

    fn set_time(&mut self, elapsed: Duration) {
        self.now.monotonic = elapsed;
        self.now.utc = self.start + elapsed;
        let unmet = self.judge.close_before(self.clock.shows(elapsed));
        self.record_unmet(unmet);
    }

    fn handle(&mut self, input: Input) {
        match input {
            Input::EndOfWait => self.resume(self.now.monotonic),
            Input::Line => {
                if let Some(line) = self.lines.split_off_first() {
                    self.perform(line);
                }
            }
            Input::Arrival => self.deliver(),
            Input::Timer { user } => {
                self.input(user, tick_once);
            }
            Input::Rtp => {
                if let Some(talker) = self.talkers.pop_front() {
                    self.send_rtp(talker);
                }
            }
        }
    }

    /// Gives the next datagram to each client that hears it.
    fn deliver(&mut self) {
        let Some(flight) = self.air.land() else { return };
        let user_under_test = self.user_under_test();
        for user in flight.receivers().filter(|&user| Some(user) != user_under_test) {
            self.deliveries += 1;
            if flight.port != Port::Monp {
                self.deliver_to_floors(user, &flight);
            } else if let Some(standard) = self.conversions.incoming(user, self.now, &flight.octets)
            {
                self.receive(user, &standard);
            }
        }
    }

    /// A client ignores a datagram that it cannot decode.
    fn receive(&mut self, user: usize, standard: &[u8]) {
        self.input(user, |client, now| client.receive(now, standard).is_ok());
    }

    fn user_under_test(&self) -> Option<usize> {
        self.under_test.as_ref().map(|radio| radio.user)
    }

    fn cue(&mut self, cue: Cue) {
        if let Some(radio) = &mut self.under_test {
            radio.cues.push_back(cue);
        }
    }

    fn perform(&mut self, line: &Line) {
        match line.action {
            Action::Order { user, .. } if Some(user) == self.user_under_test() => {
                let words = for_an_operator(&line.text, &self.team.roster);
                self.record(user, Entry::Script(words.clone()));
                self.cue(Cue::Operate(words));
                let delay = self.team.users[user].equipment.operator_delay;
                if !delay.is_zero() {
                    self.wait(Some(delay));
                }
            }
            Action::Order { user, ref order } => {
                self.record(user, Entry::Script(order.words.clone()));
                let outcome =
                    self.input(user, |client, now| client.command(now, order.command.clone()));
                if let Err(refusal) = outcome {
                    self.record(user, Entry::Refused { command: order.words.clone(), refusal });
                }
            }
            Action::Send { user, ref to, ref message } => {
                self.record(user, Entry::Script(abbreviated(without_user(&line.text), SHOWN)));
                let entry = self.send_as_it_is(user, to, message);
                if let Some(radio) = &mut self.under_test {
                    radio.findings.note_scripted(self.frames);
                }
                self.record(user, entry);
            }
            Action::Expect => self.record_for_all(line.text.to_string()),
            Action::Drop { rule, ref words } => {
                self.record_for_all(words.clone());
                self.air.drops.add(rule);
            }
            Action::Away { user } => {
                self.record(user, Entry::Script("away".into()));
                self.air.is_away[user] = true;
            }
            Action::Back { user } => {
                self.record(user, Entry::Script("back".into()));
                self.air.is_away[user] = false;
            }
            Action::Inject { user, ref message } => self.inject(user, message),
        }
    }

    fn inject(&mut self, user: usize, message: &Message) {
        let converted = if message.is_in_dialect {
            self.conversions.incoming(user, self.now, &message.octets)
        } else {
            None
        };
        let standard = converted.as_deref().unwrap_or(&message.octets);
        let name = latest::type_name(standard).unwrap_or("a datagram");
        let is_lost = is_floor_message(standard) && self.clients[user].floors().is_empty();
        let remark = if is_lost { " (no floor is there to take it)" } else { "" };
        self.record(user, Entry::Script(format!("inject {name}{remark}")));
        if is_floor_message(standard) {
            self.inject_floor(user, standard);
        } else {
            self.receive(user, standard);
        }
    }

    /// Gives a client one input, and carries out all that comes of it.
    fn input<R>(&mut self, user: usize, give: impl FnOnce(&mut Client, Now) -> R) -> R {
        // One count for all clients puts their timers in the order started.
        *timers_started(&mut self.clients[user]) = self.timers_started;
        let mut now = self.now;
        now.monotonic = self.timer_clock.shows(now.monotonic);
        let outcome = give(&mut self.clients[user], now);
        let mut granted = None;
        while let Some(output) = self.clients[user].poll() {
            if let Output::Event(Event::Floor { call, event: FloorEvent::Granted, .. }) = &output {
                granted = Some(call.clone());
            }
            let entry = match output {
                Output::Send(transmit) => self.send(user, transmit),
                Output::SendFloor { call, octets, .. } => self.send_floor(user, call, octets),
                Output::Event(event) => Entry::Event(event),
                Output::Step(step) => Entry::State(step),
                _ => continue,
            };
            self.record(user, entry);
        }
        if let Some(call) = granted {
            self.begin_to_talk(user, call);
        }
        self.timers_started = *timers_started(&mut self.clients[user]);
        self.schedule.update(user, next_timer(&self.clients[user]));
        outcome
    }

    fn send(&mut self, sender: usize, Transmit { to, address, octets, .. }: Transmit) -> Entry {
        let wire = match self.conversions.outgoing(sender, self.now, &octets) {
            Ok(wire) => wire,
            Err(error) => return Entry::Event(not_sent(to, error)),
        };
        let destination = address.or_else(|| self.address_of(&to));
        let packet = Packet::new(self.next_origin(sender, destination), &wire[..]);
        self.launch(sender, to, Port::Monp, packet, octets)
    }

    /// The sender's client and its conversion know nothing of it.
    fn send_as_it_is(&mut self, sender: usize, to: &Target, message: &Message) -> Entry {
        let dialect = self.team.dialect().filter(|_| message.is_in_dialect);
        let converted = dialect
            .and_then(|dialect| dialect.conversion().incoming(self.now, &message.octets).ok());
        let standard = converted.as_deref().unwrap_or(&message.octets).to_vec();
        let port = if is_floor_message(&standard) {
            self.floor_port_towards(sender, to)
        } else {
            Port::Monp
        };
        let packet = self.packet(sender, to, port, &message.octets);
        self.launch(sender, to.clone(), port, packet, standard.into())
    }

    fn address_of(&self, target: &Target) -> Option<IpAddr> {
        self.team.roster.find(target).map(|index| self.team.roster.members[index].address)
    }

    fn next_origin(&mut self, sender: usize, destination: Option<IpAddr>) -> Origin {
        let source = self.team.users[sender].profile.address;
        self.frames += 1;
        let mut origin = Origin::default();
        origin.frame = Some(self.frames);
        origin.time = Some(UNIX_EPOCH + self.now.utc);
        origin.ttl = Some(TTL as u8);
        origin.src = Some((source, PORT).into());
        origin.dst = Some((destination.unwrap_or(nowhere(source)), PORT).into());
        origin
    }

    /// Puts a datagram on the air, and before the expectations.
    fn launch(
        &mut self,
        sender: usize,
        to: Target,
        port: Port,
        packet: Packet,
        standard: Bytes,
    ) -> Entry {
        let index = self.team.roster.find(&to);
        let may_precede_command = self.note_for_waits(sender, &standard);
        let seen = SentDatagram {
            at: self.script_time(),
            from: sender,
            to: index,
            standard: &standard,
            may_precede_command,
        };
        self.judge.note(&seen);
        // A clone shares its octets. No conversion stands before a floor.
        let wire = if standard == packet.payload[..] || port != Port::Monp {
            standard.clone()
        } else {
            packet.payload.to_vec().into()
        };
        let flight = self.air.flight(self.now.monotonic, sender, index, port, wire);
        // It uses up no `drop`, which is meant for what the command sends.
        let drops_before = may_precede_command.then(|| self.air.drops.clone());
        let reach = self.air.send(flight, || latest::type_name(&standard), self.user_under_test());
        if let Some(drops) = drops_before {
            self.air.drops = drops;
        }
        if reach.includes_watched {
            self.cue(Cue::Send(packet.clone()));
            if let Some(radio) = &mut self.under_test
                && self.judge.expects_silence_of(radio.user)
            {
                radio.findings.excuse_ignoring(self.frames);
            }
        }
        Entry::Sent { to, packet, standard, receivers: reach.receivers, missed: reach.missed }
    }

    fn script_time(&self) -> Duration {
        self.clock.shows(self.now.monotonic)
    }

    fn record(&mut self, user: usize, entry: Entry) {
        let user = self.team.users[user].name.clone();
        self.records.push_back(Record { at: self.script_time(), user, entry });
    }

    fn record_for_all(&mut self, words: String) {
        let entry = Entry::Script(words);
        self.records.push_back(Record { at: self.script_time(), user: String::new(), entry });
    }

    fn record_unmet(&mut self, unmet: Vec<Unmet>) {
        let record = |unmet: Unmet| Record {
            at: unmet.end,
            user: String::new(),
            entry: Entry::Unmet(unmet),
        };
        self.records.extend(unmet.into_iter().map(record));
    }
}

impl Iterator for Simulation<'_> {
    type Item = Result<Record, Overload>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.records.is_empty() && !self.is_over {
            if self.air.is_overloaded() {
                self.is_over = true;
                return Some(Err(Overload { at: self.now.monotonic }));
            }
            self.step(Duration::MAX);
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
