//! These send multicast, so only `.ci/namespaces` runs them, inside a namespace that it made.

use std::io::ErrorKind;
use std::net::IpAddr;
use std::time::Duration;

use monp_net::{Interface, Socket};

use super::probe;

const QUIET: Option<Duration> = Some(Duration::from_millis(500));

/// The addresses of one IP version.
struct Version {
    any: IpAddr,
    group: IpAddr,
    other_group: IpAddr,
}

fn versions() -> [Version; 2] {
    let ip = |text: &str| text.parse().unwrap();
    [
        Version { any: ip("0.0.0.0"), group: ip("233.252.0.1"), other_group: ip("233.252.0.2") },
        Version { any: ip("::"), group: ip("ff0e::db8:0:1"), other_group: ip("ff0e::db8:0:2") },
    ]
}

fn interface() -> Interface {
    let name = std::env::var("MONP_NAMESPACE_INTERFACE").expect("run this through .ci/namespaces");
    name.parse().unwrap()
}

#[test]
#[ignore = "needs a network namespace"]
fn each_socket_on_the_port_hears_the_groups_that_it_is_in() {
    let interface = interface();
    for Version { any, group: first, other_group: second } in versions() {
        let mut both = Socket::bind(any).unwrap();
        let mut one = Socket::bind(any).unwrap();
        both.set_timeout(QUIET).unwrap();
        one.set_timeout(QUIET).unwrap();
        both.join(first, interface).unwrap();
        both.join(second, interface).unwrap();
        one.join(first, interface).unwrap();
        one.set_multicast_interface(interface).unwrap();
        let send = || [first, second].map(|group| one.send_to(&probe("g"), group).unwrap());
        let heard = |socket: &Socket| -> Vec<_> {
            (0..9).map_while(|_| Some(socket.recv().ok()?.destination.ip())).collect()
        };

        send();
        assert_eq!(heard(&both), [first, second]);
        assert_eq!(heard(&one), [first]);
        both.leave(first, interface).unwrap();
        send();
        assert_eq!(heard(&both), [second]);
        assert_eq!(heard(&one), [first]);
    }
}

#[test]
#[ignore = "needs a network namespace"]
fn the_async_socket_joins_and_leaves() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let interface = interface();
        for Version { any, group, .. } in versions() {
            let mut socket = monp_net::tokio::Socket::bind((any, 0)).unwrap();
            let to = (group, socket.local_addr().port());
            socket.set_timeout(QUIET).unwrap();
            socket.set_multicast_interface(interface).unwrap();
            socket.join(group, interface).unwrap();
            socket.send_to(&probe("g"), to).await.unwrap();
            assert_eq!(socket.recv().await.unwrap().destination, to.into());
            socket.leave(group, interface).unwrap();
            socket.send_to(&probe("g"), to).await.unwrap();
            assert_eq!(socket.recv().await.unwrap_err().kind(), ErrorKind::TimedOut);
        }
    });
}

/// `.ci/namespaces` makes this second interface, with the first one's IPv4 address.
fn twin() -> Interface {
    "twin".parse().unwrap()
}

#[test]
#[ignore = "needs a network namespace"]
fn a_group_is_heard_only_on_the_interface_that_it_was_joined_and_sent_on() {
    let interface = interface();
    for Version { any, group, .. } in versions() {
        let sender = Socket::bind((any, 0)).unwrap();
        let listeners = [interface, twin()].map(|interface| {
            let mut socket = Socket::bind((any, 9001)).unwrap();
            socket.set_timeout(QUIET).unwrap();
            socket.join(group, interface).unwrap();
            socket
        });
        let heard = || listeners.each_ref().map(|socket| socket.recv().is_ok());
        for (chosen, expected) in [(twin(), [false, true]), (interface, [true, false])] {
            sender.set_multicast_interface(chosen).unwrap();
            sender.send_to(&probe("g"), (group, 9001)).unwrap();
            assert_eq!(heard(), expected, "{group}");
        }
        if group.is_ipv6() {
            let zoned: monp_net::Endpoint = format!("[{group}%twin]:9001").parse().unwrap();
            sender.send_to(&probe("g"), zoned).unwrap();
            assert_eq!(heard(), [false, true]);
        }
    }
    assert!("192.0.2.1".parse::<Interface>().unwrap_err().to_string().contains("name one"));
}

#[test]
#[ignore = "needs a network namespace"]
fn the_twenty_first_group_says_why_it_fails() {
    let socket = Socket::bind(([0, 0, 0, 0], 0)).unwrap();
    let interface = interface();
    let error =
        (101..=121).try_for_each(|last| socket.join([233, 252, 0, last], interface)).unwrap_err();
    assert!(error.to_string().contains("igmp_max_memberships"), "{error}");
}
