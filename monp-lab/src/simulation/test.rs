//! A run in which one user is a radio that is not ours.

use std::collections::VecDeque;
use std::net::{IpAddr, Ipv4Addr};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use monp_call::{Bytes, PORT, Target};
use monp_capture::Packet;
use monp_floor::is_floor_message;

use super::air::Port;
use super::findings::Findings;
use super::record::{Entry, Record};
use super::{RadioUnderTest, Simulation};
use crate::check::Finding;
use crate::expectation::{Expectation, Unmet};
use crate::latest;
use crate::script::Action;
use crate::team::{Team, TeamError};
use crate::words::octets_in_json;

/// A test of one radio, against our clients as all the other users.
///
/// It does no I/O and reads no clock: `monp test` gives it sockets, and your own tests can give it your radio
/// in virtual time. Each `elapsed` is the time since the start, and never goes back.
#[derive(Debug)]
pub struct Test<'t> {
    simulation: Simulation<'t>,
    radio: usize,
    verdict: Verdict,
}

/// What a [`Test`] needs done, or has to tell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cue {
    /// Send this packet to the radio, from and to the addresses and ports that it has.
    Send(Packet),
    /// Have the radio's user do this, such as `call fire --emergency`.
    Operate(String),
    /// Something has happened. The records' packets, the radio's too, are the test's capture.
    Record(Record),
}

/// How a [`Test`] went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The `expect` lines that were not met.
    pub unmet: Vec<Unmet>,
    /// What a [`Checker`](crate::Checker) finds against the radio that no loss or delay can explain,
    /// whatever the level of its rule. There are at most a hundred findings of one rule.
    pub errors: Vec<Finding>,
    /// Its other findings against the radio, which do not fail the test.
    pub warnings: Vec<Finding>,
    /// The radio was never heard, and the test expects more than silence.
    pub is_unheard: bool,
    /// The script has commands, but none of them gave the radio anything to do or to answer.
    pub is_untried: bool,
    /// The test did not run to its end.
    pub is_unfinished: bool,
}

impl Verdict {
    /// Whether the radio has passed.
    pub fn is_pass(&self) -> bool {
        let proves_nothing = self.is_unheard || self.is_untried || self.is_unfinished;
        self.unmet.is_empty() && self.errors.is_empty() && !proves_nothing
    }
}

impl Team {
    /// Starts a test of the user named `radio`. `start` is the time by the radio's clock, for the times in messages.
    ///
    /// # Errors
    /// If there is no such user, or the script has them `send` octets, or would `inject` some into them.
    /// Also if the script names timers that are another user's, or has floor control and does not say that it needs it.
    pub fn test(&self, radio: &str, start: SystemTime, seed: u64) -> Result<Test<'_>, TeamError> {
        let user = self.roster.user(radio).map_err(TeamError::of_whole_file)?;
        if self.hides_its_need_of_floors(user) {
            let why =
                r#"the radio has `floor_control`, so the test must say needs = ["floor_control"]"#;
            return Err(TeamError::of_whole_file(why));
        }
        if self.has_radios_terms && self.settings_of(user) != self.settings_in_terms() {
            return Err(TeamError::of_whole_file(format!(
                "the script's timers and counters are not those of `{radio}`; write them as in `{radio}.tfp1`"
            )));
        }
        for line in &self.script.lines {
            let why = match line.action {
                Action::Inject { user: to, .. } if to == user => format!(
                    "nothing can be injected into a real radio; let another user `send {radio}` the message"
                ),
                Action::Send { user: sender, .. } if sender == user => {
                    "a real radio cannot be made to `send` octets".into()
                }
                _ => continue,
            };
            return Err(TeamError::of_whole_file(why));
        }
        let mut simulation = self.simulate(seed).with_rtp();
        simulation.start = start.duration_since(UNIX_EPOCH).unwrap_or_default();
        let findings = Findings::new(self, user, start);
        simulation.under_test = Some(RadioUnderTest { user, cues: VecDeque::new(), findings });
        let expectations = &self.script.expectations;
        let expects_only_silence =
            !expectations.is_empty() && expectations.iter().all(Expectation::is_of_silence);
        let mut actions = self.script.lines.iter().map(|line| &line.action);
        let verdict = Verdict {
            unmet: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            is_unheard: !expects_only_silence,
            is_untried: actions
                .any(|action| matches!(action, Action::Order { .. } | Action::Send { .. })),
            is_unfinished: true,
        };
        Ok(Test { simulation, radio: user, verdict })
    }
}

