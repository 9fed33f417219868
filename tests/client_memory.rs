//! A client's memory. A test binary of its own, because the counter replaces the global allocator.
//! `cargo test --test client_memory -- --nocapture` prints the figures.

use std::time::Duration;

use allocation_counter::measure;
use monp_call::{Bytes, Client, Command, Now, Output, Phase, Profile, Service, Target};

const FIRE: &str = "sip:fire@example.org";

/// The type octet of GROUP CALL ANNOUNCEMENT.
const ANNOUNCEMENT: u8 = 0x02;

/// The carrier and the type octet of SDS OFF-NETWORK MESSAGE.
const TEXT: [u8; 2] = [0x15, 0x07];

fn client(id: &str) -> Client {
    Client::new(Profile::new(id, [192, 0, 2, 1]).group(FIRE, [233, 252, 0, 1]), 0).unwrap()
}

fn at(milliseconds: u64) -> Now {
    let uptime = Duration::from_millis(milliseconds);
    Now::new(uptime, Duration::from_secs(1 << 30) + uptime)
}

fn sent(client: &mut Client) -> Vec<Bytes> {
    let mut datagrams = Vec::new();
    while let Some(output) = client.poll() {
        if let Output::Send(transmit) = output {
            datagrams.push(transmit.octets);
        }
    }
    datagrams
}

/// The last datagram of a new user's command.
fn datagram(id: &str, command: Command) -> Bytes {
    let mut sender = client(id);
    sender.command(at(0), command).unwrap();
    sender.tick(at(150));
    sent(&mut sender).pop().unwrap()
}

#[test]
fn hearing_a_periodic_announcement_allocates_nothing() {
    for service in [Service::Mcptt, Service::Mcvideo] {
        let announcement =
            datagram("sip:alice@example.org", Command::call(Target::group(FIRE)).service(service));
        let mut bob = None;
        let idle = measure(|| bob = Some(client("sip:bob@example.org"))).bytes_current
            + size_of::<Client>() as i64;
        let bob = bob.as_mut().unwrap();
        let mut hear = |time| measure(|| drop((bob.receive(at(time), &announcement), sent(bob))));
        let in_call = idle + hear(200).bytes_current;
        println!("{service}: {idle} octets idle, {in_call} in a group call");
        assert!(in_call < 8192);
        assert_eq!(hear(5000).count_total, 0);
        assert!(bob.next_timer() > Some(at(11_000).monotonic));
    }
}

#[test]
fn handling_an_rtp_packet_allocates_nothing() {
    let announcement = datagram("sip:alice@example.org", Command::call(Target::group(FIRE)));
    let mut bob = client("sip:bob@example.org");
    let mut profile = bob.profile();
    profile.settings.floor_control = true;
    bob.set_profile(at(0), profile).unwrap();
    bob.receive(at(200), &announcement).unwrap();
    sent(&mut bob);
    let call = bob.floors()[0].call().clone();
    let packet = |ssrc| [0x80, 99, 0, 0, 0, 0, 0, 0, 0, 0, 0, ssrc];
    let memory = measure(|| {
        // The first packet also changes the floor's state, and gives an event.
        for time in (220..2000).step_by(20) {
            assert!(bob.receive_rtp(at(time), &call, &packet(1)));
            assert!(!bob.receive_rtp(at(time), &call, &packet(2)));
            sent(&mut bob);
        }
    });
    assert_eq!(memory.count_total, 0);
}

#[test]
fn a_flood_is_bounded_delays_no_call_and_its_memory_is_given_back() {
    let me = Target::user("me");
    let fire = Target::group(FIRE);
    let commands = [
        Command::call(&me).manual(),
        Command::push(&me),
        Command::broadcast(&fire),
        Command::alert(&fire),
        Command::alert(&fire).service(Service::Mcdata),
        Command::text(&me, "hello").reports(monp_call::Reports::Both),
        Command::remote_push(&me, &fire),
    ];
    let flood: Vec<_> = (0..7000)
        .map(|user| datagram(&format!("sip:{user}"), commands[user % 7].clone()))
        .collect();
    let run =
        |flood: &[Bytes]| {
            let mut client = client("me");
            let mut announcements = Vec::with_capacity(9);
            let memory =
                measure(|| {
                    client.command(at(0), Command::call(&fire)).unwrap();
                    for time in 0..14_000 {
                        client.tick(at(time));
                        if let Some(datagram) = flood.get(time as usize / 2) {
                            client.receive(at(time), datagram).unwrap();
                        }
                        if sent(&mut client).iter().any(|datagram| datagram[0] == ANNOUNCEMENT) {
                            announcements.push(time);
                        }
                    }
                    assert!(client.calls().iter().any(|status| status.call.broadcast.is_none()
                        && status.phase == Phase::Connected));
                    for minute in 1..20 {
                        client.leave(at(minute * 60_000));
                        client.tick(at(minute * 60_000));
                        sent(&mut client);
                    }
                    assert_eq!(client.next_timer(), None);
                });
            (announcements, memory)
        };
    let (calm_announcements, calm) = run(&[]);
    let (flooded_announcements, flooded) = run(&flood);
    println!("at most {} octets in a flood", flooded.bytes_max);
    assert_eq!(calm_announcements.len(), 2);
    assert_eq!(flooded_announcements, calm_announcements);
    assert!(flooded.bytes_max < 400_000);
    // Only the last messages are remembered, to know their copies.
    let without_texts: Vec<_> =
        flood.iter().filter(|datagram| !datagram.starts_with(&TEXT)).cloned().collect();
    let (_, after_the_flood) = run(&without_texts);
    assert_eq!(after_the_flood.bytes_current, calm.bytes_current);
    // That is the reference counts of the user's own two IDs.
    assert!(calm.bytes_current <= 64);
}
