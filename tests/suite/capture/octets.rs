//! Packets and capture files, octet by octet, so that the tests share no code with the reader.

use monp_tests::hex;

pub const ETHERNET: u32 = 1;
pub const RAW: u32 = 101;
pub const UDP: u8 = 17;
pub const SECONDS: u32 = 1_768_469_400;

pub fn probe(group: &str) -> Vec<u8> {
    [&[1], &(group.len() as u16).to_be_bytes()[..], group.as_bytes()].concat()
}

pub fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    let header = [40_000, port, 8 + payload.len() as u16, 0].map(u16::to_be_bytes);
    [header.as_flattened(), payload].concat()
}

pub fn ipv4(protocol: u8, payload: &[u8]) -> Vec<u8> {
    ipv4_fragment(protocol, 0, (0, false), payload)
}

pub fn ipv4_fragment(
    protocol: u8,
    id: u16,
    (offset, more): (usize, bool),
    payload: &[u8],
) -> Vec<u8> {
    let place = u16::from(more) << 13 | (offset / 8) as u16;
    let words = [0x4500, 20 + payload.len() as u16, id, place, 0xff00 | u16::from(protocol), 0];
    [words.map(u16::to_be_bytes).as_flattened(), &hex("c0000201 c0000202"), payload].concat()
}

pub fn ipv6(next_header: u8, payload: &[u8]) -> Vec<u8> {
    let address = |host| hex(&format!("20010db8 00000000 00000000 0000000{host}"));
    let length = (payload.len() as u16).to_be_bytes();
    [&hex("60000000"), &length[..], &[next_header, 255], &address(1), &address(2), payload].concat()
}

pub fn ipv6_fragment(
    next_header: u8,
    id: u16,
    (offset, more): (usize, bool),
    payload: &[u8],
) -> Vec<u8> {
    let words = [u16::from(next_header) << 8, offset as u16 | u16::from(more), 0, id];
    ipv6(44, &[words.map(u16::to_be_bytes).as_flattened(), payload].concat())
}

/// An IPv4 packet with a probe for `group`.
pub fn packet(group: &str) -> Vec<u8> {
    ipv4(UDP, &udp(8809, &probe(group)))
}

/// The byte order of a file.
#[derive(Clone, Copy)]
pub struct Order {
    word: fn(u32) -> [u8; 4],
    half: fn(u16) -> [u8; 2],
}

pub const LITTLE: Order = Order { word: u32::to_le_bytes, half: u16::to_le_bytes };
pub const BIG: Order = Order { word: u32::to_be_bytes, half: u16::to_be_bytes };

impl Order {
    fn words(self, words: &[u32]) -> Vec<u8> {
        words.iter().copied().flat_map(self.word).collect()
    }

    fn halves(self, halves: &[u16]) -> Vec<u8> {
        halves.iter().copied().flat_map(self.half).collect()
    }

    pub fn pcap_header(self, magic: u32, link: u32) -> Vec<u8> {
        [self.words(&[magic]), self.halves(&[2, 4]), self.words(&[0, 0, 1 << 18, link])].concat()
    }

    pub fn pcap_record(self, time: [u32; 2], frame: &[u8], captured: usize) -> Vec<u8> {
        let header = self.words(&[time[0], time[1], captured as u32, frame.len() as u32]);
        [&header, &frame[..captured]].concat()
    }

    pub fn block(self, kind: u32, body: &[u8]) -> Vec<u8> {
        let padding = vec![0; body.len().next_multiple_of(4) - body.len()];
        let length = (12 + body.len() + padding.len()) as u32;
        [self.words(&[kind, length]), body.into(), padding, self.words(&[length])].concat()
    }

    pub fn section(self) -> Vec<u8> {
        let body = [self.words(&[0x1a2b_3c4d]), self.halves(&[1, 0]), vec![0xff; 8]].concat();
        self.block(0x0a0d_0d0a, &body)
    }

    /// An interface whose clock counts in units of 10^-`digits` seconds.
    pub fn interface(self, link: u32, digits: u8) -> Vec<u8> {
        let resolution = [self.halves(&[9, 1]), vec![digits, 0, 0, 0], vec![0; 4]].concat();
        self.block(1, &[self.halves(&[link as u16, 0]), self.words(&[0]), resolution].concat())
    }

    pub fn enhanced_packet(self, interface: u32, ticks: u64, frame: &[u8]) -> Vec<u8> {
        let length = frame.len() as u32;
        let header = self.words(&[interface, (ticks >> 32) as u32, ticks as u32, length, length]);
        self.block(6, &[&header, frame].concat())
    }

    pub fn simple_packet(self, frame: &[u8]) -> Vec<u8> {
        self.block(3, &[&self.words(&[frame.len() as u32]), frame].concat())
    }
}

pub fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let records =
        frames.iter().flat_map(|frame| LITTLE.pcap_record([SECONDS, 0], frame, frame.len()));
    LITTLE.pcap_header(0xa1b2_c3d4, link).into_iter().chain(records).collect()
}
