//! Notices when the radio's interface goes, or is made again.

use std::io;
use std::time::Duration;

use monp_net::__private::Removals;
use tokio::task::JoinHandle;
use tokio::time::Instant;

use super::link::{Link, is_absence};

const LOOK_EVERY: Duration = Duration::from_secs(1);

/// What has become of a link.
pub(super) enum Sighting {
    Unchanged(Link),
    Remade(Link),
    Gone(io::Error),
}

/// Looks for the link each second. That takes another thread, because the system answers only when
/// no interface is being changed.
#[derive(Debug)]
pub(super) struct Watch {
    removals: Removals,
    due: Instant,
    looking: Option<JoinHandle<io::Result<Link>>>,
}

impl Watch {
    pub(super) fn new() -> Self {
        Self { removals: Removals::watch(), due: Instant::now() + LOOK_EVERY, looking: None }
    }

    /// Drops a look for a link that is no longer the radio's.
    pub(super) fn forget(&mut self) {
        self.looking = None;
    }

    /// Makes the next look start at once.
    pub(super) fn hurry(&mut self) {
        self.due = Instant::now();
    }

    /// Waits for the next look. Dropping the future loses nothing.
    pub(super) async fn next(&mut self, link: &Link) -> Sighting {
        loop {
            let Some(looking) = &mut self.looking else {
                tokio::time::sleep_until(self.due).await;
                self.due = Instant::now() + LOOK_EVERY;
                let link = link.clone();
                self.looking = Some(tokio::task::spawn_blocking(move || link.find(link.address)));
                continue;
            };
            let looked = looking.await;
            self.looking = None;
            let index = link.interface.index();
            return match looked {
                Ok(Ok(found)) if self.removals.take(index) || !found.has_same_interface(link) => {
                    Sighting::Remade(found)
                }
                Ok(Ok(found)) => Sighting::Unchanged(found),
                Ok(Err(error)) if is_absence(&error) => Sighting::Gone(error),
                // The look itself failed, which says nothing of the link.
                _ => continue,
            };
        }
    }
}
