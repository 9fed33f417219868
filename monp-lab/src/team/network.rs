//! The `[network]` table.

use std::time::Duration;

use jiff::Timestamp;

use super::limits;
use super::value::{Fault, Value};
use crate::dialect::Dialect;
use crate::words::unknown;

/// 2026-01-15T09:30:00Z.
const DEFAULT_START: Duration = Duration::from_secs(1_768_469_400);

/// The year 2100, in seconds. That leaves room before a pcap file's times end.
const LATEST_START: u64 = 4_102_444_800;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Network {
    pub(crate) delay: Duration,
    /// In millionths.
    pub(crate) loss: u32,
    /// UTC at the start, since 1970.
    pub(crate) start: Duration,
    pub(crate) dialect: Option<Dialect>,
}

impl Network {
    pub(super) fn read(table: Option<Value<'_>>, dialects: &[Dialect]) -> Result<Self, Fault> {
        let mut network =
            Self { delay: Duration::from_millis(1), loss: 0, start: DEFAULT_START, dialect: None };
        let Some(table) = table else { return Ok(network) };
        let [delay, loss, start, dialect] =
            table.table()?.only(["delay", "loss", "start", "dialect"])?;
        if let Some(dialect) = dialect {
            network.dialect = Some(read_dialect(dialect, dialects)?);
        }
        if let Some(delay) = delay {
            network.delay = delay.duration()?;
            if network.delay > limits::DELAY {
                return Err(delay.must_be("at most 10min"));
            }
        }
        if let Some(loss) = loss {
            network.loss = loss.fraction()?;
        }
        if let Some(start) = start {
            network.start = read_start(start).ok_or_else(|| {
                start.must_be("a time from 1970 to 2100, such as \"2026-01-15T09:30:00Z\"")
            })?;
        }
        Ok(network)
    }
}

fn read_dialect(value: Value<'_>, dialects: &[Dialect]) -> Result<Dialect, Fault> {
    let name = value.text()?;
    match dialects.iter().find(|dialect| dialect.name() == name) {
        Some(&dialect) => Ok(dialect),
        None => Err(value.fault(unknown("dialect", name, dialects.iter().map(Dialect::name)))),
    }
}

/// The time may be TOML's own, or in quotes.
fn read_start(value: Value<'_>) -> Option<Duration> {
    let text = match value.toml.get_ref().as_datetime() {
        Some(unquoted) => unquoted.to_string(),
        None => value.text().ok()?.into(),
    };
    let time: Timestamp = text.parse().ok()?;
    let since_1970 = Duration::from_micros(time.as_microsecond().try_into().ok()?);
    (since_1970.as_secs() <= LATEST_START).then_some(since_1970)
}
