//! The least that a correct borrowed decoder of the four messages does. It gives no error detail.

#[derive(Debug)]
#[expect(dead_code, reason = "the benchmark only builds the fields")]
pub(crate) enum Message<'a> {
    Probe {
        group_id: &'a [u8],
    },
    Announcement {
        call_id: u16,
        call_type: u8,
        refresh_interval: u16,
        times: [u64; 2],
        group_id: &'a [u8],
        sdp: &'a [u8],
        users: [&'a [u8]; 2],
        confirm_mode_indication: bool,
        probe_response: bool,
    },
    SetupRequest {
        call_id: u16,
        commencement_mode: u8,
        call_type: u8,
        users: [&'a [u8]; 2],
        sdp_offer: &'a [u8],
        user_location: Option<&'a [u8]>,
    },
    Release {
        call_id: u16,
        users: [&'a [u8]; 2],
    },
}

pub(crate) fn decode(input: &[u8]) -> Option<Message<'_>> {
    let mut input = Input(input);
    Some(match input.u8()? {
        0x01 => {
            let group_id = input.value()?;
            input.skip_the_rest()?;
            Message::Probe { group_id }
        }
        0x02 => {
            let call_id = input.u16()?;
            let call_type = input.call_type()?;
            let refresh_interval = input.u16()?;
            let times = [input.time()?, input.time()?];
            let group_id = input.value()?;
            let sdp = input.value()?;
            let users = [input.value()?, input.value()?];
            let mut confirm_mode_indication = false;
            let mut probe_response = false;
            while let Some(iei) = input.u8() {
                match iei {
                    0x80 => confirm_mode_indication = true,
                    0x81 => probe_response = true,
                    _ => input.skip(iei)?,
                }
            }
            Message::Announcement {
                call_id,
                call_type,
                refresh_interval,
                times,
                group_id,
                sdp,
                users,
                confirm_mode_indication,
                probe_response,
            }
        }
        0x08 => {
            let call_id = input.u16()?;
            let commencement_mode = input.u8().filter(|&mode| mode <= 1)?;
            let call_type = input.call_type()?;
            let users = [input.value()?, input.value()?];
            let sdp_offer = input.value()?;
            let mut user_location = None;
            while let Some(iei) = input.u8() {
                match iei {
                    0x78 if user_location.is_none() => user_location = Some(input.value()?),
                    _ => input.skip(iei)?,
                }
            }
            Message::SetupRequest {
                call_id,
                commencement_mode,
                call_type,
                users,
                sdp_offer,
                user_location,
            }
        }
        0x0c => {
            let call_id = input.u16()?;
            let users = [input.value()?, input.value()?];
            input.skip_the_rest()?;
            Message::Release { call_id, users }
        }
        _ => return None,
    })
}

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    #[inline(always)]
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (octets, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*octets)
    }

    #[inline(always)]
    fn u8(&mut self) -> Option<u8> {
        self.array().map(u8::from_be_bytes)
    }

    #[inline(always)]
    fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    #[inline(always)]
    fn time(&mut self) -> Option<u64> {
        Some(u64::from(self.u8()?) << 32 | u64::from(u32::from_be_bytes(self.array()?)))
    }

    #[inline(always)]
    fn call_type(&mut self) -> Option<u8> {
        self.u8().filter(|call_type| (1..=6).contains(call_type))
    }

    /// Two length octets, and a value that is not empty.
    #[inline(always)]
    fn value(&mut self) -> Option<&'a [u8]> {
        let length = self.u16().filter(|&length| length > 0)?;
        self.0.split_off(..length.into())
    }

    #[inline(always)]
    fn skip(&mut self, iei: u8) -> Option<()> {
        let length = match iei {
            0x80.. => 0,
            0x78.. => self.u16()?.into(),
            _ => self.u8()?.into(),
        };
        self.0.split_off(..length).map(drop)
    }

    #[inline(always)]
    fn skip_the_rest(&mut self) -> Option<()> {
        while let Some(iei) = self.u8() {
            self.skip(iei)?;
        }
        Some(())
    }
}
