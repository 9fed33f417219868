//! The trace says why an input is dropped.

use std::collections::BTreeSet;
use std::iter::from_fn;

use monp_call::{Client, Command, Machine, Output, Step, Trace};

use super::lossless::{fire, play, team_with};
use super::random_team::{RandomTeam, odd_settings};

fn steps(client: &mut Client) -> Vec<Step> {
    let steps = from_fn(|| client.poll()).filter_map(|output| match output {
        Output::Step(step) => Some(step),
        _ => None,
    });
    steps.collect()
}

#[test]
fn no_message_passes_without_a_trace() {
    let mut reasons = BTreeSet::new();
    for seed in 0..30 {
        let mut team = RandomTeam::new(seed, odd_settings);
        team.play(100);
        let now = team.time();
        // One hears all that was sent, even by itself or to others, and one has left a group.
        let profile = team.clients[1].profile().without_group(fire().id());
        team.clients[1].set_profile(now, profile).unwrap();
        for client in &mut team.clients[..2] {
            while client.poll().is_some() {}
            client.set_trace(Trace::Discards);
            for packet in &team.capture {
                client.receive(now, &packet.payload).unwrap();
                let outputs: Vec<_> = from_fn(|| client.poll()).collect();
                assert!(!outputs.is_empty(), "seed {seed}: {:?}", packet.payload);
                for output in outputs {
                    if let Output::Step(step) = output {
                        assert_eq!(step.discarded.is_some(), step.clause.is_empty());
                        reasons.extend(step.discarded);
                    }
                }
            }
        }
    }
    assert!(reasons.len() >= 15, "{reasons:?}");
}

#[test]
fn only_the_fullest_trace_has_a_dropped_input() {
    let mut team = team_with(|settings| settings.ask_user = true);
    play(&mut team, 1, Command::broadcast(fire()));
    let now = team.time();
    let repeat = &team.capture[0].payload;
    let client = &mut team.clients[0];
    for trace in [Trace::Off, Trace::States, Trace::Rows] {
        client.set_trace(trace);
        client.receive(now, repeat).unwrap();
        assert_eq!(client.poll(), None);
    }

    client.set_trace(Trace::Discards);
    client.receive(now, repeat).unwrap();
    let [step] = &steps(client)[..] else { panic!("one step is due") };
    assert_eq!((step.machine, &step.with, step.state), (Machine::Broadcast, &fire(), Some("B3")));
    assert_eq!(step.discarded, Some("the user has been asked already"));
}
