//! The Internet checksum (RFC 1071), and what it says of a UDP datagram.

use std::net::IpAddr;

use etherparse::IpNumber;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Checksum {
    /// The sender gave none.
    Absent,
    Right,
    /// It covers only the addresses, as when the network card was to finish it.
    Unfinished,
    Wrong,
}

impl Checksum {
    /// `datagram` starts with its UDP header.
    pub(super) fn of_udp(src: IpAddr, dst: IpAddr, datagram: &[u8]) -> Self {
        let stated = match datagram.get(6..8) {
            Some(&[high, low]) if [high, low] != [0, 0] => u16::from_be_bytes([high, low]),
            _ => return Self::Absent,
        };
        let without_length = address_sum(src) + address_sum(dst) + u64::from(IpNumber::UDP.0);
        let pseudo_header = without_length + datagram.len() as u64;
        if fold(pseudo_header + sum(datagram)) == u16::MAX {
            Self::Right
        } else if stated == fold(pseudo_header) || stated == fold(without_length) {
            Self::Unfinished
        } else {
            Self::Wrong
        }
    }
}

/// Whether an IPv4 header has the right checksum.
pub(super) fn is_right(header: &[u8]) -> bool {
    fold(sum(header)) == u16::MAX
}

fn address_sum(address: IpAddr) -> u64 {
    match address {
        IpAddr::V4(address) => address.to_bits().into(),
        IpAddr::V6(address) => sum(&address.octets()),
    }
}

/// Adds four octets at a time, which folds to the same as two.
fn sum(octets: &[u8]) -> u64 {
    let (words, rest) = octets.as_chunks::<4>();
    let mut sum = 0;
    for &word in words {
        sum += u64::from(u32::from_be_bytes(word));
    }
    for (&octet, shift) in rest.iter().zip([24, 16, 8]) {
        sum += u64::from(octet) << shift;
    }
    sum
}

fn fold(mut sum: u64) -> u16 {
    while sum > 0xffff {
        sum = (sum >> 16) + (sum & 0xffff);
    }
    sum as u16
}
