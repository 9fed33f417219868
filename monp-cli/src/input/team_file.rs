//! Reads a team file, and is the commands' one way to the hidden parts of a team.

use std::path::Path;

pub(crate) use monp_lab::__private::{Order, OwnLine, Playable, VERBS, Verb, uses_broadcast};
use monp_lab::__private::{Vocabulary, id_length, read_team};
use monp_lab::Team;

use super::json::Outgoing;
use super::{Source, in_file};
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome};

pub(crate) struct TeamFile {
    pub(crate) team: Team,
    /// The messages of the team's dialect: that of `--dialect`, or else the file's.
    pub(crate) catalogue: Catalogue,
}

/// Reads a team file, whose `inject` lines take all that `encode` does.
pub(crate) fn read(path: &Path, catalogue: &Catalogue, console: &Console<'_>) -> Outcome<TeamFile> {
    read_for_lab(path, None, catalogue, console)
}

pub(crate) fn warn_of_late_lines(path: &Path, team: &Team, console: &Console<'_>) {
    let why = format!("{}: `until` ends the run before", path.display());
    warn_of_lines(&why, team.lines_after(team.until()), console);
}

/// Names the lines of a script that will not be played.
pub(crate) fn warn_of_lines(
    why: &str,
    mut lines: impl Iterator<Item = String>,
    console: &Console<'_>,
) {
    const MOST_NAMED: usize = 20;
    for line in lines.by_ref().take(MOST_NAMED) {
        console.remark(format_args!("{why} {line}"));
    }
    if let more @ 1.. = lines.count() {
        console.remark(format_args!("{why} {more} more lines"));
    }
}

/// As [`read`], with the IDs, addresses and settings of a `lab`, if there is one.
pub(crate) fn read_for_lab(
    path: &Path,
    lab: Option<&Team>,
    catalogue: &Catalogue,
    console: &Console<'_>,
) -> Outcome<TeamFile> {
    let source = Source::open(path, console)?;
    let name = source.name.clone();
    let standard = catalogue.in_dialect(None).map_err(Failure::Input)?;
    let vocabulary = Vocabulary {
        encode: &|json| Ok(Outgoing::parse(json, &standard)?.octets),
        dialects: &catalogue.dialects().collect::<Vec<_>>(),
    };
    let mut team = read_team(source, lab, vocabulary)
        .map_err(|error| Failure::Input(in_file(&name, &error, error.line.is_some())))?;
    if let Some(dialect) = catalogue.dialect {
        team = team.with_dialect(dialect);
    }
    if let Some(dialect) = team.dialect()
        && let Some((misfit, length)) = team.misfit_id().zip(id_length(dialect))
    {
        let why = format!(
            "{name}: radios of the dialect {} misread an ID that does not have {length} octets, \
             such as that of `{misfit}`; write one as in id = {{ hex = \"00000001\" }}",
            dialect.name()
        );
        console.remark(why);
    }
    let spoken = catalogue.in_dialect(team.dialect().map(|dialect| dialect.name()));
    Ok(TeamFile { team, catalogue: spoken.map_err(Failure::Input)? })
}
