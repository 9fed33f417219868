//! Where each user is. Messages name users, and never their addresses.

use std::collections::{BTreeMap, VecDeque};
use std::net::SocketAddr;
use std::vec::Vec;

use monp_mcptt::UserId;
use monp_net::Interface;

use crate::identity::{folded_id, is_same_id};
use crate::{Client, Target};

/// More than can be in private calls at once, so that there is always one to forget.
const MOST_LEARNED: usize = 512;

#[derive(Debug, Default)]
pub(super) struct Directory {
    /// By folded ID. No message can change these.
    given: BTreeMap<Vec<u8>, SocketAddr>,
    /// The one heard last is last.
    pub(super) learned: VecDeque<(UserId<'static>, SocketAddr)>,
}

impl Directory {
    pub(super) fn give(&mut self, user: &[u8], address: SocketAddr) {
        self.given.insert(folded_id(user), address);
    }

    pub(super) fn address_of(&self, user: &UserId<'static>) -> Option<SocketAddr> {
        if let Some(&address) = self.given.get(&folded_id(user)) {
            return Some(address);
        }
        self.learned.iter().rev().find(|(id, _)| is_same_id(id, user)).map(|&(_, address)| address)
    }

    /// Moves link-local addresses to the interface that has taken the place of theirs.
    pub(super) fn change_zone(&mut self, former: Interface, present: Interface) {
        let learned = self.learned.iter_mut().map(|(_, address)| address);
        for address in self.given.values_mut().chain(learned) {
            if let SocketAddr::V6(address) = address
                && address.scope_id() == former.index()
            {
                address.set_scope_id(present.index());
            }
        }
    }

    pub(super) fn learn(&mut self, user: UserId<'static>, address: SocketAddr, client: &Client) {
        if self.given.contains_key(&folded_id(&user)) {
            return;
        }
        self.learned.retain(|(id, _)| !is_same_id(id, &user));
        if self.learned.len() == MOST_LEARNED {
            let calls = client.calls();
            let is_idle = |id: &UserId<'_>| {
                !calls
                    .iter()
                    .any(|status| matches!(&status.call.with, Target::User(with) if is_same_id(with, id)))
            };
            self.learned.remove(self.learned.iter().position(|(id, _)| is_idle(id)).unwrap_or(0));
        }
        self.learned.push_back((user, address));
    }
}
