//! Linux's table of UDP sockets, which is too slow to read once for each socket.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};

use socket2::Socket;

fn read(is_ipv4: bool) -> String {
    let path = if is_ipv4 { "/proc/net/udp" } else { "/proc/net/udp6" };
    std::fs::read_to_string(path).unwrap_or_default()
}

/// How many datagrams each socket had no room for. An arrival tells only of those before it.
#[derive(Default)]
pub(crate) struct Drops {
    ipv4: Option<HashMap<u64, u32>>,
    ipv6: Option<HashMap<u64, u32>>,
}

impl Drops {
    pub(crate) fn of(&mut self, socket: &Socket, is_ipv4: bool) -> Option<u32> {
        let table = if is_ipv4 { &mut self.ipv4 } else { &mut self.ipv6 };
        let table = table
            .get_or_insert_with(|| read(is_ipv4).lines().filter_map(inode_and_drops).collect());
        if table.is_empty() {
            return None;
        }
        let inode = nix::sys::stat::fstat(socket).ok()?.st_ino;
        table.get(&(inode as _)).copied()
    }
}

/// None for a socket that has dropped nothing.
fn inode_and_drops(row: &str) -> Option<(u64, u32)> {
    let drops =
        row.split_ascii_whitespace().next_back()?.parse().ok().filter(|&drops| drops > 0)?;
    let inode = row.split_ascii_whitespace().nth(9)?.parse().ok()?;
    Some((inode, drops))
}

/// Whether a socket is known to be bound to just this address and port.
pub(crate) fn is_bound(address: SocketAddr) -> bool {
    let octets = match address.ip() {
        IpAddr::V4(ip) => ip.octets().to_vec(),
        IpAddr::V6(ip) => ip.octets().to_vec(),
    };
    let words = octets.as_chunks().0.iter();
    let ip: String = words.map(|&word| format!("{:08X}", u32::from_ne_bytes(word))).collect();
    let local = format!("{ip}:{:04X}", address.port());
    read(address.is_ipv4()).lines().any(|row| row.split_ascii_whitespace().nth(1) == Some(&local))
}
