//! Small pieces of text, read and written.

use std::time::Duration;

use monp_core::Octets;

/// The first `count` characters, and `...` if there are more.
pub fn abbreviated(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// The start of an ID or a word, safe to print.
pub(crate) fn shown(octets: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 60;
    let octets = octets.as_ref();
    // No character has more than four octets.
    abbreviated(&Octets::borrowed(&octets[..octets.len().min(4 * (SHOWN + 1))]).to_string(), SHOWN)
}

/// An ID as `monp decode` writes it: text, or else `0x` and hex. A long one is cut short.
pub(crate) fn shown_id(id: &[u8]) -> String {
    match str::from_utf8(id) {
        Ok(text) if !text.contains(char::is_control) => shown(id),
        _ => shown(format!("0x{:x}", Octets::borrowed(&id[..id.len().min(64)]))),
    }
}

/// Says that there is no such `thing`, with the nearest word that there is.
pub fn unknown<'w>(thing: &str, word: &str, valid: impl IntoIterator<Item = &'w str>) -> String {
    let (word, valid): (String, Vec<&str>) = (shown(word), valid.into_iter().collect());
    let lower = word.to_lowercase();
    let distance = |it: &str| strsim::osa_distance(&lower, &abbreviated(it, 64).to_lowercase());
    let hint = match valid.iter().min_by_key(|it| distance(it)) {
        None => String::new(),
        Some(nearest) if distance(nearest) <= word.len().div_ceil(3) => {
            format!("; did you mean `{}`?", shown(nearest))
        }
        Some(nearest) if valid.len() > 20 => format!("; the nearest is `{}`", shown(nearest)),
        Some(_) => format!("; use {}", valid.iter().map(shown).collect::<Vec<_>>().join(", ")),
    };
    format!("there is no {thing} `{word}`{hint}")
}

/// Reads a decimal number with `ms`, `s` or `min`, rounded down to microseconds.
///
/// # Errors
/// If it is something else.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let units: [(&str, u128); 3] = [("ms", 1000), ("s", 1_000_000), ("min", 60_000_000)];
    let microseconds = units.into_iter().find_map(|(unit, scale)| {
        let number = text.strip_suffix(unit)?.trim_end();
        let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
        let digits = |it: &str| it.bytes().all(|octet| octet.is_ascii_digit());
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
