//! These send multicast, so only `.ci/namespaces` runs them, inside a namespace that it made.

use std::io::ErrorKind;
use std::net::IpAddr;
use std::time::Duration;

use monp_net::{Interface, Socket};

use super::probe;

/// The unspecified address and two groups, for each IP version.
const VERSIONS: [[&str; 3]; 2] =
    [["0.0.0.0", "233.252.0.1", "233.252.0.2"], ["::", "ff0e::db8:0:1", "ff0e::db8:0:2"]];
const QUIET: Option<Duration> = Some(Duration::from_millis(500));

fn versions() -> impl Iterator<Item = (Interface, [IpAddr; 3])> {
    let name = std::env::var("MONP_NAMESPACE_INTERFACE").expect("run this through .ci/namespaces");
    let interface = name.parse().unwrap();
    VERSIONS
        .into_iter()
        .map(move |addresses| (interface, addresses.map(|address| address.parse().unwrap())))
}

#[test]
#[ignore = "needs a network namespace"]
fn each_socket_on_the_port_hears_the_groups_that_it_is_in() {
    for (interface, [any, first, second]) in versions() {
        let [mut both, mut one] = [Socket::bind(any).unwrap(), Socket::bind(any).unwrap()];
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
        assert_eq!((heard(&both), heard(&one)), (vec![first, second], vec![first]));
        both.leave(first, interface).unwrap();
        send();
        assert_eq!((heard(&both), heard(&one)), (vec![second], vec![first]));
    }
}

#[tokio::test]
#[ignore = "needs a network namespace"]
async fn the_async_socket_joins_and_leaves() {
    for (interface, [any, group, _]) in versions() {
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
}
