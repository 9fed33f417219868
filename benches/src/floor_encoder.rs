//! A safe hand-written encoder of the four messages. It refuses what a table forbids, and gives no error detail.

use monp_mcptt::McpttMessage;

pub(crate) fn encode_to_slice(message: &McpttMessage<'_>, buffer: &mut [u8]) -> Option<usize> {
    let size = buffer.len();
    let mut output = Output(buffer);
    match message {
        McpttMessage::GroupCallProbe(probe) => {
            output.put(&[0x01])?;
            output.value(&probe.group_id)?;
        }
        McpttMessage::GroupCallAnnouncement(announcement) => {
            output.put(&[0x02])?;
            output.put(&announcement.call_id.0.to_be_bytes())?;
            output.put(&[announcement.call_type as u8])?;
            output.put(&announcement.refresh_interval.0.to_be_bytes())?;
            output.time(announcement.call_start_time.0)?;
            output.time(announcement.last_call_type_change_time.0)?;
            output.value(&announcement.group_id)?;
            output.value(&announcement.sdp)?;
            output.value(&announcement.originating_user_id)?;
            output.value(&announcement.last_user_to_change_call_type)?;
            if announcement.confirm_mode_indication {
                output.put(&[0x80])?;
            }
            if announcement.probe_response {
                output.put(&[0x81])?;
            }
        }
        McpttMessage::PrivateCallSetupRequest(setup) => {
            output.put(&[0x08])?;
            output.put(&setup.call_id.0.to_be_bytes())?;
            output.put(&[setup.commencement_mode as u8, setup.call_type as u8])?;
            output.value(&setup.caller)?;
            output.value(&setup.callee)?;
            output.value(&setup.sdp_offer)?;
            if let Some(location) = &setup.user_location {
                output.put(&[0x78])?;
                output.value(location)?;
            }
        }
        McpttMessage::PrivateCallRelease(release) => {
            output.put(&[0x0c])?;
            output.put(&release.call_id.0.to_be_bytes())?;
            output.value(&release.caller)?;
            output.value(&release.callee)?;
        }
        _ => return None,
    }
    Some(size - output.0.len())
}

struct Output<'b>(&'b mut [u8]);

impl Output<'_> {
    #[inline(always)]
    fn put(&mut self, octets: &[u8]) -> Option<()> {
        self.0.split_off_mut(..octets.len())?.copy_from_slice(octets);
        Some(())
    }

    #[inline(always)]
    fn time(&mut self, seconds: u64) -> Option<()> {
        let [0, 0, 0, five @ ..] = seconds.to_be_bytes() else { return None };
        self.put(&five)
    }

    /// Two length octets, and a value that is not empty.
    #[inline(always)]
    fn value(&mut self, octets: &[u8]) -> Option<()> {
        let length = u16::try_from(octets.len()).ok().filter(|&length| length > 0)?;
        self.put(&length.to_be_bytes())?;
        self.put(octets)
    }
}
