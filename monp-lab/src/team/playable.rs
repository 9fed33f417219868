use std::time::Duration;

use monp_call::{Service, Target};

use super::Team;
use crate::script::{self, Action, Line, Order};
use crate::words::shown;

/// What the `monp` command needs to play a team on a real network.
#[expect(clippy::missing_errors_doc, reason = "each error is a complaint to print")]
pub trait Playable {
    /// The names of the users, and then of the groups.
    fn names(&self) -> impl Iterator<Item = &str>;

    /// The first name whose ID has another length than the dialect's radios read.
    fn misfit_id(&self) -> Option<&str>;

    /// A user's place in the file.
    fn index_of(&self, user: &str) -> Result<usize, String>;

    /// Reads a typed command, which may be only a comment. `stranger` finds a user by ID.
    fn order(
        &self,
        line: &str,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Option<Order>, String>;

    /// A user's own commands in the script, with their times.
    fn orders_of(&self, user: usize) -> impl Iterator<Item = (Duration, &Order)>;

    /// The lines that come too late to run.
    fn lines_after(&self, end: Duration) -> impl Iterator<Item = String>;

    /// The lines that a lone peer cannot play, apart from the other users' own.
    fn lines_beyond_a_peer(&self, user: usize) -> impl Iterator<Item = String>;
}

impl Playable for Team {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.roster.names()
    }

    fn misfit_id(&self) -> Option<&str> {
        let length = self.dialect()?.id_length?;
        let mut members = self.roster.members.iter();
        let misfit = members.find(|member| member.id_in(Service::Mcptt).id().len() != length);
        misfit.map(|member| member.name.as_str())
    }

    fn index_of(&self, user: &str) -> Result<usize, String> {
        self.roster.user(user)
    }

    fn order(
        &self,
        line: &str,
        stranger: &dyn Fn(&str) -> Option<Target>,
    ) -> Result<Option<Order>, String> {
        let words = script::split(line)?;
        if words.is_empty() {
            return Ok(None);
        }
        Order::parse(&words, &self.roster, stranger).map(Some)
    }

    fn orders_of(&self, user: usize) -> impl Iterator<Item = (Duration, &Order)> {
        self.script.lines.iter().filter_map(move |line| match &line.action {
            Action::Order { user: owner, order } if *owner == user => Some((line.at, &**order)),
            _ => None,
        })
    }

    fn lines_after(&self, end: Duration) -> impl Iterator<Item = String> {
        self.script.lines.iter().filter(move |line| line.at > end).map(quoted)
    }

    fn lines_beyond_a_peer(&self, user: usize) -> impl Iterator<Item = String> {
        let is_beyond = move |line: &&Line| match line.action {
            Action::Order { .. } => false,
            Action::Send { user: sender, .. } => sender == user,
            _ => true,
        };
        self.script.lines.iter().filter(is_beyond).map(quoted)
    }
}

fn quoted(line: &Line) -> String {
    format!("`{}s {}`", line.at.as_secs_f64(), shown(&*line.text))
}
