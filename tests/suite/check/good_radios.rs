//! A false error is the worst fault that the checker can have.

use std::time::Duration;

use monp_call::Settings;
use monp_lab::{Checker, Level};

use super::Capture;
use crate::calls::random_team::{RandomTeam, odd_settings};

#[test]
fn no_error_whatever_is_lost_missed_or_set() {
    for seed in 0..200 {
        let mut team = RandomTeam::new(seed, odd_settings);
        team.play(150);
        for missed in [0, 20, 70] {
            let start = team.random.below(team.capture.len() as u64 / 2) as usize;
            let seen = team.capture[start..].iter().filter(|_| team.random.below(100) >= missed);
            for finding in Checker::new().judge(seen).findings {
                assert_eq!(finding.rule.level(), Level::Warning, "seed {seed}: {finding}");
            }
        }
    }
}

#[test]
fn nothing_at_all_on_a_clean_run() {
    for seed in 0..200 {
        let mut team = RandomTeam::new(seed, |_| Settings::default());
        team.loss = 0;
        team.longest_delay = Duration::from_millis(1);
        for _ in 0..100 {
            team.act();
            // Two changes in one second would be W1.
            let gap = 1200 + team.random.below(3000);
            team.run_for(Duration::from_millis(gap));
        }
        assert_eq!(
            Capture(team.capture).findings().first().map(ToString::to_string),
            None,
            "seed {seed}"
        );
    }
}
