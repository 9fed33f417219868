//! Where each user is. Messages name users, and never their addresses.

use std::collections::{BTreeMap, VecDeque};
use std::net::SocketAddr;
use std::vec::Vec;

use monp_mcptt::UserId;
use monp_net::Interface;

use crate::identity::{folded_id, is_same_id};
use crate::{CallStatus, Client};

/// More than can be in private calls at once, so that there is always one to forget.
const MOST_LEARNED: usize = 512;

#[derive(Debug, Default)]
pub(super) struct Directory {
    /// By folded ID. No message can change these.
    given: BTreeMap<Vec<u8>, SocketAddr>,
    /// The one heard last is last.
    learned: VecDeque<Stranger>,
}

/// A user who was heard, and whose address was not given.
#[derive(Debug)]
struct Stranger {
    id: UserId<'static>,
    address: SocketAddr,
}

impl Directory {
    pub(super) fn give(&mut self, user: &[u8], address: SocketAddr) {
        self.given.insert(folded_id(user), address);
        self.forget_stranger(user);
    }

    pub(super) fn strangers(&self) -> impl Iterator<Item = &UserId<'static>> {
        self.learned.iter().map(|stranger| &stranger.id)
    }

    pub(super) fn address_of(&self, user: &UserId<'static>) -> Option<SocketAddr> {
        if let Some(&address) = self.given.get(&folded_id(user)) {
            return Some(address);
        }
        let stranger = self.learned.iter().rfind(|stranger| is_same_id(&stranger.id, user))?;
        Some(stranger.address)
    }

    /// Moves link-local addresses to the interface that has taken the place of theirs.
    pub(super) fn change_zone(&mut self, former: Interface, present: Interface) {
        let learned = self.learned.iter_mut().map(|stranger| &mut stranger.address);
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
        self.forget_stranger(&user);
        if self.learned.len() == MOST_LEARNED {
            self.forget_oldest_outside(&client.calls());
        }
        self.learned.push_back(Stranger { id: user, address });
    }

    fn forget_stranger(&mut self, user: &[u8]) {
        self.learned.retain(|stranger| !is_same_id(&stranger.id, user));
    }

    fn forget_oldest_outside(&mut self, calls: &[CallStatus]) {
        let is_in_a_call = |stranger: &Stranger| {
            let mut peers = calls.iter().map(|status| &status.call.with);
            peers.any(|peer| !peer.is_group() && is_same_id(peer.id(), &stranger.id))
        };
        let oldest = self.learned.iter().position(|stranger| !is_in_a_call(stranger));
        self.learned.remove(oldest.unwrap_or(0));
    }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;
    use crate::Profile;

    fn at(host: u8) -> SocketAddr {
        ([192, 0, 2, host], 8809).into()
    }

    fn hear(directory: &mut Directory, user: &str, host: u8) {
        let client = Client::new(Profile::new("me", at(1).ip()), 0).unwrap();
        directory.learn(UserId::from(user).into_owned(), at(host), &client);
    }

    #[test]
    fn a_user_who_is_added_is_a_stranger_no_more() {
        let mut directory = Directory::default();
        hear(&mut directory, "bob", 2);
        directory.give(b"bob", at(3));
        hear(&mut directory, "bob", 4);
        assert_eq!(directory.strangers().count(), 0);
        assert_eq!(directory.address_of(&"bob".into()), Some(at(3)));
    }

    #[test]
    fn the_stranger_who_was_heard_longest_ago_is_forgotten() {
        let mut directory = Directory::default();
        for user in 0..MOST_LEARNED {
            hear(&mut directory, &user.to_string(), 2);
        }
        hear(&mut directory, "0", 3);
        hear(&mut directory, "new", 4);
        assert_eq!(directory.strangers().count(), MOST_LEARNED);
        assert_eq!(directory.address_of(&"0".into()), Some(at(3)));
        assert_eq!(directory.address_of(&"1".into()), None);
    }
}
