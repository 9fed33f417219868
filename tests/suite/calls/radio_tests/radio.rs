//! Our client as the radio under test, in virtual time, with perhaps a fault between it and the air.

use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;
use std::time::{Duration, UNIX_EPOCH};

use monp_call::__private::sdp::Ports;
use monp_call::__private::{ports_of, tick_once};
use monp_call::{Call, Client, Command, Machine, Now, Output, Step, Target, Trace};
use monp_capture::{Origin, Packet};
use monp_lab::__private::Playable;
use monp_lab::{Cue, Team, Verdict};
use monp_net::{Datagram, Decode, Encode, PORT, TTL};
use serde_json::{Value, json};

use crate::calls::rows::row_name;

/// Between a talker's packets.
const PACKET_TIME: Duration = Duration::from_millis(20);

/// Longer than any timer.
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// What is wrong with a radio. Messages are named by their type, and commands are a script's.
#[derive(Debug)]
pub enum Fault {
    /// A setting, as a team file writes it.
    Has(&'static str),
    NeverSends(&'static str),
    NeverHears(&'static str),
    /// Sends it this many milliseconds late.
    Delays(&'static str, u64),
    Doubles(&'static str),
    /// Sends it with this value in that field.
    Changes(&'static str, &'static str, Value),
    /// Hears it as if it had this value in that field.
    Misreads(&'static str, &'static str, Value),
    /// On hearing it, sends this message to the group.
    Answers(&'static str, Value),
    /// On hearing it, carries out this command unasked.
    Reacts(&'static str, &'static str),
    Disobeys(&'static str),
    /// Hears nothing more after a datagram that is no message.
    StopsAtNoise,
    TakesNoiseForAProbe,
    /// Acts as if each input that takes this row had not come.
    LeavesOut(String),
    /// Takes this row, but does not send its message of this type.
    Withholds(String, &'static str),
}

/// What a row did whenever it was taken.
#[derive(Default)]
pub struct Seen {
    /// The types of the messages that it sent.
    pub sent: BTreeSet<&'static str>,
    /// Whether an input took it as its first row, and not only after another machine's.
    pub leads: bool,
}

enum Input {
    Command(Box<Command>),
    Message(Vec<u8>),
    Floor(Call, Vec<u8>),
    Rtp(Call, Vec<u8>),
    Timer,
}

impl Input {
    /// Says whether there was anything to do.
    fn apply(&self, client: &mut Client, now: Now) -> bool {
        match self {
            // A faulty radio may refuse, and the test must notice that by itself.
            Self::Command(command) => _ = client.command(now, Command::clone(command)),
            Self::Message(octets) => _ = client.receive(now, octets),
            Self::Floor(call, octets) => _ = client.receive_floor(now, call, octets),
            Self::Rtp(call, octets) => _ = client.receive_rtp(now, call, octets),
            Self::Timer => return tick_once(client, now),
        }
        true
    }
}

pub struct Radio<'r> {
    team: &'r Team,
    seed: u64,
    client: Client,
    /// What the client has been given, so that an input can be undone.
    inputs: Vec<(Now, Input)>,
    /// How far the client's monotonic clock is ahead of the test's.
    clock_lead: Duration,
    fault: Option<&'r Fault>,
    /// How late everything that it sends is.
    pub lag: Duration,
    is_stopped: bool,
    /// When its next RTP packet is due, while it talks.
    next_rtp: Option<Duration>,
    rtp_sequence: u16,
    /// In the order in which they are due.
    outbox: Vec<(Duration, Packet)>,
    /// How long its test took.
    pub elapsed: Duration,
    /// The rows that it has taken.
    pub rows: BTreeMap<String, Seen>,
}

impl<'r> Radio<'r> {
    /// The seed also chooses where in a second the test starts, since messages have whole seconds.
    pub fn new(team: &'r Team, seed: u64) -> Self {
        Self {
            team,
            seed,
            client: idle_client(team, seed),
            inputs: Vec::new(),
            clock_lead: 1000 * DAY,
            fault: None,
            lag: Duration::ZERO,
            is_stopped: false,
            next_rtp: None,
            rtp_sequence: 0,
            outbox: Vec::new(),
            elapsed: Duration::ZERO,
            rows: BTreeMap::new(),
        }
    }

    pub fn with_fault(team: &'r Team, seed: u64, fault: &'r Fault) -> Self {
        Self { fault: Some(fault), ..Self::new(team, seed) }
    }

    pub fn take(&mut self, team: &Team) -> Verdict {
        let start = Duration::from_secs(1_800_000_000) + Duration::from_millis(self.seed * 130);
        let mut test = team.test("radio", UNIX_EPOCH + start, self.seed + 1000).unwrap();
        let mut elapsed = Duration::ZERO;
        for _ in 0..100_000 {
            let now = Now::new(elapsed, start + elapsed);
            while let Some(cue) = test.poll(elapsed) {
                match cue {
                    Cue::Send(packet) => self.hear(now, packet),
                    Cue::Operate(line) => self.operate(now, &line),
                    _ => {}
                }
            }
            while self.give(now, Input::Timer) {}
            self.talk(elapsed);
            for (_, packet) in self.outbox.extract_if(.., |(due, _)| *due <= elapsed) {
                test.hear(elapsed, packet);
            }
            let Some(tests_next) = test.next_due() else {
                self.elapsed = elapsed;
                return test.finish();
            };
            let radios_next = [
                self.client.next_timer().map(|due| due - self.clock_lead),
                self.next_rtp,
                self.outbox.first().map(|(due, _)| *due),
            ];
            elapsed = radios_next.into_iter().flatten().fold(tests_next, Duration::min);
        }
        panic!("the test does not end");
    }

    fn operate(&mut self, now: Now, line: &str) {
        if matches!(self.fault, Some(Fault::Disobeys(command)) if *command == line) {
            return;
        }
        let order = self.team.order(line, &|_| None).unwrap().unwrap();
        self.give(now, Input::Command(Box::new(order.command)));
    }

    fn hear(&mut self, now: Now, packet: Packet) {
        let mut octets = packet.payload;
        let heard = type_of(&octets);
        match self.fault {
            Some(Fault::NeverHears(name)) if heard == Some(name) => return,
            Some(Fault::Misreads(name, field, value)) if heard == Some(name) => {
                octets = changed(&octets, field, value);
            }
            Some(Fault::Answers(name, answer)) if heard == Some(name) => {
                self.send(now.monotonic, None, PORT, encoded(answer));
            }
            Some(Fault::StopsAtNoise) if heard.is_none() => self.is_stopped = true,
            Some(Fault::TakesNoiseForAProbe) if heard.is_none() => {
                octets = encoded(&json!({
                    "service": "mcptt",
                    "type": "group_call_probe",
                    "group_id": "sip:fire@example.org",
                }));
            }
            _ => {}
        }
        if !self.is_stopped {
            match packet.origin.dst.filter(|dst| dst.port() != PORT) {
                Some(destination) => self.hear_media(now, destination, octets),
                None => _ = self.give(now, Input::Message(octets)),
            }
        }
        match self.fault {
            Some(Fault::Reacts(name, command)) if heard == Some(name) => self.operate(now, command),
            _ => {}
        }
    }

    /// No test has the radio in two calls of one sort at once.
    fn hear_media(&mut self, now: Now, destination: SocketAddr, octets: Vec<u8>) {
        let mut calls = self.client.calls().into_iter().map(|status| status.call);
        let is_for_a_group = destination.ip().is_multicast();
        let Some(call) = calls.find(|call| matches!(call.with, Target::Group(_)) == is_for_a_group)
        else {
            return;
        };
        let input = match floor_type_of(&octets) {
            Some(_) => Input::Floor(call, octets),
            None => Input::Rtp(call, octets),
        };
        self.give(now, input);
    }

    /// Gives the client one input, and says whether there was anything to do.
    fn give(&mut self, now: Now, input: Input) -> bool {
        let clients_now = Now::new(now.monotonic + self.clock_lead, now.utc);
        if !input.apply(&mut self.client, clients_now) {
            return false;
        }
        let outputs: Vec<_> = std::iter::from_fn(|| self.client.poll()).collect();
        let steps: Vec<_> = outputs.iter().filter_map(step_in).collect();
        if let Some(Fault::LeavesOut(row)) = self.fault
            && steps.iter().any(|step| row_of(step) == *row)
        {
            self.undo(&input);
            return true;
        }
        self.inputs.push((clients_now, input));
        for (index, step) in steps.iter().enumerate() {
            self.rows.entry(row_of(step)).or_default().leads |= index == 0;
        }
        for output in &outputs {
            self.transmit(now.monotonic, output, &steps);
        }
        true
    }

    /// Plays every earlier input to a new client.
    fn undo(&mut self, input: &Input) {
        self.client = idle_client(self.team, self.seed);
        for (now, input) in &self.inputs {
            input.apply(&mut self.client, *now);
            while self.client.poll().is_some() {}
        }
        // The timer is due again. With the clock set back, only timers that start later can end.
        if matches!(input, Input::Timer) {
            self.clock_lead -= DAY;
        }
    }

    fn transmit(&mut self, now: Duration, output: &Output, steps: &[&Step]) {
        let (to, port, mut octets) = match output {
            Output::Send(transmit) => (&transmit.to, PORT, transmit.octets.to_vec()),
            Output::SendFloor { call, octets, .. } => {
                let port = self.client.floor(call).and_then(|floor| ports_of(floor).floor);
                (&call.with, port.unwrap_or(Ports::FLOOR), octets.to_vec())
            }
            _ => return,
        };
        let sent = type_of(&octets).unwrap();
        let senders =
            steps.iter().filter(|step| (step.machine == Machine::Floor) == (port != PORT));
        let rows: Vec<_> = senders.map(|step| row_of(step)).collect();
        for row in &rows {
            self.rows.get_mut(row).unwrap().sent.insert(sent);
        }
        let mut due = now + self.lag;
        match self.fault {
            Some(Fault::NeverSends(name)) if sent == *name => return,
            Some(Fault::Withholds(row, name)) if sent == *name && rows.contains(row) => return,
            Some(Fault::Delays(name, milliseconds)) if sent == *name => {
                due += Duration::from_millis(*milliseconds);
            }
            Some(Fault::Doubles(name)) if sent == *name => {
                self.send(due, Some(to), port, octets.clone());
            }
            Some(Fault::Changes(name, field, value)) if sent == *name => {
                octets = changed(&octets, field, value);
            }
            _ => {}
        }
        self.send(due, Some(to), port, octets);
    }

    /// Sends an empty frame of AMR-WB, if the user has the floor and one is due.
    fn talk(&mut self, now: Duration) {
        let Some(floor) = self.client.floors().iter().find(|floor| floor.may_send()) else {
            self.next_rtp = None;
            return;
        };
        if self.next_rtp.is_some_and(|due| due > now) {
            return;
        }
        let timestamp = now.as_millis() as u32 * 16;
        let parts: [&[u8]; 5] = [
            &[0x80, 99],
            &self.rtp_sequence.to_be_bytes(),
            &timestamp.to_be_bytes(),
            &floor.ssrc().to_be_bytes(),
            &[0xf7, 0xc0],
        ];
        let packet = parts.concat();
        let to = floor.call().with.clone();
        let port = ports_of(floor).audio.unwrap_or(Ports::AUDIO);
        self.send(now + self.lag, Some(&to), port, packet);
        self.rtp_sequence += 1;
        self.next_rtp = Some(now + PACKET_TIME);
    }

    /// To a user, or else to the one group.
    fn send(&mut self, due: Duration, to: Option<&Target>, port: u16, octets: Vec<u8>) {
        let profile = self.client.profile();
        let name = to.and_then(|target| self.team.name_of(target));
        let destination = match self.team.users().iter().find(|user| Some(&*user.name) == name) {
            Some(user) => user.profile.address,
            None => profile.groups[0].1,
        };
        let mut origin = Origin::default();
        origin.src = Some((profile.address, port).into());
        origin.dst = Some((destination, port).into());
        origin.ttl = Some(TTL as u8);
        self.outbox.push((due, Packet::new(origin, octets)));
        self.outbox.sort_by_key(|(due, _)| *due);
    }
}

fn idle_client(team: &Team, seed: u64) -> Client {
    let profile = team.users()[team.index_of("radio").unwrap()].profile.clone();
    let mut client = Client::new(profile, seed).unwrap();
    client.set_trace(Trace::Rows);
    client
}

fn step_in(output: &Output) -> Option<&Step> {
    match output {
        Output::Step(step) => Some(step),
        _ => None,
    }
}

fn row_of(step: &Step) -> String {
    row_name(step.service, &step.clause, step.row)
}

fn floor_type_of(octets: &[u8]) -> Option<&'static str> {
    let message = monp_floor::messages(octets).next()?.ok()?;
    Some(message.table().type_name)
}

fn type_of(octets: &[u8]) -> Option<&'static str> {
    floor_type_of(octets)
        .or_else(|| Datagram::decode(octets).ok().map(|message| message.table().type_name))
}

fn encoded(message: &Value) -> Vec<u8> {
    let text = message.to_string();
    serde_json::from_str::<Datagram<'_>>(&text).unwrap().to_bytes().unwrap().into()
}

fn changed(octets: &[u8], field: &str, value: &Value) -> Vec<u8> {
    let mut message = serde_json::to_value(Datagram::decode(octets).unwrap()).unwrap();
    message[field] = value.clone();
    encoded(&message)
}
