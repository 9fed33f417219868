//! From TOML to a team.

use std::time::Duration;

use monp_call::Settings;
use monp_core::Octets;
use toml::de::DeTable;

use super::needs::{self, Need};
use super::roster::Roster;
use super::value::{Fault, Table, Value};
use super::vocabulary::Vocabulary;
use super::{Network, Team, TeamError, lab, limits, members, settings};
use crate::script::{self, Script, Terms};

pub(super) fn parse(
    octets: &[u8],
    lab: Option<&Team>,
    vocabulary: Vocabulary<'_>,
) -> Result<Team, TeamError> {
    if octets.len() > limits::FILE_OCTETS {
        return Err(TeamError::of_whole_file("a team file has at most 16 MiB"));
    }
    let with_line = |fault: Fault| TeamError {
        line: Some(1 + octets.iter().take(fault.offset).filter(|&&octet| octet == b'\n').count()),
        text: Octets::from(fault.text).to_string(),
    };
    let text = str::from_utf8(octets).map_err(|error| {
        let text = "this is not text; save the file as UTF-8".into();
        with_line(Fault { offset: error.valid_up_to(), text })
    })?;
    if toml_parser::Source::new(text).lex().nth(limits::TOML_TOKENS).is_some() {
        return Err(TeamError::of_whole_file(
            "a team file has at most 1,000,000 keys, values and marks, beside its script",
        ));
    }
    read_team(text, lab, vocabulary).map_err(with_line)
}

fn read_team(text: &str, lab: Option<&Team>, vocabulary: Vocabulary<'_>) -> Result<Team, Fault> {
    let top = DeTable::parse(text).map_err(|error| Fault {
        offset: error.span().map_or(0, |span| span.start),
        text: format!("not TOML: {}", error.message()),
    })?;
    let [until, listed_needs, lines, network, common_settings, groups, users] =
        Table::new(top.get_ref())
            .only(["until", "needs", "script", "network", "settings", "groups", "users"])?;
    let listed_needs = needs::read(listed_needs)?;
    let mut base = Settings::default();
    base.floor_control = listed_needs.contains(&Need::FloorControl);
    let mut team = Team {
        users: Vec::new(),
        roster: Roster::default(),
        settings: settings::read(common_settings, &base)?,
        network: Network::read(network, vocabulary.dialects)?,
        script: Script::default(),
        until: Duration::ZERO,
        needs: listed_needs,
        has_radios_terms: false,
    };
    members::add(&mut team, groups, users)?;
    if let Some(lab) = lab {
        let offset = users.map_or(0, |users| users.toml.span().start);
        lab::move_into(&mut team, lab).map_err(|text| Fault { offset, text })?;
    }
    let terms = Terms::of(&team);
    let mut script = Script::default();
    if let Some(lines) = lines {
        let span = lines.toml.span();
        script = script::parse(lines.text()?, &team.roster, &terms, vocabulary).map_err(|bad| {
            Fault { offset: span.start + start_of_line(&text[span], bad.index), text: bad.why }
        })?;
    }
    let until =
        until.map_or_else(|| Ok(script.default_end()), |until| read_until(until, &terms))?;
    team.has_radios_terms = terms.has_used_the_radios();
    team.needs.extend(needs::shown_by(&script));
    Ok(Team { script, until, ..team })
}

fn read_until(until: Value<'_>, terms: &Terms<'_>) -> Result<Duration, Fault> {
    let time = terms.time(until.text_of_duration()?).map_err(|why| until.fault(why))?;
    if time > limits::TIME {
        return Err(until.must_be(&format!("at most {} days", limits::DAYS)));
    }
    Ok(time)
}

/// Where a line of a string's value starts in its TOML form, in which a line end may be written or hidden.
fn start_of_line(raw: &str, index: usize) -> usize {
    let has_escapes = raw.starts_with('"');
    // A line end right after the opening quotes is no part of the value.
    let after_opening = raw.strip_prefix("\"\"\"\n").or_else(|| raw.strip_prefix("'''\n"));
    let mut rest = after_opening.unwrap_or(raw);
    let mut lines = 0;
    while lines < index
        && let Some(at) = rest.find(|letter| letter == '\n' || (has_escapes && letter == '\\'))
    {
        let after = &rest[at + 1..];
        if rest[at..].starts_with('\n') {
            lines += 1;
            rest = after;
        } else if let Some(after) = after.strip_prefix('n') {
            lines += 1;
            rest = after;
        } else if let Some(after) = after.strip_prefix('\\') {
            rest = after;
        } else {
            // A backslash at the end of a line hides the white space after it.
            rest = after.trim_start();
        }
    }
    raw.len() - rest.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_found_however_the_one_before_it_ends() {
        for raw in [
            "'''\nfirst \\n\nsecond'''",
            "\"\"\"\nfirst \\\n  goes on\nsecond\"\"\"",
            r#""first \\n\nsecond""#,
        ] {
            assert!(raw[start_of_line(raw, 1)..].starts_with("second"), "{raw}");
        }
    }
}
