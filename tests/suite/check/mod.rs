//! `monp check`, and the checker behind it.

mod blame;
mod clean_runs;
mod command;
mod floors;
mod good_radios;
mod groups;
mod one_frame;
mod private;
mod sequences;
mod stretches;

use std::time::{Duration, UNIX_EPOCH};

use monp_capture::Packet;
use monp_lab::{Checker, Finding, Record, Team};
use monp_net::{Datagram, Decode, Encode};
use serde_json::Value;

use crate::calls::team;

/// A capture of Alice and Bob, to plant a fault in.
#[derive(Clone)]
pub struct Capture(pub Vec<Packet>);

impl Capture {
    pub fn of(script: &str) -> Self {
        Self::of_team(&team(script))
    }

    pub fn of_team(team: &Team) -> Self {
        Self(team.run(0).unwrap().iter().filter_map(Record::packet).cloned().collect())
    }

    /// The place of the first message whose type ends so.
    pub fn find(&self, ending: &str) -> usize {
        self.0.iter().position(|packet| has_type(packet, ending)).expect(ending)
    }

    pub fn frame(mut self, ending: &str, change: impl FnOnce(&mut Packet)) -> Self {
        let index = self.find(ending);
        change(&mut self.0[index]);
        self
    }

    pub fn edit(self, ending: &str, change: impl FnOnce(&mut Value)) -> Self {
        self.frame(ending, |packet| edit(packet, change))
    }

    pub fn without(mut self, ending: &str) -> Self {
        self.0.retain(|packet| !has_type(packet, ending));
        self
    }

    /// Adds copies of a message, so many microseconds after it.
    pub fn repeat(mut self, ending: &str, delays: &[u64]) -> Self {
        let first = self.0[self.find(ending)].clone();
        self.0.extend(delays.iter().map(|&delay| later(first.clone(), delay)));
        self.0.sort_by_key(|packet| packet.origin.time.unwrap_or(UNIX_EPOCH));
        self
    }

    pub fn findings(&self) -> Vec<Finding> {
        Checker::new().judge(&self.0).findings
    }

    /// The findings if the capture began a minute earlier, so that a late start explains nothing.
    pub fn findings_after_a_quiet_minute(&self) -> Vec<Finding> {
        let mut probe = Self::of("0s alice call fire").0.remove(0);
        edit(&mut probe, |message| message["group_id"] = "sip:elsewhere".into());
        let first = self.0.iter().filter_map(|packet| packet.origin.time).min();
        probe.origin.time = first.map(|time| time - Duration::from_secs(60));
        Checker::new().judge([&probe].into_iter().chain(&self.0)).findings
    }

    /// Holds that all findings are of this rule, and that the first has these words.
    #[track_caller]
    pub fn breaks(&self, rule: &str, words: &str) {
        let found = self.findings_after_a_quiet_minute();
        let lines: Vec<_> = found.iter().map(Finding::to_string).collect();
        assert!(lines.first().is_some_and(|line| line.contains(words)), "{lines:#?}");
        assert!(found.iter().all(|finding| finding.rule.name() == rule), "{lines:#?}");
    }

    /// Holds that some finding of this rule has these words.
    #[track_caller]
    pub fn shows(&self, rule: &str, words: &str) {
        let lines: Vec<_> =
            self.findings_after_a_quiet_minute().iter().map(Finding::to_string).collect();
        let rule = format!("[{rule}]");
        assert!(
            lines.iter().any(|line| line.contains(&rule) && line.contains(words)),
            "{lines:#?}"
        );
    }

    #[track_caller]
    pub fn passes(&self) {
        assert_eq!(self.findings().iter().map(Finding::to_string).collect::<Vec<_>>(), [""; 0]);
    }
}

fn has_type(packet: &Packet, ending: &str) -> bool {
    Datagram::decode(&packet.payload).unwrap().table().type_name.ends_with(ending)
}

/// Lets the caller and the callee trade places.
pub fn swap(message: &mut Value) {
    let caller = message["caller"].take();
    message["caller"] = message["callee"].take();
    message["callee"] = caller;
}

pub fn later(mut packet: Packet, microseconds: u64) -> Packet {
    packet.origin.time = packet.origin.time.map(|time| time + Duration::from_micros(microseconds));
    packet
}

pub fn edit(packet: &mut Packet, change: impl FnOnce(&mut Value)) {
    let mut json = serde_json::to_value(Datagram::decode(&packet.payload).unwrap()).unwrap();
    change(&mut json);
    packet.payload =
        serde_json::from_value::<Datagram<'_>>(json).unwrap().to_bytes().unwrap().into();
}
