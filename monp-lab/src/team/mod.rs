//! The team file: who there is, and what they do.

mod file;
mod lab;
pub(crate) mod limits;
mod members;
mod needs;
mod network;
mod playable;
mod roster;
mod settings;
mod value;
mod vocabulary;

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::io::Read;
use std::str::FromStr;
use std::time::Duration;

use monp_call::{Profile, Settings, Target};
use monp_capture::TextReader;

use crate::dialect::Dialect;
use crate::ns3;
use crate::script::Script;
use needs::{Equipment, Need};
pub(crate) use network::Network;
pub use playable::{OwnLine, Playable};
pub(crate) use roster::{Roster, from_hex};
pub use vocabulary::Vocabulary;

/// A team file that has been read and found good. `str::parse` makes one from text.
#[derive(Clone, Debug)]
pub struct Team {
    pub(crate) users: Vec<User>,
    pub(crate) roster: Roster,
    /// Those for every user.
    pub(crate) settings: Settings,
    pub(crate) network: Network,
    pub(crate) script: Script,
    pub(crate) until: Duration,
    pub(crate) needs: BTreeSet<Need>,
    /// Whether a time or a count names a setting without its user.
    pub(crate) has_radios_terms: bool,
}

/// A user of a team.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct User {
    /// What the script and the records call them.
    pub name: String,
    /// Their ID, address, groups and settings.
    pub profile: Profile,
    pub(crate) equipment: Equipment,
}

/// Why a team file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct TeamError {
    /// The line, from 1, unless the fault is the whole file's.
    pub line: Option<usize>,
    /// What is wrong, safe to print.
    pub text: String,
}

impl TeamError {
    pub(crate) fn of_whole_file(text: impl Into<String>) -> Self {
        Self { line: None, text: text.into() }
    }
}

impl Display for TeamError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.text)
    }
}

impl Team {
    /// Reads a file as people save it: UTF-8 or UTF-16, with any byte-order mark and line ends.
    ///
    /// # Errors
    /// The first mistake in it.
    pub fn read(input: impl Read) -> Result<Self, TeamError> {
        Self::read_with(input, None, Vocabulary::BUILT_IN)
    }

    /// Reads a test for a `lab`. Each user and group takes the IDs and the address of its namesake there,
    /// and each setting that the lab has changed.
    ///
    /// # Errors
    /// The first mistake in it, or an address that does not go with the lab's.
    pub fn read_for_lab(input: impl Read, lab: &Self) -> Result<Self, TeamError> {
        let dialects: Vec<Dialect> = lab.dialect().into_iter().chain([ns3::DIALECT]).collect();
        let vocabulary = Vocabulary { dialects: &dialects, ..Vocabulary::BUILT_IN };
        Self::read_with(input, Some(lab), vocabulary)
    }

    /// Reads a file for a team that speaks a `dialect` of your own, which the file may name.
    ///
    /// # Errors
    /// The first mistake in it, or if it names another dialect.
    pub fn read_in_dialect(input: impl Read, dialect: Dialect) -> Result<Self, TeamError> {
        let vocabulary = Vocabulary { dialects: &[dialect], ..Vocabulary::BUILT_IN };
        Ok(Self::read_with(input, None, vocabulary)?.with_dialect(dialect))
    }

    pub(crate) fn read_with(
        input: impl Read,
        lab: Option<&Self>,
        vocabulary: Vocabulary<'_>,
    ) -> Result<Self, TeamError> {
        let mut octets = Vec::new();
        TextReader::new(input)
            .and_then(|text| text.take(limits::FILE_OCTETS as u64 + 1).read_to_end(&mut octets))
            .map_err(|error| TeamError::of_whole_file(error.to_string()))?;
        file::parse(&octets, lab, vocabulary)
    }

    /// The users, in the file's order.
    pub fn users(&self) -> &[User] {
        &self.users
    }

    /// The dialect that its radios speak, if it is not the standard.
    pub fn dialect(&self) -> Option<Dialect> {
        self.network.dialect
    }

    /// The same team, speaking this dialect whatever its file says.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        self.network.dialect = Some(dialect);
        self
    }

    /// When a simulation stops.
    pub fn until(&self) -> Duration {
        self.until
    }

    /// The name that the file has for a group or a user.
    pub fn name_of(&self, target: &Target) -> Option<&str> {
        self.roster.find(target).map(|index| self.roster.members[index].name.as_str())
    }
}

impl FromStr for Team {
    type Err = TeamError;

    fn from_str(text: &str) -> Result<Self, TeamError> {
        Self::read(text.as_bytes())
    }
}
