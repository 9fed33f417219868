//! The network: who hears a datagram, and when.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use monp_call::{Bytes, PORT};

use super::drops::{Dropped, Drops};
use crate::call_internals::Random;
use crate::team::{Network, Team, limits};

#[derive(Debug)]
pub(super) struct Air {
    network: Network,
    /// The users who hear what is sent to each member of the roster, in the file's order.
    audiences: Vec<Arc<[usize]>>,
    pub(super) is_away: Vec<bool>,
    pub(super) drops: Drops,
    random: Random,
    /// All take equally long, so they land in this order.
    flights: VecDeque<Flight>,
    octets_in_flight: usize,
}

/// What a datagram is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Port {
    Monp,
    Floor(u16),
    Audio(u16),
}

impl Port {
    pub(super) const fn number(self) -> u16 {
        match self {
            Self::Monp => PORT,
            Self::Floor(number) | Self::Audio(number) => number,
        }
    }
}

#[derive(Debug)]
pub(super) struct Flight {
    pub(super) octets: Bytes,
    pub(super) sender: usize,
    /// A member of the roster, or no one.
    pub(super) to: Option<usize>,
    pub(super) port: Port,
    arrival: Duration,
    audience: Arc<[usize]>,
    /// In order.
    missed_by: Vec<usize>,
}

/// How many users a datagram is for, and how many of them will miss it.
pub(super) struct Reach {
    pub(super) receivers: usize,
    pub(super) missed: usize,
    /// Whether the `watched` user will get it.
    pub(super) includes_watched: bool,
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
        let mut audiences = vec![Vec::new(); team.roster.members.len()];
        for (index, user) in team.users.iter().enumerate() {
            audiences[index].push(index);
            for (id, _) in &user.profile.groups {
                // A user may list a group twice.
                if let Some(group) = team.roster.find(&id.clone().into())
                    && audiences[group].last() != Some(&index)
                {
                    audiences[group].push(index);
                }
            }
        }
        Self {
            network: team.network,
            audiences: audiences.into_iter().map(Arc::from).collect(),
            is_away: vec![false; team.users.len()],
            drops: Drops::default(),
            random: Random::new(seed),
            flights: VecDeque::new(),
            octets_in_flight: 0,
        }
    }

    /// A datagram that is ready to be sent.
    pub(super) fn flight(
        &self,
        now: Duration,
        sender: usize,
        to: Option<usize>,
        port: Port,
        octets: Bytes,
    ) -> Flight {
        let audience = to.map(|member| self.audiences[member].clone()).unwrap_or_default();
        let arrival = now + self.network.delay;
        Flight { octets, sender, to, port, arrival, audience, missed_by: Vec::new() }
    }

    /// Drops go by the `type_name`.
    pub(super) fn send(
        &mut self,
        flight: Flight,
        type_name: impl FnOnce() -> Option<&'static str>,
        watched: Option<usize>,
    ) -> Reach {
        let Flight { sender, ref audience, .. } = flight;
        let mut dropped = Dropped::default();
        if !self.drops.is_empty()
            && let Some(type_name) = type_name()
        {
            dropped = self.drops.apply(type_name, sender, audience);
        }
        let is_silent = self.is_away[sender] || dropped.for_everyone;
        let loss = self.network.loss;
        let others = audience.iter().copied().filter(|&user| user != sender);
        let misses = |&user: &usize| {
            let is_unlucky = loss > 0 && self.random.below(1_000_000) < loss;
            is_unlucky
                || is_silent
                || self.is_away[user]
                || dropped.receivers.binary_search(&user).is_ok()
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
            includes_watched: watched.is_some_and(hears),
        };
        if reach.receivers > reach.missed {
            let flight = Flight { missed_by, ..flight };
            self.octets_in_flight += flight.size();
            self.flights.push_back(flight);
        }
        reach
    }

    pub(super) fn next_arrival(&self) -> Option<Duration> {
        self.flights.front().map(|flight| flight.arrival)
    }

    pub(super) fn land(&mut self) -> Option<Flight> {
        let flight = self.flights.pop_front()?;
        self.octets_in_flight -= flight.size();
        Some(flight)
    }

    pub(super) fn is_overloaded(&self) -> bool {
        self.octets_in_flight > limits::OCTETS_IN_FLIGHT
    }
}
