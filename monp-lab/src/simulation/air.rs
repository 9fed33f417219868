//! The network: who hears a datagram, and when.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use monp_call::{Bytes, Random};
use monp_net::{Datagram, Decode};

use crate::limits;
use crate::script::DropRule;
use crate::team::{Network, Team};

#[derive(Debug)]
pub(super) struct Air {
    network: Network,
    /// The users behind each of the team's names, in the file's order.
    audiences: Vec<Arc<[usize]>>,
    pub(super) is_away: Vec<bool>,
    rules: Vec<DropRule>,
    random: Random,
    /// All take equally long, so they land in this order.
    flights: VecDeque<Flight>,
    load: usize,
}

#[derive(Debug)]
pub(super) struct Flight {
    pub(super) octets: Bytes,
    arrival: Duration,
    sender: usize,
    audience: Arc<[usize]>,
    /// In order.
    missed_by: Vec<usize>,
}

/// How many users a datagram is for, and how many of them will miss it.
pub(super) struct Reach {
    pub(super) receivers: usize,
    pub(super) missed: usize,
    /// Whether the user that was asked about will get it.
    pub(super) has_the_watched: bool,
}

impl Flight {
    pub(super) fn receivers(&self) -> impl Iterator<Item = usize> {
        let mut missed_by = self.missed_by.iter().peekable();
        let hears =
            move |user: &&usize| **user != self.sender && missed_by.next_if_eq(user).is_none();
        self.audience.iter().filter(hears).copied()
    }

    fn size(&self) -> usize {
        size_of::<Self>() + self.octets.len() + size_of_val(&self.missed_by[..])
    }
}

impl Air {
    pub(super) fn new(team: &Team, seed: u64) -> Self {
        let mut audiences = vec![Vec::new(); team.names.members.len()];
        for (index, user) in team.users.iter().enumerate() {
            let groups = user
                .profile
                .groups
                .iter()
                .filter_map(|(id, _)| team.names.find(&id.clone().into()));
            for name in groups.chain([index]) {
                if audiences[name].last() != Some(&index) {
                    audiences[name].push(index);
                }
            }
        }
        Self {
            network: team.network,
            audiences: audiences.into_iter().map(Arc::from).collect(),
            is_away: vec![false; team.users.len()],
            rules: Vec::new(),
            random: Random::new(seed),
            flights: VecDeque::new(),
            load: 0,
        }
    }

    pub(super) fn add_rule(&mut self, rule: DropRule) {
        self.rules.push(rule);
    }

    /// Sends to one of the team's names, or to no one. Drops go by the `standard` form of the `octets`.
    pub(super) fn send(
        &mut self,
        now: Duration,
        sender: usize,
        to: Option<usize>,
        standard: &[u8],
        octets: Bytes,
        watched: Option<usize>,
    ) -> Reach {
        let audience = to.map(|name| self.audiences[name].clone()).unwrap_or_default();
        let dropped = self.apply_rules(sender, &audience, standard);
        let is_silent = self.is_away[sender] || dropped.contains(&None);
        let loss = self.network.loss;
        let others = audience.iter().copied().filter(|&user| user != sender);
        let misses = |&user: &usize| {
            let is_unlucky = loss > 0 && self.random.below(1_000_000) < loss;
            is_unlucky
                || is_silent
                || self.is_away[user]
                || dropped.binary_search(&Some(user)).is_ok()
        };
        let missed_by: Vec<_> = others.filter(misses).collect();
        let hears = |user: usize| {
            user != sender
                && audience.binary_search(&user).is_ok()
                && missed_by.binary_search(&user).is_err()
        };
        let reach = Reach {
            receivers: audience.len() - usize::from(audience.binary_search(&sender).is_ok()),
            missed: missed_by.len(),
            has_the_watched: watched.is_some_and(hears),
        };
        if reach.receivers > reach.missed {
            let flight =
                Flight { octets, arrival: now + self.network.delay, sender, audience, missed_by };
            self.load += flight.size();
            self.flights.push_back(flight);
        }
        reach
    }

    /// Counts a datagram towards each rule that fits it, and gives those rules' receivers, in order.
    fn apply_rules(
        &mut self,
        sender: usize,
        audience: &[usize],
        octets: &[u8],
    ) -> Vec<Option<usize>> {
        let mut dropped = Vec::new();
        if self.rules.is_empty() {
            return dropped;
        }
        let type_name = Datagram::decode(octets).map_or("", |message| message.table().type_name);
        self.rules.retain_mut(|rule| {
            if rule.type_name == type_name
                && rule.from.is_none_or(|from| from == sender)
                && rule.to.is_none_or(|to| to != sender && audience.binary_search(&to).is_ok())
            {
                dropped.push(rule.to);
                rule.count -= 1;
            }
            rule.count > 0
        });
        dropped.sort_unstable();
        dropped
    }

    pub(super) fn next_arrival(&self) -> Option<Duration> {
        self.flights.front().map(|flight| flight.arrival)
    }

    pub(super) fn land(&mut self) -> Option<Flight> {
        self.flights.pop_front().inspect(|flight| self.load -= flight.size())
    }

    pub(super) fn is_overloaded(&self) -> bool {
        self.load > limits::OCTETS_IN_FLIGHT
    }
}
