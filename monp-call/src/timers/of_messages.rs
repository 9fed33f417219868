//! Each short data message has timers of its own, and there may be thousands at once.

use alloc::collections::BTreeMap;
use core::time::Duration;

use super::{Owner, Running, Timer};

#[derive(Debug, Default)]
pub(super) struct MessageTimers {
    by_place: BTreeMap<Place, Running>,
    places: BTreeMap<Name, Place>,
}

/// Timers expire in the order of their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    due: Duration,
    order: u64,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    owner: Owner,
    timer: Timer,
}

impl Running {
    pub(super) fn place(&self) -> Place {
        Place { due: self.due, order: self.order }
    }
}

impl MessageTimers {
    /// Not inlined, so that a machine's timer does not pay for the trees.
    #[inline(never)]
    pub(super) fn start(&mut self, started: Running) {
        let name = Name { owner: started.owner, timer: started.timer };
        if let Some(earlier) = self.places.insert(name, started.place()) {
            self.by_place.remove(&earlier);
        }
        self.by_place.insert(started.place(), started);
    }

    pub(super) fn stop(&mut self, owner: Owner, timer: Timer) {
        if let Some(place) = self.places.remove(&Name { owner, timer }) {
            self.by_place.remove(&place);
        }
        // An empty tree would keep its last node.
        if self.places.is_empty() {
            *self = Self::default();
        }
    }

    pub(super) fn runs(&self, owner: Owner, timer: Timer) -> bool {
        self.places.contains_key(&Name { owner, timer })
    }

    #[inline]
    pub(super) fn next(&self) -> Option<&Running> {
        self.by_place.first_key_value().map(|(_, running)| running)
    }
}
