//! A client in a call, and the simulator.

use std::hint::black_box;
use std::time::{Duration, Instant};

use monp_call::{Client, Now, Profile};
use monp_lab::{Record, Team};
use monp_mcptt::{Decode, GroupCallAnnouncement, McpttMessage};

use crate::cases::{Case, case};

pub(crate) const HEARING: &str = "a client hears it";

/// A client that is in the announced call hears the announcement again, as every ten seconds.
pub(crate) fn hearing(wire: &[u8]) -> Option<Case<'_>> {
    let announcement = GroupCallAnnouncement::decode(wire).ok()?;
    let profile = Profile::new("sip:zed@example.org", [192, 0, 2, 9]);
    let mut client =
        Client::new(profile.group(&announcement.group_id[..], [233, 252, 0, 1]), 0).ok()?;
    let now = Now::new(Duration::ZERO, Duration::from_secs(announcement.call_start_time.0));
    client.receive(now, wire).ok()?;
    while client.poll().is_some() {}
    assert_eq!(client.calls().len(), 1);
    Some(case(HEARING, move || (client.receive(black_box(now), black_box(wire)), client.poll())))
}

fn team(radios: u32, minutes: u32) -> Team {
    let users = (0..radios).map(|n| {
        format!("users.u{n} = {{ id = 'sip:u{n}@example.org', address = '2001:db8::1:{n}' }}\n")
    });
    let head = format!(
        "until = '{minutes}min'\nscript = '0s u0 call fire'\nsettings.max_duration = '1000min'\n\
         groups.fire = {{ id = 'sip:fire@example.org', address = 'ff0e::db8:0:1' }}\n"
    );
    (head + &users.collect::<String>()).parse().expect("a valid team")
}

/// Nanoseconds for each thing that `work` says it did.
fn time(work: impl FnOnce() -> u64) -> f64 {
    let start = Instant::now();
    let count = work();
    start.elapsed().as_secs_f64() * 1e9 / count as f64
}

pub(crate) fn print_simulations() {
    let sizes = [(200, 60), (2000, 60), (200, 600)];
    let teams = sizes.map(|(radios, minutes)| team(radios, minutes));
    let records = teams[0].run(0).expect("a run");
    let wire = &records.iter().rev().find_map(Record::packet).expect("an announcement").payload;
    let mut best = [f64::INFINITY; 3];
    let mut decode = f64::INFINITY;
    for _ in 0..10 {
        for (team, best) in teams.iter().zip(&mut best) {
            *best = best.min(time(|| {
                let mut simulation = team.simulate(0);
                black_box(simulation.by_ref().count());
                simulation.deliveries()
            }));
        }
        let decodes = (0..100_000).map(|_| {
            black_box(&McpttMessage::decode(black_box(wire)));
        });
        decode = decode.min(time(|| decodes.fold(0, |count, ()| count + 1)));
    }
    println!(
        "| one group call | ns per delivered datagram | against the first | against `decode` |"
    );
    println!("| --- | ---: | ---: | ---: |");
    for ((radios, minutes), time) in sizes.into_iter().zip(best) {
        println!(
            "| {radios} radios, {minutes} minutes | {time:.0} | {:.2}x | {:.1}x |",
            time / best[0],
            time / decode
        );
    }
}

/// Two users, and a script of `count` lines of each of these.
fn crowded(lines: &[&str], count: usize) -> Team {
    let script: String = lines.iter().map(|line| format!("{line}\n").repeat(count)).collect();
    let users = "users.alice = { id = 'sip:alice', address = '192.0.2.1' }
        users.bob = { id = 'sip:bob', address = '192.0.2.2' }";
    format!("script = '''\n{script}'''\n{users}").parse().expect("a valid team")
}

pub(crate) fn print_crowded_scripts() {
    const TEXT: &str = "0s alice text bob hello --notify delivery";
    const DROP: &str = "0s drop private_call_accept --count all";
    println!("\n| script | 10,000 against 1,000 |\n| --- | ---: |");
    for (name, lines) in [
        ("Simultaneous texts", &[TEXT][..]),
        ("Waiting `drop` lines, and as many datagrams", &[DROP, "1s alice send bob 01000161"]),
    ] {
        let teams = [1000, 10_000].map(|count| crowded(lines, count));
        let mut best = [f64::INFINITY; 2];
        for _ in 0..10 {
            for (team, best) in teams.iter().zip(&mut best) {
                *best = best.min(time(|| {
                    black_box(team.simulate(0).count());
                    1
                }));
            }
        }
        println!("| {name} | {:.1}x |", best[1] / best[0]);
    }
}
