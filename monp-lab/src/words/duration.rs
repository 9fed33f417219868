//! Reads a duration as people write it.

use std::time::Duration;

use super::excerpt::shown;

/// The microseconds in each unit. `ms` comes before `s`, which it ends in.
const UNITS: [(&str, u128); 3] = [("ms", 1000), ("s", 1_000_000), ("min", 60_000_000)];

/// More decimals change nothing, and would overflow.
const MOST_DECIMALS: usize = 20;

/// Reads a decimal number with `ms`, `s` or `min`, rounded down to microseconds.
///
/// # Errors
/// If it is something else.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    for (unit, scale) in UNITS {
        if let Some(number) = text.strip_suffix(unit)
            && let Some(microseconds) = scaled(number.trim_end(), scale)
        {
            return Ok(Duration::from_micros(microseconds));
        }
    }
    Err(format!("`{}` is not a duration such as 150ms, 2.5s or 10min", shown(text)))
}

/// A decimal number times `scale`, rounded down. One that is too large gives the largest.
fn scaled(number: &str, scale: u128) -> Option<u64> {
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let is_digits = |part: &str| part.bytes().all(|octet| octet.is_ascii_digit());
    if (whole.is_empty() && decimals.is_empty()) || !is_digits(whole) || !is_digits(decimals) {
        return None;
    }
    let decimals = &decimals[..decimals.len().min(MOST_DECIMALS)];
    let fraction = value_of(decimals) * scale / 10_u128.pow(decimals.len() as u32);
    let total = value_of(whole).saturating_mul(scale).saturating_add(fraction);
    Some(u64::try_from(total).unwrap_or(u64::MAX))
}

fn value_of(digits: &str) -> u128 {
    if digits.is_empty() { 0 } else { digits.parse().unwrap_or(u128::MAX) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_unit_is_read_and_rounded_down() {
        for (text, microseconds) in [
            ("150ms", 150_000),
            ("2.5 s", 2_500_000),
            (".5min", 30_000_000),
            ("1.s", 1_000_000),
            ("0.0019999999999999999999999999999999999999999ms", 1),
            ("9999999999999999999999999999999999999999999min", u64::MAX),
        ] {
            assert_eq!(parse_duration(text), Ok(Duration::from_micros(microseconds)), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["", "5", "s", ".s", "-1s", "+1s", "1.2.3s", "1e3s", "1h"] {
            assert!(parse_duration(text).is_err(), "{text}");
        }
    }
}
