//! Reads an `expect` line.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::Terms;
use super::arguments::Arguments;
use super::message::tables_named;
use crate::expectation::{Condition, Expectation};
use crate::team::{Roster, limits};

const USAGE: &str =
    "TYPE [--from USER] [--to NAME] [--within DURATION] [--count N|N-M] [FIELD=VALUE]..";

/// `words` are all after the time, with `expect` first.
pub(super) fn parse(
    start: Duration,
    words: &[String],
    roster: &Roster,
    terms: &Terms<'_>,
) -> Result<Expectation, String> {
    let given = Arguments::parse("expect", USAGE, &words[1..])?;
    if given.plain[0] == super::RTP_MEDIA {
        return Err("RTP cannot be expected, only dropped".into());
    }
    let tables = tables_named(given.plain[0])?;
    let within = given.value("--within").map(|text| terms.time(text)).transpose()?;
    limits::check_script_time(start.saturating_add(within.unwrap_or_default()))?;
    let member = |word: &str| roster.meant_by(word).ok_or_else(|| roster.unknown(word));
    let from = given.value("--from").map(|name| roster.user(name)).transpose()?;
    let count = given.value("--count").map_or(Ok(1..=u64::MAX), |text| count(text, terms))?;
    let mut conditions = Condition::parse_all(&given.plain[1..], tables.clone(), roster)?;
    let awaits_a_reject = tables[0].type_name == "private_call_reject" && *count.start() > 0;
    if awaits_a_reject && from.is_some_and(|user| terms.hides_reason(user)) {
        let fields = given.plain[1..].iter().copied();
        let hidden =
            fields.map(|field| if field.starts_with("reason=") { "reason=failed" } else { field });
        conditions = Condition::parse_all(&hidden.collect::<Vec<_>>(), tables.clone(), roster)?;
    }
    Ok(Expectation {
        words: monp_call::Octets::from(words.join(" ")).to_string(),
        start,
        within,
        type_name: tables[0].type_name,
        from,
        to: given.value("--to").map(member).transpose()?,
        count,
        conditions,
    })
}

fn count(text: &str, terms: &Terms<'_>) -> Result<RangeInclusive<u64>, &'static str> {
    let (least, most) = text.split_once('-').unwrap_or((text, text));
    match (terms.count(least), terms.count(most)) {
        (Some(least), Some(most)) if least <= most => Ok(least..=most),
        _ => Err("`--count` is a number, or a range such as 2-5"),
    }
}
