//! The types of pcapng blocks.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockType {
    Interface,
    Packet(PacketBlock),
    /// No packet, but Wireshark gives it a frame number.
    Numbered,
    /// The pcapng specification or Wireshark defines it, and nothing in it is needed.
    Unneeded,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PacketBlock {
    Obsolete,
    Simple,
    Enhanced,
}

impl BlockType {
    pub(super) fn of(code: u64) -> Self {
        match code {
            1 => Self::Interface,
            2 => Self::Packet(PacketBlock::Obsolete),
            3 => Self::Packet(PacketBlock::Simple),
            6 => Self::Packet(PacketBlock::Enhanced),
            // A journal entry, and the two custom blocks.
            9 | 0x0000_0bad | 0x4000_0bad => Self::Numbered,
            // A section's header, names, statistics, IRIG time, ARINC 429 and decryption secrets.
            0x0a0d_0d0a | 4 | 5 | 7 | 8 | 10 => Self::Unneeded,
            // Those of Hone, of Sysdig, and Apple's for a process.
            0x101 | 0x102 | 0x201..=0x209 | 0x210..=0x219 | 0x220..=0x222 | 0x8000_0001 => {
                Self::Unneeded
            }
            _ => Self::Unknown,
        }
    }
}
