//! Reads a duration as people write it.

use std::time::Duration;

use crate::excerpt::shown;

/// Reads a decimal number with `ms`, `s` or `min`, rounded down to microseconds.
///
/// # Errors
/// If it is something else.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let units: [(&str, u128); 3] = [("ms", 1000), ("s", 1_000_000), ("min", 60_000_000)];
    let microseconds = units.into_iter().find_map(|(unit, scale)| {
        let number = text.strip_suffix(unit)?.trim_end();
        let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
        let digits = |part: &str| part.bytes().all(|octet| octet.is_ascii_digit());
        if number == "." || number.is_empty() || !digits(whole) || !digits(fraction) {
            return None;
        }
        let fraction = &fraction[..fraction.len().min(20)];
        let part = fraction.parse().unwrap_or(0) * scale / 10_u128.pow(fraction.len() as u32);
        let whole: u128 = if whole.is_empty() { 0 } else { whole.parse().unwrap_or(u128::MAX) };
        Some(u64::try_from(whole.saturating_mul(scale).saturating_add(part)).unwrap_or(u64::MAX))
    });
    microseconds
        .map(Duration::from_micros)
        .ok_or_else(|| format!("`{}` is not a duration such as 150ms, 2.5s or 10min", shown(text)))
}
