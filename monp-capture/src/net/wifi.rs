//! What a Wi-Fi frame's headers say of its own reception.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::link::{PPI, RADIOTAP, behind_radio_header};

/// More than the frames that a block acknowledgement can ask for again.
const REMEMBERED: usize = 1024;

/// Whether the capturing radio says that the frame's check sequence was wrong.
pub(super) fn is_damaged(link: u16, frame: &[u8]) -> bool {
    let header = || frame.get(..usize::from(number_at(frame, 2)?));
    match link {
        RADIOTAP => header().and_then(radiotap_flags).is_some_and(|flags| flags & 0x40 != 0),
        PPI => header().and_then(ppi_flags).is_some_and(|flags| flags & 0x04 != 0),
        _ => false,
    }
}

fn number_at(octets: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*octets.get(offset..)?.first_chunk()?))
}

/// The flags follow the words that say which fields are present, and an aligned time stamp if there is one.
fn radiotap_flags(header: &[u8]) -> Option<u8> {
    let (words, _) = header.get(4..)?.as_chunks::<4>();
    let has_time_stamp = words.first()?[0] & 0x01 != 0;
    let has_flags = words.first()?[0] & 0x02 != 0;
    let last_word = words.iter().position(|word| word[3] & 0x80 == 0)?;
    let mut offset = 4 + 4 * (last_word + 1);
    if has_time_stamp {
        offset = offset.next_multiple_of(8) + 8;
    }
    header.get(offset).copied().filter(|_| has_flags)
}

/// The flags of the field "802.11-Common".
fn ppi_flags(header: &[u8]) -> Option<u16> {
    const COMMON: u16 = 2;
    let is_aligned = header.get(1)? & 0x01 != 0;
    let mut offset = 8;
    while number_at(header, offset)? != COMMON {
        offset += 4 + usize::from(number_at(header, offset + 2)?);
        if is_aligned {
            offset = offset.next_multiple_of(4);
        }
    }
    number_at(header, offset + 12)
}

/// The last good data frames, each as a hash.
#[derive(Default)]
pub(super) struct Retries(VecDeque<u64>);

impl Retries {
    /// Whether the frame is marked as a retry, and the capture has an earlier try of it.
    pub(super) fn is_seen_again(&mut self, link: u16, frame: &[u8]) -> bool {
        let Some([kind, flags, _, _, rest @ ..]) = behind_radio_header(link, frame) else {
            return false;
        };
        let is_data = kind & 0x4f == 0x08;
        if !is_data {
            return false;
        }
        // The flags, the duration and any check sequence change in a retry. The sequence number does not.
        let mut hasher = DefaultHasher::new();
        rest[..rest.len().saturating_sub(4)].hash(&mut hasher);
        let hash = hasher.finish();
        let is_retry = flags & 0x08 != 0;
        if is_retry && self.0.contains(&hash) {
            return true;
        }
        if self.0.len() == REMEMBERED {
            self.0.pop_front();
        }
        self.0.push_back(hash);
        false
    }
}
