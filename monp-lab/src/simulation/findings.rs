//! Which of the checker's findings are the radio's, and which of those fail a test.
//!
//! The checker is shown just what the radio heard and sent, so no `drop` can explain what it finds.

use std::collections::{HashSet, VecDeque};
use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use monp_call::{Bytes, Settings};
use monp_capture::{Origin, Packet};

use crate::check::{Checker, Finding, Level, Rule};
use crate::latest;
use crate::team::Team;

/// Of one rule. A radio that breaks it in every datagram must not fill the memory, or hide another.
const MOST_FINDINGS: usize = 100;

/// The radio's latest datagrams, by which its timing is judged.
const MOST_REMEMBERED: usize = 1024;

/// How long a busy host or network may hold up one datagram.
const STALL: Duration = Duration::from_secs(1);

/// How long it may hold up each of several.
const LAG: Duration = Duration::from_millis(150);

/// No procedure that began longer ago could excuse a message.
const QUIET_BEFORE: Duration = Duration::from_secs(3600);

#[derive(Debug)]
pub(super) struct Findings {
    checker: Checker,
    radio: IpAddr,
    played: HashSet<IpAddr>,
    settings: Settings,
    /// The frames that a good radio may have to ignore.
    ignorable: HashSet<u64>,
    last_scripted: Option<u64>,
    /// Whether the last SETUP REQUEST that it heard was a `send` line's.
    is_called_by_script: bool,
    commands: u64,
    sent: VecDeque<Sent>,
    found: Vec<Finding>,
}

#[derive(Debug)]
struct Sent {
    frame: Option<u64>,
    time: SystemTime,
    type_name: &'static str,
    octets: Bytes,
    /// How many commands the radio's user had been given.
    commands: u64,
}

impl Findings {
    pub(super) fn new(team: &Team, radio: usize, start: SystemTime) -> Self {
        let mut checker = Checker::for_team(team).with_floor();
        // The checker excuses much at the start of a capture, but a test starts with an idle radio.
        let mut long_ago = Origin::default();
        long_ago.time = start.checked_sub(QUIET_BEFORE);
        checker.check(&Packet::new(long_ago, Vec::new())).for_each(drop);
        let profile = &team.users[radio].profile;
        let addresses = team.users.iter().map(|user| user.profile.address);
        Self {
            checker,
            radio: profile.address,
            played: addresses.filter(|&address| address != profile.address).collect(),
            settings: profile.settings.clone(),
            ignorable: HashSet::new(),
            last_scripted: None,
            is_called_by_script: false,
            commands: 0,
            sent: VecDeque::new(),
            found: Vec::new(),
        }
    }

    pub(super) fn note_command(&mut self) {
        self.commands += 1;
    }

    pub(super) fn note_scripted(&mut self, frame: u64) {
        self.last_scripted = Some(frame);
        self.excuse_ignoring(frame);
    }

    pub(super) fn excuse_ignoring(&mut self, frame: u64) {
        self.ignorable.insert(frame);
    }

    /// A message of call control that reaches the radio.
    pub(super) fn check_heard(&mut self, packet: &Packet) {
        if latest::type_name(&packet.payload) == Some("private_call_setup_request") {
            self.is_called_by_script = packet.origin.frame == self.last_scripted;
        }
        self.check(packet);
    }

    pub(super) fn check(&mut self, packet: &Packet) {
        let findings: Vec<_> = self.checker.check(packet).collect();
        findings.into_iter().for_each(|finding| self.keep(finding));
    }

    /// One that the radio has sent.
    pub(super) fn check_sent(&mut self, packet: &Packet, standard: &Bytes) {
        if let Some((time, type_name)) = packet.origin.time.zip(latest::type_name(standard)) {
            if self.sent.len() == MOST_REMEMBERED {
                self.sent.pop_front();
            }
            let frame = packet.origin.frame;
            let octets = standard.clone();
            self.sent.push_back(Sent { frame, time, type_name, octets, commands: self.commands });
        }
        self.check(packet);
    }

    /// Those that fail the test, and the others.
    pub(super) fn finish(mut self) -> (Vec<Finding>, Vec<Finding>) {
        for finding in std::mem::take(&mut self.checker).finish().findings {
            self.keep(finding);
        }
        std::mem::take(&mut self.found).into_iter().partition(|finding| self.is_certain(finding))
    }

