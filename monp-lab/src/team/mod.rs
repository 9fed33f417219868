//! The team file: who there is, and what they do.

mod file;
mod settings;
mod value;

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};
use std::io::Read;
use std::str::FromStr;
use std::time::Duration;

use monp_call::{Profile, Settings, Target};
use monp_capture::TextReader;
use monp_net::{Datagram, Encode};

use crate::limits;
use crate::script::{self, Action, Line, Order};
use crate::words::unknown;

/// Turns the JSON of an `inject` line into octets.
pub(crate) type Encoder<'e> = &'e dyn Fn(&str) -> Result<Vec<u8>, String>;

/// A team file that has been read and found good. `str::parse` makes one from text.
#[derive(Clone, Debug)]
pub struct Team {
    pub(crate) users: Vec<User>,
    pub(crate) names: Names,
    /// Those for every user.
    pub(crate) settings: Settings,
    pub(crate) network: Network,
    /// In the order of their times.
    pub(crate) script: Vec<Line>,
    pub(crate) until: Duration,
}

/// A user of a team.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct User {
    /// What the script and the records call them.
    pub name: String,
    /// Their ID, address, groups and settings.
    pub profile: Profile,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Network {
    pub(crate) delay: Duration,
    /// In millionths.
    pub(crate) loss: u32,
    /// UTC at the start, since 1970.
    pub(crate) start: Duration,
}

/// The groups and the users, by name and by ID.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// In the file's order, the users first.
    pub(crate) all: Vec<(String, Target)>,
    pub(crate) by_name: HashMap<String, usize>,
    pub(crate) by_id: HashMap<Target, usize>,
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

impl Display for TeamError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.text)
    }
}

impl Team {
    /// Reads a file as people save it: UTF-8 or UTF-16, with any byte-order mark and line ends.
    ///
    /// # Errors
    /// The first mistake in it.
    pub fn read(input: impl Read) -> Result<Self, TeamError> {
        Self::read_with(input, &|json| {
            let message: Datagram<'_> = serde_json::from_str(json).map_err(|it| it.to_string())?;
            message.to_bytes().map(Vec::from).map_err(|error| error.to_string())
        })
    }

    #[doc(hidden)]
    pub fn read_with(input: impl Read, encode: Encoder<'_>) -> Result<Self, TeamError> {
        let mut octets = Vec::new();
        TextReader::new(input)
            .and_then(|text| text.take(limits::FILE_OCTETS as u64 + 1).read_to_end(&mut octets))
            .map_err(|error| TeamError { line: None, text: error.to_string() })?;
        file::parse(&octets, encode)
    }

    /// The users, in the file's order.
    pub fn users(&self) -> &[User] {
        &self.users
    }

    /// When a simulation stops.
    pub fn until(&self) -> Duration {
        self.until
    }

    /// The name that the file has for a group or a user.
    pub fn name_of(&self, target: &Target) -> Option<&str> {
        self.names.by_id.get(target).map(|&index| self.names.all[index].0.as_str())
    }
}

/// For `monp peer`.
#[doc(hidden)]
impl Team {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.all.iter().map(|(name, _)| name.as_str())
    }

    pub fn index_of(&self, user: &str) -> Result<usize, String> {
        let index = self.names.by_name.get(user).filter(|&&index| index < self.users.len());
        index.copied().ok_or_else(|| unknown("user", user, self.names().take(self.users.len())))
    }

    /// Reads a typed command, which may be only a comment. `stranger` finds a user by ID.
    pub fn order(
        &self,
        line: &str,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Option<Order>, String> {
        let words = script::split(line)?;
        (!words.is_empty()).then(|| Order::parse(&words, self, stranger)).transpose()
    }

    pub fn orders_of(&self, user: usize) -> impl Iterator<Item = (Duration, &Order)> {
        self.script.iter().filter_map(move |line| match &line.action {
            Action::Order(who, order) if *who == user => Some((line.at, &**order)),
            _ => None,
        })
    }
}

impl FromStr for Team {
    type Err = TeamError;

    fn from_str(text: &str) -> Result<Self, TeamError> {
        Self::read(text.as_bytes())
    }
}
