//! Linux's table of UDP sockets, which is too slow to read once for each socket.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};

use socket2::Socket;

const LOCAL_ADDRESS_COLUMN: usize = 1;
const INODE_COLUMN: usize = 9;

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
        let table = table.get_or_insert_with(|| drops_by_inode(&read(is_ipv4)));
        if table.is_empty() {
            return None;
        }
        let inode = nix::sys::stat::fstat(socket).ok()?.st_ino;
        table.get(&(inode as _)).copied()
    }
}

/// Only the sockets that have dropped something.
fn drops_by_inode(table: &str) -> HashMap<u64, u32> {
    let mut by_inode = HashMap::new();
    for row in table.lines() {
        let last_column = row.split_ascii_whitespace().next_back().unwrap_or_default();
        if let Ok(drops @ 1..) = last_column.parse::<u32>()
            && let Ok(inode) = column(row, INODE_COLUMN).parse()
        {
            by_inode.insert(inode, drops);
        }
    }
    by_inode
}

fn column(row: &str, index: usize) -> &str {
    row.split_ascii_whitespace().nth(index).unwrap_or_default()
}

/// Whether a socket is known to be bound to just this address and port.
pub(crate) fn is_bound(address: SocketAddr) -> bool {
    let local = as_in_table(address);
    read(address.is_ipv4()).lines().any(|row| column(row, LOCAL_ADDRESS_COLUMN) == local)
}

/// In hexadecimal, with each four octets of the IP address in the host's order.
fn as_in_table(address: SocketAddr) -> String {
    let octets = match address.ip() {
        IpAddr::V4(ip) => ip.octets().to_vec(),
        IpAddr::V6(ip) => ip.octets().to_vec(),
    };
    let (words, _) = octets.as_chunks();
    let ip: String =
        words.iter().map(|&word| format!("{:08X}", u32::from_ne_bytes(word))).collect();
    format!("{ip}:{:04X}", address.port())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_socket_with_drops_is_listed() {
        let table = "\
            sl local_address rem_address st tx_queue rx_queue tr tm->when retrnsmt uid timeout inode ref pointer drops
            1: 0100007F:2269 00000000:0000 07 00000000:00000000 00:00000000 00000000 0 0 501 2 0 0
            2: 0200007F:2269 00000000:0000 07 00000000:00000000 00:00000000 00000000 0 0 502 2 0 17";
        assert_eq!(drops_by_inode(table), [(502, 17)].into());
    }

    #[test]
    #[cfg(target_endian = "little")]
    fn an_address_is_spelled_as_the_table_does() {
        assert_eq!(as_in_table(([127, 0, 0, 1], 8809).into()), "0100007F:2269");
    }
}
