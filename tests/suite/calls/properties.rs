use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::Duration;

use monp_call::{Command, Event, Phase, Settings, Target};

use super::random_team::{GROUPS, RandomTeam, odd_settings};

#[test]
fn media_alternates_bounds_hold_and_all_timers_stop() {
    let mut kinds_of_event = HashSet::new();
    for seed in 0..150 {
        let mut team = RandomTeam::new(seed, odd_settings);
        for _ in 0..30 {
            team.play(5);
            // No setting is above 4, and two services have calls.
            for client in &team.clients {
                assert!(client.calls().len() <= 2 * (2 + 4 + 4 + 2), "seed {seed}");
            }
        }
        for _ in 0..6 {
            for me in 0..team.clients.len() {
                let now = team.time();
                team.clients[me].leave(now);
                team.drain(me);
            }
            team.run_for(Duration::from_secs(2));
        }
        team.run_for(Duration::from_secs(601));
        for client in &team.clients {
            assert_eq!(client.calls(), [], "seed {seed}");
            assert_eq!(client.alerts(), [], "seed {seed}");
            assert_eq!(client.next_timer(), None, "seed {seed}");
        }

        let mut open = BTreeSet::new();
        let mut with_media = BTreeSet::new();
        for (me, event) in &team.events {
            kinds_of_event.insert(std::mem::discriminant(event));
            let is_in_order = match event {
                Event::Outgoing { call, .. } | Event::Incoming { call, .. } => {
                    open.insert((me, call))
                }
                Event::Connected { call, .. } => {
                    open.insert((me, call));
                    true
                }
                Event::StartMedia { call, .. } => {
                    open.contains(&(me, call)) && with_media.insert((me, call))
                }
                Event::ChangeMedia { call, .. } => with_media.contains(&(me, call)),
                Event::StopMedia { call, .. } => with_media.remove(&(me, call)),
                Event::Ended { call, .. } => open.remove(&(me, call)),
                Event::KindChanged { call, .. } | Event::Ringing { call, .. } => {
                    open.contains(&(me, call))
                }
                Event::NotSent { .. } => false,
                _ => true,
            };
            assert!(is_in_order, "seed {seed}, user {me}: {event:?}");
        }
        assert!(open.is_empty() && with_media.is_empty(), "seed {seed}");
    }
    assert_eq!(kinds_of_event.len(), 23);
}

#[test]
fn once_all_are_in_range_a_group_has_one_call() {
    for seed in 0..100 {
        // Random call IDs keep W4 away.
        let mut team = RandomTeam::new(seed, |_| Settings::default());
        team.loss = 50;
        team.play(40);
        for me in 0..team.clients.len() {
            team.command(me, Command::call(Target::group(GROUPS[0])));
        }
        team.loss = 0;
        team.run_for(Duration::from_secs(240));

        let mut sdps = BTreeMap::new();
        for (me, event) in &team.events {
            if let Event::StartMedia { call, media, .. } | Event::ChangeMedia { call, media, .. } =
                event
            {
                sdps.insert((*me, call), &media.sdp);
            }
        }
        let mut agreed = BTreeMap::new();
        for (me, client) in team.clients.iter().enumerate() {
            for status in
                client.calls().into_iter().filter(|status| status.phase == Phase::Connected)
            {
                if matches!(status.call.with, Target::Group(_)) && status.call.broadcast.is_none() {
                    let sdp = sdps[&(me, &status.call)];
                    assert_eq!(*agreed.entry(status.call).or_insert(sdp), sdp, "seed {seed}");
                }
            }
        }
        assert!(!agreed.is_empty());
    }
}
