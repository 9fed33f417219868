//! The model's layout of a floor message. Its length counts octets and not words, its fields are not
//! padded, and eight zero octets end it.

const HEADER: usize = 12;
const TRAILER: [u8; 8] = [0; 8];

/// One of the model's floor messages in the layout of TS 24.380 8.1.
#[derive(Debug)]
pub struct Ns3Floor {
    /// The message as the standard has it.
    pub standard: Vec<u8>,
    /// Where each field ends, in the standard's layout and in the model's.
    ends: Vec<(usize, usize)>,
}

impl Ns3Floor {
    /// None if the datagram has another layout. No datagram fits both this one and the standard's.
    pub fn read(wire: &[u8]) -> Option<Self> {
        let (header, mut fields) = wire.strip_suffix(&TRAILER)?.split_first_chunk::<HEADER>()?;
        if usize::from(u16::from_be_bytes([header[2], header[3]])) + 4 != wire.len() {
            return None;
        }
        let mut standard = header.to_vec();
        let mut ends = Vec::new();
        while !fields.is_empty() {
            standard.extend(fields.split_off(..field_len(fields)?)?);
            standard.resize(standard.len().next_multiple_of(4), 0);
            ends.push((standard.len(), wire.len() - TRAILER.len() - fields.len()));
        }
        let words = standard.len() / 4 - 1;
        Some(Self { standard: with_length(standard, words)?, ends })
    }

    /// The model's offset for one at which a part of the standard's form starts or ends.
    pub fn offset(&self, standard: usize) -> usize {
        let found = self.ends.binary_search_by_key(&standard, |&(end, _)| end);
        found.map_or(standard, |field| self.ends[field].1)
    }

    /// The model's form of a whole message. None if it is too long for that.
    pub fn write(standard: &[u8]) -> Option<Vec<u8>> {
        let (header, mut fields) = standard.split_at_checked(HEADER)?;
        let mut wire = header.to_vec();
        while !fields.is_empty() {
            let length = field_len(fields)?;
            wire.extend(&fields.split_off(..length.next_multiple_of(4))?[..length]);
        }
        wire.extend(TRAILER);
        let octets = wire.len() - 4;
        with_length(wire, octets)
    }
}

/// That of the first field, without padding.
fn field_len(fields: &[u8]) -> Option<usize> {
    match *fields {
        [..192, length, ..] => Some(2 + usize::from(length)),
        [_, high, low, ..] => Some(3 + usize::from(u16::from_be_bytes([high, low]))),
        _ => None,
    }
}

fn with_length(mut packet: Vec<u8>, length: usize) -> Option<Vec<u8>> {
    packet[2..4].copy_from_slice(&u16::try_from(length).ok()?.to_be_bytes());
    Some(packet)
}