impl Test<'_> {
    /// The next thing that is due by now. Call it until there is none.
    pub fn poll(&mut self, elapsed: Duration) -> Option<Cue> {
        loop {
            if let Some(record) = self.simulation.records.pop_front() {
                self.note(&record);
                return Some(Cue::Record(record));
            }
            let radio = self.simulation.under_test.as_mut()?;
            if let Some(cue) = radio.cues.pop_front() {
                match &cue {
                    Cue::Send(packet) if port_of(packet) == Port::Monp => {
                        radio.findings.check_heard(packet)
                    }
                    Cue::Send(packet) => radio.findings.check(packet),
                    Cue::Operate(_) => radio.findings.note_command(),
                    _ => {}
                }
                self.verdict.is_untried = false;
                return Some(cue);
            }
            if self.is_over() || !self.simulation.step(elapsed) {
                return None;
            }
        }
    }

    /// When to [`poll`](Self::poll) again. It is none when the test is over, and may be while it waits.
    pub fn next_due(&self) -> Option<Duration> {
        self.simulation.next_due().filter(|_| !self.is_over())
    }

    /// Whether it has reached `until`, or given up because too much is on its way.
    pub fn is_over(&self) -> bool {
        self.simulation.is_over || self.simulation.air.is_overloaded()
    }

    /// Takes a datagram that the radio has sent. [`poll`](Self::poll) up to its time first.
    ///
    /// Give its origin the destination and the TTL if you know them. The test fills in the rest.
    /// A floor message or RTP needs its destination, whose port says which call it belongs to.
    pub fn hear(&mut self, elapsed: Duration, mut packet: Packet) {
        if self.is_over() {
            return;
        }
        self.verdict.is_unheard = false;
        let simulation = &mut self.simulation;
        simulation.set_time(elapsed.max(simulation.now.monotonic));
        let wire = Bytes::from(packet.payload.to_vec());
        let port = port_of(&packet);
        let standard = match port {
            Port::Monp => simulation.conversions.incoming(self.radio, simulation.now, &wire),
            _ => None,
        };
        let standard = standard.map_or_else(|| wire.clone(), |octets| octets.to_vec().into());
        let destination = packet.origin.dst.map(|dst| dst.ip());
        let to = addressee(simulation.team, self.radio, destination, &standard);
        let stamped = simulation.next_origin(self.radio, None);
        packet.origin.frame = stamped.frame;
        packet.origin.time = stamped.time;
        packet.origin.src = packet.origin.src.or(stamped.src);
        if let Port::Audio(_) = port {
            if let Some(RadioUnderTest { findings, .. }) = &mut simulation.under_test {
                findings.check(&packet);
            }
            return simulation.launch_rtp(self.radio, &to, port, Some(packet), standard);
        }
        if let Some(RadioUnderTest { findings, .. }) = &mut simulation.under_test {
            match port {
                Port::Monp => findings.check_sent(&packet, &standard),
                _ => findings.check(&packet),
            }
        }
        let entry = simulation.launch(self.radio, to, port, packet, standard);
        simulation.record(self.radio, entry);
    }

    /// Stops the script's clock and the other users' timers, as while a person does what a [`Cue::Operate`] asks.
    /// The other users still answer.
    pub fn wait(&mut self) {
        self.simulation.wait(None);
    }

    /// Lets the script's clock go on.
    pub fn resume(&mut self, elapsed: Duration) {
        self.simulation.resume(elapsed.max(self.simulation.now.monotonic));
    }

    /// Ends the test.
    pub fn finish(mut self) -> Verdict {
        for record in std::mem::take(&mut self.simulation.records) {
            self.note(&record);
        }
        if let Some(radio) = self.simulation.under_test.take() {
            (self.verdict.errors, self.verdict.warnings) = radio.findings.finish();
        }
        Verdict { is_unfinished: !self.simulation.is_over, ..self.verdict }
    }

    fn note(&mut self, record: &Record) {
        match &record.entry {
            Entry::Unmet(unmet) => self.verdict.unmet.push(unmet.clone()),
            Entry::Sent { .. } => self.verdict.is_untried = false,
            _ => {}
        }
    }
}

/// What a packet is for. A message of call control stays one at a wrong port, so that it is found there.
fn port_of(packet: &Packet) -> Port {
    let octets = &packet.payload[..];
    match packet.origin.dst.map(|dst| dst.port()) {
        None | Some(PORT) => Port::Monp,
        Some(port) if is_floor_message(octets) => Port::Floor(port),
        Some(_) if latest::type_name(octets).is_some() => Port::Monp,
        Some(port) => Port::Audio(port),
    }
}

/// Whom a datagram reaches. Groups may share an address, and all share that of a broadcast, so the message's IDs choose.
fn addressee(team: &Team, sender: usize, address: Option<IpAddr>, standard: &[u8]) -> Target {
    let roster = &team.roster;
    let is_for_all = address.is_none_or(|address| address == Ipv4Addr::BROADCAST);
    let is_reached = |&index: &usize| {
        index != sender && (is_for_all || Some(roster.members[index].address) == address)
    };
    let message = latest::to_json(standard).unwrap_or_default();
    let ids =
        ["group_id", "callee", "caller", "recipient"].map(|field| octets_in_json(&message[field]));
    let by_id =
        |id: Vec<u8>| roster.find(&Target::group(&id)).or_else(|| roster.find(&Target::user(&id)));
    let named = ids.into_iter().flatten().filter_map(by_id);
    let everyone = 0..roster.members.len();
    match named.chain(everyone).find(is_reached) {
        Some(index) => roster.members[index].id.clone(),
        None => Target::user(address.map(|address| address.to_string()).unwrap_or_default()),
    }
}
