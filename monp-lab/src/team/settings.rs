//! A table of settings.

use monp_call::{Codec, GroupSettings, Setting, Settings};

use super::value::{Fault, Value};
use crate::call_internals::{GROUP_SETTING_NAMES, copy_group_setting};
use crate::words::keywords;

const OTHER_NAMES: [&str; 7] =
    ["organization", "codec", "refuse_offers", "statuses", "jitter", "call_id", "ssrc"];

const LONGEST_STATUS: usize = 256;

/// `base`, with what the table changes.
pub(super) fn read(table: Option<Value<'_>>, base: &Settings) -> Result<Settings, Fault> {
    let mut settings = base.clone();
    let Some(table) = table else { return Ok(settings) };
    for entry in table.table()?.entries {
        set(&mut settings, entry)?;
        settings.check().map_err(|error| entry.fault(error.to_string()))?;
    }
    Ok(settings)
}

pub(super) fn read_for_group(table: Value<'_>) -> Result<GroupSettings, Fault> {
    let values = read(Some(table), &Settings::default())?;
    let mut own = GroupSettings::default();
    for entry in table.table()?.entries {
        if !copy_group_setting(&mut own, entry.key, &values) {
            let names = GROUP_SETTING_NAMES.join(", ");
            return Err(
                entry.fault(format!("`{}` is a user's setting; a group has {names}", entry.key))
            );
        }
    }
    Ok(own)
}

fn set(settings: &mut Settings, entry: Value<'_>) -> Result<(), Fault> {
    match entry.key {
        "organization" => settings.organization = entry.text()?.into(),
        "codec" => settings.codec = codec(entry)?,
        "jitter" => settings.jitter = Some(entry.fraction()?),
        "call_id" => settings.call_id = Some(entry.number(u16::MAX.into())? as u16),
        "ssrc" => settings.ssrc = Some(entry.number(u32::MAX)?),
        "statuses" => {
            let entries = entry.table()?.entries;
            settings.statuses = entries.into_iter().map(status).collect::<Result<_, _>>()?;
        }
        "refuse_offers" => {
            let reason = keywords::reason(entry.text()?).map_err(|why| entry.fault(why))?;
            settings.refuse_offers = Some(reason);
        }
        key => match settings.by_name(key) {
            Some(Setting::Duration(timer)) => *timer = entry.duration()?,
            Some(Setting::Number(number)) => *number = entry.number(u32::MAX)?,
            Some(Setting::Flag(flag)) => *flag = entry.flag()?,
            _ => {
                let names = Settings::NAMES.iter().copied().chain(OTHER_NAMES);
                return Err(entry.unknown_key("setting", names));
            }
        },
    }
    Ok(())
}

fn codec(entry: Value<'_>) -> Result<Codec, Fault> {
    // An SDP's names of codecs have no case either.
    match entry.text()?.to_ascii_lowercase().as_str() {
        "amr-wb" => Ok(Codec::AmrWb),
        "opus" => Ok(Codec::Opus),
        "pcmu" => Ok(Codec::Pcmu),
        _ => Err(entry.must_be("`amr-wb`, `opus` or `pcmu`")),
    }
}

fn status(entry: Value<'_>) -> Result<(u64, String), Fault> {
    let id = entry.key.parse().ok().filter(|id: &u64| id.to_string() == entry.key);
    let id = id.ok_or_else(|| entry.must_be("a number in decimal, with no leading zero"))?;
    match entry.text()? {
        words if words.len() > LONGEST_STATUS => Err(entry.must_be("of at most 256 octets")),
        words => Ok((id, words.into())),
    }
}
