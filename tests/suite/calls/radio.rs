//! The loop on sockets. Each test has loopback addresses of its own, because the port is fixed.

use std::io::ErrorKind;
use std::net::{IpAddr, Ipv6Addr};
use std::time::Duration;

use monp_call::net::{self, Interface, News, Radio};
use monp_call::{Cause, Command, Event, Profile, Refusal, Target};
use monp_mcptt::{CallId, Encode, PrivateCallRelease};

const PATIENCE: Duration = Duration::from_secs(10);

fn loopback(host: u8) -> IpAddr {
    let [_, _, high, low] = std::process::id().to_be_bytes();
    [127, high | 1, low, host].into()
}

/// Runs both until the second has an event that is wanted.
fn run_until(radios: [&mut Radio; 2], is_wanted: impl Fn(&Event) -> bool) {
    let patience = Some(Duration::from_millis(2));
    for _ in 0..2000 {
        radios[0].wait(patience).unwrap();
        if matches!(radios[1].wait(patience).unwrap(), Some(News::Event(event)) if is_wanted(&event))
        {
            return;
        }
    }
    panic!("the event did not come");
}

#[test]
fn a_stranger_is_answered_where_they_sent_from_and_released_at_the_end() {
    let mut alice = Radio::bind(Profile::new("alice", loopback(1)), Interface::DEFAULT).unwrap();
    let mut bob = Radio::bind(Profile::new("bob", loopback(2)), Interface::DEFAULT).unwrap();
    assert!(matches!(alice.command(Command::call(Target::user("bob"))), Err(Refusal::NotNow(_))));
    alice.add_user("bob", loopback(2));
    alice.command(Command::call(Target::user("bob"))).unwrap();
    run_until([&mut alice, &mut bob], |event| matches!(event, Event::Connected { .. }));
    assert!(bob.strangers().eq([&"alice".into()] as [&monp_call::UserId<'_>; 1]));

    bob.switch_off();
    run_until([&mut bob, &mut alice], |event| {
        matches!(event, Event::Ended { cause: Cause::ReleasedByPeer, .. })
    });
    assert!((0..20).any(|_| matches!(bob.wait(None).unwrap(), Some(News::Off))));
}

#[test]
fn no_message_moves_a_user_who_was_added() {
    let mut bob = Radio::bind(Profile::new("bob", loopback(3)), Interface::DEFAULT).unwrap();
    let mut impostor = Radio::bind(Profile::new("alice", loopback(4)), Interface::DEFAULT).unwrap();
    bob.add_user("alice", loopback(5));
    impostor.add_user("bob", loopback(3));
    impostor.command(Command::call(Target::user("bob"))).unwrap();
    run_until([&mut bob, &mut impostor], |event| {
        matches!(event, Event::Ended { cause: Cause::Unreachable, .. })
    });
}

#[test]
fn a_wrong_address_or_a_port_in_use_says_what_to_change() {
    let bind = |address: IpAddr| Radio::bind(Profile::new("a", address), Interface::DEFAULT);
    let mut first = bind(loopback(6)).unwrap();
    for (address, kind) in [
        (loopback(6), ErrorKind::AddrInUse),
        ([203, 0, 113, 77].into(), ErrorKind::AddrNotAvailable),
    ] {
        let error = bind(address).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains("change the user's `address`"),
            "{error}"
        );
    }
    first.waker().wake();
    assert!(first.wait(None).unwrap().is_none());
}

#[test]
fn datagrams_that_came_while_it_was_busy_are_received_or_counted() {
    let mut radio = Radio::bind(Profile::new("bob", loopback(8)), Interface::DEFAULT).unwrap();
    let sender = std::net::UdpSocket::bind((loopback(9), 0)).unwrap();
    // Three times what the socket may hold.
    for _ in 0..400 {
        sender.send_to(&[0; 60_000], radio.local_addr()).unwrap();
    }
    let mut counted = 0;
    while counted < 400 {
        counted += match radio.wait(Some(PATIENCE)).unwrap() {
            Some(News::Received(_)) => 1,
            Some(News::Lost(count)) => count,
            other => panic!("{other:?} after {counted}"),
        };
    }
    assert_eq!(counted, 400);
}

#[test]
fn a_crowd_of_strangers_displaces_no_one_who_is_in_a_call() {
    let mut alice = Radio::bind(Profile::new("alice", loopback(10)), Interface::DEFAULT).unwrap();
    let mut bob = Radio::bind(Profile::new("bob", loopback(11)), Interface::DEFAULT).unwrap();
    alice.add_user("bob", loopback(11));
    alice.command(Command::call(Target::user("bob"))).unwrap();
    run_until([&mut alice, &mut bob], |event| matches!(event, Event::StartMedia { .. }));

    let crowd = std::net::UdpSocket::bind((loopback(12), 0)).unwrap();
    for index in 0..600 {
        let caller = format!("stranger {index}").into();
        let callee = "bob".into();
        let release = PrivateCallRelease { call_id: CallId(1), caller, callee };
        crowd.send_to(&release.to_bytes().unwrap(), bob.local_addr()).unwrap();
        assert!(matches!(bob.wait(Some(PATIENCE)).unwrap(), Some(News::Received(_))));
    }
    assert_eq!(bob.strangers().count(), 512);
    assert!(bob.strangers().any(|id| *id == "alice"));

    // Alice is not run, so the RELEASE is repeated.
    bob.switch_off();
    let news = (0..20).map(|_| bob.wait(Some(PATIENCE)).unwrap());
    let before_off = news.take_while(|news| !matches!(news, Some(News::Off)));
    assert_eq!(before_off.filter(|news| matches!(news, Some(News::Sent { .. }))).count(), 3);
}

#[test]
fn a_user_is_found_whatever_the_case_of_their_host() {
    let bind = |id, host| Radio::bind(Profile::new(id, loopback(host)), Interface::DEFAULT);
    let mut alice = bind("sip:alice@example.org", 20).unwrap();
    let mut bob = bind("sip:bob@example.org", 21).unwrap();
    alice.add_user("sip:bob@EXAMPLE.org", loopback(21));
    bob.add_user("SIP:alice@example.org", loopback(20));
    alice.command(Command::call(Target::user("sip:bob@Example.Org"))).unwrap();
    run_until([&mut bob, &mut alice], |event| matches!(event, Event::Connected { .. }));
    assert_eq!(bob.strangers().count(), 0);
}

#[test]
fn a_radio_moves_to_another_address_in_its_call_or_stays_as_it_was() {
    let mut alice = Radio::bind(Profile::new("alice", loopback(22)), Interface::DEFAULT).unwrap();
    let mut bob = Radio::bind(Profile::new("bob", loopback(23)), Interface::DEFAULT).unwrap();
    alice.add_user("bob", loopback(23));
    alice.command(Command::call(Target::user("bob"))).unwrap();
    run_until([&mut alice, &mut bob], |event| matches!(event, Event::StartMedia { .. }));

    let error = alice.set_profile(Profile::new("alice", loopback(23))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AddrInUse);
    assert_eq!(alice.local_addr().ip(), loopback(22));
    assert_eq!(alice.client().profile().address, loopback(22));

    alice.set_profile(Profile::new("alice", loopback(24))).unwrap();
    assert_eq!(alice.local_addr().ip(), loopback(24));
    Radio::bind(Profile::new("carol", loopback(22)), Interface::DEFAULT).unwrap();
    alice.switch_off();
    run_until([&mut alice, &mut bob], |event| {
        matches!(event, Event::Ended { cause: Cause::ReleasedByPeer, .. })
    });
}

#[test]
fn timers_fire_while_the_async_radio_waits() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let has_ipv6 = std::net::UdpSocket::bind((Ipv6Addr::LOCALHOST, 0)).is_ok();
        let address = if has_ipv6 { Ipv6Addr::LOCALHOST.into() } else { loopback(7) };
        let mut radio =
            net::tokio::Radio::bind(Profile::new("alice", address), Interface::DEFAULT).unwrap();
        radio.add_user("bob", address);
        radio.command(Command::call(Target::user("bob"))).unwrap();
        let mut times = Vec::new();
        for _ in 0..10 {
            match radio.next().await.unwrap() {
                News::Sent { time, .. } => times.push(time),
                News::Event(Event::Ended { .. }) => break,
                other => {
                    assert!(
                        matches!(other, News::Event(_)),
                        "its own datagram came back: {other:?}"
                    )
                }
            }
        }
        assert_eq!(times.len(), 3);
    });
}
