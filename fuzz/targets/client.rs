//! Two clients under any sequence of commands, datagrams and times. What one sends, the other may hear, changed or not.

#![no_main]

use std::collections::BTreeSet;
use std::time::Duration;

use monp_call::{
    Call, Client, Command, Event, Now, Output, Profile, Reports, Service, Setting, Settings,
    Target, floor,
};
use monp_net::{Datagram, Decode};

const BOUND: u32 = 3;

struct Radio {
    client: Client,
    with_media: BTreeSet<Call>,
}

fn radio(id: &str, host: u8, flags: u8) -> Radio {
    let mut profile = Profile::new(id, [192, 0, 2, host]).group("g", [233, 252, 0, 1]);
    for name in Settings::NAMES.iter().filter(|name| name.starts_with("max_")) {
        if let Some(Setting::Number(bound)) = profile.settings.by_name(name) {
            *bound = BOUND;
        }
    }
    let settings = &mut profile.settings;
    settings.ask_user = flags & 1 != 0;
    settings.obey_remote_push = flags & 2 != 0;
    settings.call_id = Some(65_535);
    settings.jitter = (flags & 4 != 0).then_some(0);
    settings.floor_control = flags & 8 != 0;
    settings.queueing = true;
    settings.statuses.insert(1, "On scene".into());
    Radio { client: Client::new(profile, 0).expect("a valid profile"), with_media: BTreeSet::new() }
}

fn command(verb: u8, options: u8, other: &str) -> Command {
    let to = if options & 1 == 0 { Target::group("g") } else { Target::user(other) };
    let command = match verb % 21 {
        0 => Command::call(to),
        1 => Command::broadcast(to),
        2 => Command::accept(to),
        3 => Command::reject(to),
        4 => Command::release(to),
        5 => Command::upgrade(to),
        6 => Command::downgrade(to),
        7 => Command::alert(to),
        8 => Command::locate(to),
        9 => Command::cancel_alert(to),
        10 => Command::media(to),
        11 => Command::pull(to),
        12 => Command::push(to),
        13 => Command::remote_push(
            Target::user(other),
            if options & 1 == 0 { to } else { Target::user("c") },
        ),
        14 => Command::text(to, "t"),
        15 => Command::reply(to, "r"),
        16 => Command::status(to, 1),
        17 => Command::talk(to),
        18 => Command::over(to),
        19 => Command::position(to),
        _ => Command::read(to),
    };
    let command = match (options >> 1) & 15 {
        1 => command.emergency(),
        2 => command.imminent_peril(),
        3 => command.manual(),
        4 => command.confirm(),
        5 => command.of_broadcast(),
        6 => command.location("l"),
        7 => command.notify(Target::user("c")),
        8 => command.reports(Reports::Both),
        9 => command.reports(Reports::Delivery),
        _ => command,
    };
    match options >> 6 {
        1 => command.service(Service::Mcvideo),
        2 => command.service(Service::Mcdata),
        _ => command,
    }
}

/// Gives a datagram to every port that the client has.
fn hear(client: &mut Client, now: Now, datagram: &[u8]) {
    let _ = client.receive(now, datagram);
    for status in client.calls() {
        let _ = client.receive_floor(now, &status.call, datagram);
        client.receive_rtp(now, &status.call, datagram);
    }
}

impl Radio {
    /// Takes all outputs, and holds the invariants.
    fn drain(&mut self, sent: &mut Vec<Vec<u8>>) {
        let mut count = 0;
        while let Some(output) = self.client.poll() {
            count += 1;
            match output {
                Output::Send(it) => {
                    Datagram::decode(&it.octets).expect("what is sent decodes");
                    sent.push(it.octets.into());
                }
                Output::SendFloor { octets, .. } => {
                    assert!(floor::messages(&octets).all(|message| message.is_ok()));
                    sent.push(octets.into());
                }
                Output::Event(Event::StartMedia { call, .. }) => {
                    assert!(self.with_media.insert(call))
                }
                Output::Event(Event::ChangeMedia { call, .. }) => {
                    assert!(self.with_media.contains(&call))
                }
                Output::Event(Event::StopMedia { call, .. }) => {
                    assert!(self.with_media.remove(&call))
                }
                _ => {}
            }
        }
        assert!(count < 1000, "a flood");
        let calls = self.client.calls();
        assert!(
            calls.len() as u32 <= 2 * (2 + 2 * BOUND)
                && self.client.alerts().len() as u32 <= 3 * (1 + BOUND)
        );
        assert!(self.client.floors().iter().all(|floor| self.with_media.contains(floor.call())));
        assert!(self.with_media.iter().all(|call| calls.iter().any(|status| status.call == *call)));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&flags, mut rest)) = input.split_first() else { return };
    let mut radios = [radio("a", 1, flags), radio("b", 2, flags >> 4)];
    let mut now = Now::new(Duration::ZERO, Duration::from_secs(1 << 30));
    let mut sent: Vec<Vec<u8>> = vec![Vec::new()];
    while let Some((&[kind, a, b, c], after)) = rest.split_first_chunk() {
        rest = after;
        let me = usize::from(kind & 1);
        let client = &mut radios[me].client;
        let mut earlier = sent[sent.len() - 1 - usize::from(a) % sent.len()].clone();
        match (kind >> 1) % 8 {
            0 | 1 => drop(client.command(now, command(a, b, ["b", "a"][me]))),
            2 | 3 => hear(client, now, &earlier),
            4 => {
                earlier.get_mut(usize::from(b)).into_iter().for_each(|octet| *octet = c);
                hear(client, now, &earlier);
            }
            5 => hear(client, now, rest.split_off(..rest.len().min(a.into())).unwrap_or_default()),
            6 => {
                let step = Duration::from_millis(u64::from(a) << (b % 16));
                now.monotonic += step;
                now.utc = now.utc.saturating_add(step);
                client.tick(now);
                assert!(client.next_timer().is_none_or(|due| due > now.monotonic), "a busy loop");
            }
            _ => now.utc = Duration::from_secs(u64::from(a) << (b % 57)),
        }
        radios[me].drain(&mut sent);
    }
    for radio in &mut radios {
        for _ in 0..600 {
            radio.client.leave(now);
            let Some(due) = radio.client.next_timer() else { break };
            now.monotonic = now.monotonic.max(due);
            radio.client.tick(now);
            radio.drain(&mut sent);
        }
        radio.drain(&mut sent);
        assert!(radio.client.next_timer().is_none() && radio.with_media.is_empty());
    }
});
