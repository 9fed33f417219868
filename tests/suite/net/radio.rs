//! A radio on interfaces that these tests make, so only `.ci/namespaces` runs them.

use std::io::ErrorKind;
use std::net::{IpAddr, UdpSocket};
use std::time::Duration;

use monp_call::net::{Interface, News, Radio, SendError};
use monp_call::{Command, Profile, Target};
use monp_net::{PORT, Socket};

use super::probe;

fn ip(arguments: &str) {
    assert!(std::env::var("MONP_NAMESPACE_INTERFACE").is_ok(), "run this through .ci/namespaces");
    let status = std::process::Command::new("ip").args(arguments.split(' ')).status();
    assert!(status.unwrap().success(), "ip {arguments}");
}

/// An interface with nothing at its other end.
pub(super) fn make_link(name: &str, options: &str, addresses: &[&str]) {
    ip(&format!("link add {name}{options} type veth peer name {name}-end"));
    ip(&format!("link set {name}-end up"));
    ip(&format!("link set {name} up"));
    for address in addresses {
        let flag = if address.contains(':') { " nodad" } else { "" };
        ip(&format!("address add {address} dev {name}{flag}"));
    }
}

fn address(text: &str) -> IpAddr {
    text.parse().unwrap()
}

#[track_caller]
fn expect(radio: &mut Radio, is_wanted: impl Fn(&News) -> bool) {
    for _ in 0..500 {
        if radio.wait(Some(Duration::from_millis(20))).unwrap().is_some_and(|news| is_wanted(&news))
        {
            return;
        }
    }
    panic!("the news did not come");
}

#[track_caller]
fn expect_to_hear(radio: &mut Radio, group: IpAddr, interface: &str) {
    let sender = Socket::bind_on(([0, 0, 0, 0], 0), interface.parse().unwrap()).unwrap();
    sender.send_to(&probe("other"), group).unwrap();
    expect(radio, |news| matches!(news, News::Received(heard) if heard.destination.ip() == group));
}

#[test]
#[ignore = "needs a network namespace"]
fn a_full_send_buffer_holds_up_no_answer() {
    make_link("full", "", &["198.51.100.1/28", "198.51.100.2/28"]);
    make_link("full6", "", &["2001:db8:5::1/64", "2001:db8:5::2/64"]);
    for prefix in ["198.51.100.", "2001:db8:5::"] {
        let host = |number: u8| address(&format!("{prefix}{number}"));
        let mut bob = Radio::bind(Profile::new("bob", host(1)), Interface::DEFAULT).unwrap();
        let mut alice = Radio::bind(Profile::new("alice", host(2)), Interface::DEFAULT).unwrap();
        for absent in 3..6 {
            bob.add_user(absent.to_string(), host(absent));
            for _ in 0..4 {
                let text = "x".repeat(60_000);
                bob.command(Command::text(Target::user(absent.to_string()), text)).unwrap();
            }
        }
        // What Bob sends to himself or Alice goes by loopback, but only if his buffer has room.
        alice.add_user("bob", host(1));
        alice.command(Command::call(Target::user("bob"))).unwrap();
        expect(&mut alice, |news| matches!(news, News::Sent { .. }));
        expect(&mut bob, |news| match news {
            News::NotSent { to, error: SendError::Io(error), .. } => {
                assert!(*to != Target::user("alice") && error.kind() == ErrorKind::WouldBlock);
                false
            }
            News::Sent { to, .. } => *to == Target::user("alice"),
            _ => false,
        });
        let from = (host(1), PORT).into();
        expect(&mut alice, |news| matches!(news, News::Received(answer) if answer.source == from));
    }
}

#[test]
#[ignore = "needs a network namespace"]
fn a_radio_says_that_its_interface_is_gone_and_hears_again() {
    let group = address("233.252.0.31");
    let make = |index| make_link("remade", &format!(" index {index}"), &["198.51.100.17/28"]);
    make(900);
    for interface in [Some("remade"), None] {
        let interface = interface.map_or(Interface::DEFAULT, |name| name.parse().unwrap());
        let profile = Profile::new("bob", address("198.51.100.17")).group("fire", group);
        let mut radio = Radio::bind(profile, interface).unwrap();
        ip("link delete remade");
        expect(&mut radio, |news| matches!(news, News::Deaf { .. }));
        make(if interface == Interface::DEFAULT { 900 } else { 901 });
        expect(&mut radio, |news| matches!(news, News::Hearing));
        expect_to_hear(&mut radio, group, "remade");

        // Between two looks, and with the same index.
        let index = "remade".parse::<Interface>().unwrap().index();
        ip("link delete remade");
        make(index);
        expect(&mut radio, |news| matches!(news, News::Deaf { .. }));
        expect(&mut radio, |news| matches!(news, News::Hearing));
        expect_to_hear(&mut radio, group, "remade");
        let sender = UdpSocket::bind("198.51.100.17:0").unwrap();
        sender.send_to(b"?", radio.local_addr()).unwrap();
        expect(
            &mut radio,
            |news| matches!(news, News::Received(heard) if heard.octets == b"?"[..]),
        );
    }
}

#[test]
#[ignore = "needs a network namespace"]
fn a_running_radio_joins_and_leaves_groups() {
    make_link("groups", "", &["198.51.100.33/28"]);
    let fire = address("233.252.0.32");
    let police = address("233.252.0.33");
    let alone = Profile::new("bob", address("198.51.100.33"));
    let mut radio = Radio::bind(alone.clone().group("fire", fire), Interface::DEFAULT).unwrap();
    radio.command(Command::call(Target::group("fire"))).unwrap();
    radio.set_profile(alone.group("police", police)).unwrap();
    expect(
        &mut radio,
        |news| matches!(news, News::Sent { to, .. } if *to == Target::group("fire")),
    );
    expect_to_hear(&mut radio, police, "groups");
    UdpSocket::bind((fire, PORT)).expect("the group's socket is closed");
}
