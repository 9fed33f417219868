//! Linux's notices of interfaces that are removed.

use std::ops::Range;
use std::os::fd::{AsRawFd, OwnedFd};

use nix::errno::Errno;
use nix::sys::socket::{
    AddressFamily, MsgFlags, NetlinkAddr, SockFlag, SockProtocol, SockType, bind, recv, socket,
};

const RTMGRP_LINK: u32 = 1;
const RTM_DELLINK: u16 = 17;

// Where the fields are in a notice, which is a `nlmsghdr` and then an `ifinfomsg`.
const TYPE: Range<usize> = 4..6;
const FAMILY: usize = 16;
const INDEX: Range<usize> = 20..24;

/// More notices than the socket holds.
const MOST_NOTICES: usize = 1024;

/// Tells of an interface's removal, which ends its memberships even if it returns with the same index.
#[derive(Debug)]
pub struct Removals(Option<OwnedFd>);

impl Removals {
    /// Starts to listen. Where the system forbids that, no removal is told of.
    pub fn watch() -> Self {
        let flags = SockFlag::SOCK_NONBLOCK | SockFlag::SOCK_CLOEXEC;
        let netlink =
            socket(AddressFamily::Netlink, SockType::Raw, flags, SockProtocol::NetlinkRoute);
        let links = NetlinkAddr::new(0, RTMGRP_LINK);
        Self(netlink.ok().filter(|netlink| bind(netlink.as_raw_fd(), &links).is_ok()))
    }

    /// Whether the interface with this index was removed since the last call.
    pub fn take(&self, index: u32) -> bool {
        let Some(netlink) = &self.0 else { return false };
        let mut was_removed = false;
        for _ in 0..MOST_NOTICES {
            let mut notice = [0; INDEX.end];
            match recv(netlink.as_raw_fd(), &mut notice, MsgFlags::empty()) {
                Ok(_) | Err(Errno::ENOBUFS) => {}
                Err(_) => break,
            }
            // A bridge tells of a port that leaves it in the same way, but with a family.
            let is_removal = notice[TYPE] == RTM_DELLINK.to_ne_bytes() && notice[FAMILY] == 0;
            was_removed |= is_removal && notice[INDEX] == index.to_ne_bytes();
        }
        was_removed
    }
}
