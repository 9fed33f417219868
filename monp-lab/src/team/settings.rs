//! A table of settings.

use monp_call::{Reason, Setting, Settings};

use super::value::{Fault, Value};
use crate::words::unknown;

const OTHER_NAMES: [&str; 5] = ["organization", "refuse_offers", "statuses", "jitter", "call_id"];

const REASONS: [(&str, Reason); 5] = [
    ("reject", Reason::Reject),
    ("media_failure", Reason::MediaFailure),
    ("busy", Reason::Busy),
    ("e2e_security_context_failure", Reason::E2eSecurityContextFailure),
    ("failed", Reason::Failed),
];

const LONGEST_STATUS: usize = 256;

/// `base`, with what the table changes.
pub(super) fn read(table: Option<Value<'_>>, base: &Settings) -> Result<Settings, Fault> {
    let mut settings = base.clone();
    for entry in table.map(Value::table).transpose()?.into_iter().flat_map(|table| table.0) {
        set(&mut settings, entry)?;
        settings.check().map_err(|error| entry.fault(error.to_string()))?;
    }
    Ok(settings)
}

fn set(settings: &mut Settings, entry: Value<'_>) -> Result<(), Fault> {
    match entry.key {
        "organization" => settings.organization = entry.text()?.into(),
        "jitter" => settings.jitter = Some(entry.fraction()?),
        "call_id" => settings.call_id = Some(entry.number(u16::MAX.into())? as u16),
        "statuses" => {
            settings.statuses =
                entry.table()?.0.into_iter().map(status).collect::<Result<_, _>>()?
        }
        "refuse_offers" => {
            let name = entry.text()?;
            let reason = REASONS.iter().find(|it| it.0 == name).map(|it| it.1);
            let complaint = || entry.fault(unknown("reason", name, REASONS.map(|it| it.0)));
            settings.refuse_offers = Some(reason.ok_or_else(complaint)?);
        }
        key => match settings.by_name(key) {
            Some(Setting::Duration(timer)) => *timer = entry.duration()?,
            Some(Setting::Number(number)) => *number = entry.number(u32::MAX)?,
            Some(Setting::Flag(flag)) => *flag = entry.flag()?,
            _ => {
                return Err(entry
                    .unknown_key("setting", Settings::NAMES.iter().copied().chain(OTHER_NAMES)));
            }
        },
    }
    Ok(())
}

fn status(entry: Value<'_>) -> Result<(u64, String), Fault> {
    let id = entry.key.parse().ok().filter(|id: &u64| id.to_string() == entry.key);
    let id = id.ok_or_else(|| entry.must_be("a number in decimal, with no leading zero"))?;
    match entry.text()? {
        words if words.len() > LONGEST_STATUS => Err(entry.must_be("of at most 256 octets")),
        words => Ok((id, words.into())),
    }
}
