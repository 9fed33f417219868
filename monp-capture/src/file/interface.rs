//! What a pcapng file says of an interface: its link type, snap length and clock.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::stream::Order;

const TIME_RESOLUTION: u64 = 9;
const TIME_OFFSET: u64 = 14;

pub(super) struct Interface {
    pub(super) link: u16,
    pub(super) snap_length: usize,
    ticks_per_second: u128,
    offset_seconds: i64,
}

impl Interface {
    pub(super) fn parse(order: Order, body: &[u8]) -> Self {
        let mut interface = Self {
            link: order.read::<2>(body, 0) as u16,
            snap_length: match order.length(body, 4) {
                0 => usize::MAX,
                length => length,
            },
            ticks_per_second: 1_000_000,
            offset_seconds: 0,
        };
        let mut options = body.get(8..).unwrap_or_default();
        while let code @ 1.. = order.read::<2>(options, 0) {
            let length = order.read::<2>(options, 2) as usize;
            match (code, options.get(4..4 + length).unwrap_or_default()) {
                (TIME_RESOLUTION, &[digits @ ..0x80, ..]) => {
                    interface.ticks_per_second = 10_u128.saturating_pow(digits.into());
                }
                (TIME_RESOLUTION, &[bits, ..]) => interface.ticks_per_second = 1 << (bits & 0x7f),
                (TIME_OFFSET, value) => interface.offset_seconds = order.read::<8>(value, 0) as i64,
                _ => {}
            }
            options = options.get(4 + length.next_multiple_of(4)..).unwrap_or_default();
        }
        interface
    }

    pub(super) fn time(&self, ticks: u64) -> Option<SystemTime> {
        let ticks = u128::from(ticks);
        let per_second = self.ticks_per_second;
        let seconds = ((ticks / per_second) as u64).checked_add_signed(self.offset_seconds)?;
        let nanoseconds = ticks % per_second * 1_000_000_000 / per_second;
        UNIX_EPOCH.checked_add(Duration::new(seconds, nanoseconds as u32))
    }
}
