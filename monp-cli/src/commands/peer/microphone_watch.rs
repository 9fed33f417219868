//! Notices what would keep others from hearing the microphone.

/// A longer step in the sequence is a new start, and no loss.
const LONGEST_GAP: u16 = 3_000;

#[derive(Default)]
pub(super) struct MicrophoneWatch {
    /// The SSRC and the sequence number of the last packet.
    last: Option<(u32, u16)>,
    /// The SSRC before that one.
    earlier: Option<u32>,
    /// Only the first fault is told, because the next packet mostly has it too.
    fault: Option<String>,
    has_told: bool,
}

impl MicrophoneWatch {
    /// Gives how many packets are missing before this one. The user talks if there is a `payload_type`.
    pub(super) fn hear(&mut self, packet: &[u8], payload_type: Option<u8>) -> u64 {
        if matches!(packet, [0x80..=0xbf, 192..=223, ..]) {
            // It is RTCP.
            return 0;
        }
        let Some(&[0x80..=0xbf, second, high, low, _, _, _, _, a, b, c, d]) = packet.first_chunk()
        else {
            self.note("it gets datagrams that are not RTP".into());
            return 0;
        };
        let own_type = second & 0x7f;
        if let Some(wanted) = payload_type.filter(|&wanted| wanted != own_type) {
            self.note(format!(
                "it gets payload type {own_type}, but the call's codec has {wanted}"
            ));
        }
        let ssrc = u32::from_be_bytes([a, b, c, d]);
        let sequence = u16::from_be_bytes([high, low]);
        let Some((last_ssrc, last_sequence)) = self.last.replace((ssrc, sequence)) else {
            return 0;
        };
        if last_ssrc != ssrc {
            if self.earlier.replace(last_ssrc) == Some(ssrc) {
                self.note("it gets two streams at once".into());
            }
            return 0;
        }
        let missing = sequence.wrapping_sub(last_sequence).wrapping_sub(1);
        if missing <= LONGEST_GAP { missing.into() } else { 0 }
    }

    pub(super) fn take_fault(&mut self) -> Option<String> {
        self.fault.take()
    }

    fn note(&mut self, fault: String) {
        if !std::mem::replace(&mut self.has_told, true) {
            self.fault = Some(fault);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rtp(payload_type: u8, sequence: u8, ssrc: u8) -> Vec<u8> {
        vec![0x80, payload_type, 0, sequence, 0, 0, 0, 0, 0, 0, 0, ssrc]
    }

    #[test]
    fn a_gap_is_counted_and_a_new_stream_is_not() {
        let mut watch = MicrophoneWatch::default();
        let packets = [rtp(97, 1, 1), rtp(97, 2, 1), rtp(200, 9, 1), rtp(97, 6, 1), rtp(97, 50, 2)];
        assert_eq!(packets.map(|packet| watch.hear(&packet, Some(97))), [0, 0, 0, 3, 0]);
        assert_eq!(watch.take_fault(), None);
    }

    #[test]
    fn each_fault_is_told_once() {
        for (packet, words) in
            [(rtp(0, 2, 2), "type 0"), (vec![0x47; 188], "not RTP"), (rtp(97, 2, 1), "two streams")]
        {
            let mut watch = MicrophoneWatch::default();
            for packet in [&rtp(97, 1, 1), &rtp(97, 1, 2), &packet] {
                watch.hear(packet, Some(97));
            }
            assert!(watch.take_fault().unwrap().contains(words));
            watch.hear(&packet, Some(97));
            assert_eq!(watch.take_fault(), None);
        }
    }
}
