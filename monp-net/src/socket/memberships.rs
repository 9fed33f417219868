//! The groups that a socket has joined.

use std::net::IpAddr;

use crate::system::OnInterface;

/// Each group with the interface that it was joined on.
#[derive(Debug, Default)]
pub(crate) struct Memberships(Vec<OnInterface>);

impl Memberships {
    pub(crate) fn add(&mut self, group: OnInterface) {
        self.0.push(group);
    }

    /// The system lets the default interface stand for any other, in a join or a leave.
    pub(crate) fn remove(&mut self, group: OnInterface) {
        let exact = self.0.iter().position(|joined| *joined == group);
        let on_any_interface = self.0.iter().position(|joined| joined.address == group.address);
        if let Some(position) = exact.or(on_any_interface) {
            self.0.remove(position);
        }
    }

    /// Whether a datagram came only because another socket joined its group: Linux does not compare
    /// an IPv6 group's interface, and on Android nothing turns other sockets' groups off.
    pub(crate) fn is_anothers(&self, destination: OnInterface) -> bool {
        if self.interfaces_of(destination.address).next().is_none() {
            return cfg!(target_os = "android") && destination.address.is_multicast();
        }
        !self
            .interfaces_of(destination.address)
            .any(|index| index == 0 || index == destination.index)
    }

    fn interfaces_of(&self, group: IpAddr) -> impl Iterator<Item = u32> {
        self.0.iter().filter(move |joined| joined.address == group).map(|joined| joined.index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn group_on(index: u32) -> OnInterface {
        OnInterface { address: [233, 252, 0, 1].into(), index }
    }

    #[test]
    fn a_group_counts_only_on_the_interfaces_that_it_is_joined_on() {
        let mut memberships = Memberships::default();
        memberships.add(group_on(2));
        memberships.add(group_on(3));
        assert!(!memberships.is_anothers(group_on(3)));
        memberships.remove(group_on(3));
        assert!(memberships.is_anothers(group_on(3)));
        assert!(!memberships.is_anothers(group_on(2)));
    }

    #[test]
    fn the_default_interface_stands_for_any() {
        let mut memberships = Memberships::default();
        memberships.add(group_on(0));
        assert!(!memberships.is_anothers(group_on(7)));
        memberships.remove(group_on(7));
        memberships.add(group_on(2));
        assert!(memberships.is_anothers(group_on(7)));
    }
}