    fn keep(&mut self, finding: Finding) {
        let Origin { src, frame, .. } = finding.origin;
        let is_the_radios = if finding.is_against_receiver {
            finding.is_against(self.radio)
                && frame.is_none_or(|frame| !self.ignorable.contains(&frame))
        } else {
            // The caller may give the radio's datagrams with another source than the file has.
            src.is_some_and(|src| !self.played.contains(&src.ip()))
        };
        // The checker takes a script's new call with an old ID for a late copy of the old one.
        if self.is_called_by_script && finding.text.contains("ACCEPT after RELEASE ACK") {
            return;
        }
        let alike = self.found.iter().filter(|earlier| earlier.rule == finding.rule);
        if is_the_radios && alike.count() < MOST_FINDINGS {
            self.found.push(finding);
        }
    }

    /// Whether neither a real network's loss nor its delay can explain it.
    fn is_certain(&self, finding: &Finding) -> bool {
        match finding.rule {
            Rule::WrongCall
            | Rule::Unasked
            | Rule::Mode
            | Rule::TypeChange
            | Rule::SdpAnswer
            | Rule::SdpAddress
            | Rule::TeamAddress => true,
            Rule::RefreshInterval => {
                self.settings.refresh_interval == Settings::default().refresh_interval
            }
            Rule::Repeats => is_of_a_surplus(&finding.text),
            Rule::Timing => self.is_mistimed(finding.origin.frame),
            rule => rule.level() == Level::Error,
        }
    }

    fn is_mistimed(&self, frame: Option<u64>) -> bool {
        let Some(index) = self.sent.iter().position(|sent| sent.frame == frame) else {
            return false;
        };
        let sent = &self.sent[index];
        match timer_of(sent.type_name, &self.settings) {
            Some(timer) => self.is_off_pace(sent, timer),
            None if sent.type_name == "group_call_announcement" => {
                self.is_announced_out_of_time(index)
            }
            None => false,
        }
    }

    /// One stall makes one gap long and the next short, so it takes two alike, or a great error.
    fn is_off_pace(&self, sent: &Sent, timer: Duration) -> bool {
        let is_copy =
            |other: &&Sent| other.octets == sent.octets && other.commands == sent.commands;
        let copies: Vec<_> = self.sent.iter().filter(is_copy).collect();
        let gaps: Vec<_> = copies.windows(2).map(|pair| gap(pair[0], pair[1])).collect();
        let is_short = |gap: &Duration| *gap < timer * 3 / 5;
        let is_long = |gap: &Duration| *gap > timer * 3 / 2 + LAG;
        gaps.windows(2).any(|two| two.iter().all(is_short) || two.iter().all(is_long))
            || gaps.iter().any(|&gap| gap + STALL < timer || gap > timer * 3 + STALL)
    }

    /// A stall makes a new call late, but adds no probes. The other rules of announcements allow seconds.
    fn is_announced_out_of_time(&self, index: usize) -> bool {
        let announcement = &self.sent[index];
        let before = self.sent.range(..index).rev();
        let probes: Vec<_> =
            before.take_while(|sent| sent.type_name == "group_call_probe").collect();
        let Some(last) = probes.first() else { return true };
        let series: Vec<_> =
            probes.iter().filter(|probe| probe.commands == last.commands).collect();
        let Settings { tfg1, tfg3, .. } = self.settings;
        let due = tfg1.as_micros().div_ceil(tfg3.as_micros().max(1));
        let is_late = series.last().is_some_and(|first| gap(first, announcement) > tfg1 + STALL);
        is_late || series.len() as u128 > due + 2
    }
}

fn gap(earlier: &Sent, later: &Sent) -> Duration {
    later.time.duration_since(earlier.time).unwrap_or_default()
}

/// The rule `repeats` also reports too few copies, which a network may have lost.
fn is_of_a_surplus(text: &str) -> bool {
    text.ends_with("saw more")
        || text.contains(", saw it ")
        || text.starts_with("expected no ACCEPT")
}

/// The timer by which a message is repeated.
fn timer_of(type_name: &str, settings: &Settings) -> Option<Duration> {
    Some(match type_name {
        "group_call_probe" => settings.tfg3,
        "group_call_emergency_end" => settings.tfg11,
        "group_call_imminent_peril_end" => settings.tfg12,
        "group_call_broadcast" => settings.tfb2,
        "group_emergency_alert" => settings.tfe2,
        "private_call_setup_request" => settings.tfp1,
        "private_call_release" => settings.tfp3,
        "private_call_accept" => settings.tfp4,
        "private_call_emergency_cancel" => settings.tfp6,
        "sds_off_network_message" => settings.tfs1,
        "sds_off_network_notification" => settings.tfs2,
        _ => return None,
    })
}
