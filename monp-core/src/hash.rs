//! The 64-bit FNV-1a hash, which is the same on every machine and in every release.

const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x100_0000_01b3;

/// The hash of these pieces, one after another.
pub(crate) const fn fnv(mut pieces: &[&[u8]]) -> u64 {
    let mut hash = OFFSET_BASIS;
    while let [piece, later_pieces @ ..] = pieces {
        let mut octets = *piece;
        while let [octet, later_octets @ ..] = octets {
            hash = (hash ^ *octet as u64).wrapping_mul(PRIME);
            octets = later_octets;
        }
        pieces = later_pieces;
    }
    hash
}
