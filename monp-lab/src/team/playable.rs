use std::net::IpAddr;
use std::time::Duration;

use monp_call::{Service, Target};
use monp_floor::is_floor_message;

use super::Team;
use crate::script::{self, Action, Line, Order};
use crate::words::shown;

/// A line that a lone peer can play.
#[derive(Clone, Copy, Debug)]
pub enum OwnLine<'t> {
    /// A command for its client.
    Order(&'t Order),
    /// A datagram that goes past its client.
    Send {
        /// The group or user.
        to: &'t Target,
        /// Theirs.
        address: IpAddr,
        /// The payload.
        octets: &'t [u8],
    },
}

impl Team {
    /// A floor message has no port without a call, and a stranger has no address.
    fn own_line<'t>(&self, line: &'t Line, user: usize) -> Option<OwnLine<'t>> {
        match &line.action {
            Action::Order { user: owner, order } if *owner == user => Some(OwnLine::Order(order)),
            Action::Send { user: owner, to, message }
                if *owner == user && !is_floor_message(&message.octets) =>
            {
                let address = self.roster.members[self.roster.find(to)?].address;
                Some(OwnLine::Send { to, address, octets: &message.octets })
            }
            _ => None,
        }
    }
}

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

    /// A user's own lines in the script, with their times.
    fn lines_of(&self, user: usize) -> impl Iterator<Item = (Duration, OwnLine<'_>)>;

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

    fn lines_of(&self, user: usize) -> impl Iterator<Item = (Duration, OwnLine<'_>)> {
        self.script.lines.iter().filter_map(move |line| Some((line.at, self.own_line(line, user)?)))
    }

    fn lines_after(&self, end: Duration) -> impl Iterator<Item = String> {
        self.script.lines.iter().filter(move |line| line.at > end).map(quoted)
    }

    fn lines_beyond_a_peer(&self, user: usize) -> impl Iterator<Item = String> {
        let is_beyond = move |line: &&Line| match line.action {
            Action::Order { .. } => false,
            Action::Send { user: sender, .. } => {
                sender == user && self.own_line(line, user).is_none()
            }
            _ => true,
        };
        self.script.lines.iter().filter(is_beyond).map(quoted)
    }
}

fn quoted(line: &Line) -> String {
    format!("`{}s {}`", line.at.as_secs_f64(), shown(&*line.text))
}
