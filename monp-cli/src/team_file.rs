use std::path::Path;

use monp_lab::Team;

use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome};
use crate::json::Outgoing;
use crate::source::Source;

/// Reads a team file, whose `inject` lines take all that `encode` does.
pub(crate) fn read(path: &Path, known: &Catalogue, console: &Console<'_>) -> Outcome<Team> {
    let source = Source::open(path, console)?;
    let name = source.name.clone();
    Team::read_with(source, &|json| Ok(Outgoing::parse(json, known)?.octets)).map_err(|error| {
        Failure::Input(format!("{name}{} {error}", if error.line.is_some() { "," } else { ":" }))
    })
}
