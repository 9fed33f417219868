//! A team on a network that loses nothing, played one command at a time.

use std::time::Duration;

use monp_call::{Command, Event, Settings, Target};

use super::random_team::{GROUPS, RandomTeam};

pub fn team_with(change: impl Fn(&mut Settings)) -> RandomTeam {
    let mut settings = Settings::default();
    change(&mut settings);
    let mut team = RandomTeam::new(1, |_| settings.clone());
    team.loss = 0;
    team.longest_delay = Duration::from_millis(1);
    team
}

pub fn fire() -> Target {
    Target::group(GROUPS[0])
}

/// Gives a user a command, and lets one second pass.
pub fn play(team: &mut RandomTeam, user: usize, command: Command) -> Played<'_> {
    team.events.clear();
    team.command(user, command);
    team.run_for(Duration::from_secs(1));
    Played(team)
}

pub struct Played<'t>(&'t RandomTeam);

impl Played<'_> {
    /// What a user was told in that second.
    pub fn told_to(self, listener: usize) -> Vec<Event> {
        let own = self.0.events.iter().filter(|(user, _)| *user == listener);
        own.map(|(_, event)| event.clone()).collect()
    }
}
