use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::Duration;

use monp_net::mcdata::DeferredDataRequest;
use monp_net::{Datagram, Endpoint, Interface, SendError, Socket, mcvideo};

use super::probe;

const PATIENCE: Option<Duration> = Some(Duration::from_secs(10));

/// A host without IPv6 has no `::1`.
fn loopbacks() -> impl Iterator<Item = IpAddr> {
    let both: [IpAddr; 2] = [Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()];
    both.into_iter().filter(|&address| address.is_ipv4() || UdpSocket::bind((address, 0)).is_ok())
}

fn open(address: impl Into<IpAddr>) -> Socket {
    let mut socket = Socket::bind((address.into(), 0)).unwrap();
    socket.set_timeout(PATIENCE).unwrap();
    socket
}

#[test]
fn a_message_arrives_with_its_sender() {
    for address in loopbacks() {
        let alice = open(address);
        let bob = open(address);
        alice.send_to(&probe("g"), bob.local_addr()).unwrap();
        let received = bob.recv().unwrap();
        assert_eq!(received.source, alice.local_addr());
        assert_eq!(received.destination, bob.local_addr());
        assert_eq!(received.datagram, Ok(Datagram::Mcptt(probe("g").into())));
    }
}

#[test]
#[cfg(unix)]
fn every_time_to_live_is_255() {
    for address in loopbacks() {
        let socket = open(address);
        let options = socket2::SockRef::from(&socket);
        let limits = match address {
            IpAddr::V4(_) => [options.ttl_v4(), options.multicast_ttl_v4()],
            IpAddr::V6(_) => [options.unicast_hops_v6(), options.multicast_hops_v6()],
        };
        assert_eq!(limits.map(Result::unwrap), [255, 255]);
    }
}

#[test]
fn the_carrier_is_left_out_only_when_asked() {
    let socket = open(Ipv4Addr::LOCALHOST);
    let to = socket.local_addr();
    let video = mcvideo::GroupCallProbe { group_id: "g".into() };
    let message = mcvideo::McvideoMessage::from(video.clone());
    socket.send_to(&video, to).unwrap();
    socket.send_to(&message, to).unwrap();
    socket.send_to(&Datagram::from(message.clone()), to).unwrap();
    socket.send_to(&Datagram::Mcvideo { bare: true, message }, to).unwrap();
    socket.send_to(&DeferredDataRequest::new(), to).unwrap();
    let carried = &b"\x16\x81\x00\x01g"[..];
    for expected in [carried, carried, carried, &carried[1..], b"\x15\x0b"] {
        assert_eq!(socket.recv().unwrap().octets, expected);
    }
}

#[test]
fn receiving_goes_on_after_a_bad_or_empty_datagram() {
    let socket = open(Ipv4Addr::LOCALHOST);
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    for (octets, is_good) in [(&b""[..], false), (b"\x01\x00", false), (b"\x01\x00\x01g", true)] {
        sender.send_to(octets, socket.local_addr()).unwrap();
        let received = socket.recv().unwrap();
        assert_eq!(received.source, sender.local_addr().unwrap());
        assert_eq!(received.octets, octets);
        assert_eq!(received.datagram.is_ok(), is_good);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_largest_datagram_arrives_whole_and_a_larger_one_is_refused() {
    for address in loopbacks() {
        let socket = open(address);
        let max = if address.is_ipv4() { 65_507 } else { 65_527 };
        let largest = probe("g".repeat(max - 3));
        socket.send_to(&largest, socket.local_addr()).unwrap();
        assert!(socket.recv().unwrap().datagram == Ok(Datagram::Mcptt(largest.into())));
        let error = socket.send_to(&probe("g".repeat(max - 2)), socket.local_addr()).unwrap_err();
        assert!(
            matches!(error, SendError::TooLarge { length, .. } if length == max + 1),
            "{error}"
        );
    }
}

#[test]
fn waiting_ends_at_the_timeout() {
    let mut socket = open(Ipv4Addr::LOCALHOST);
    for timeout in [Duration::ZERO, Duration::from_millis(10)] {
        socket.set_timeout(Some(timeout)).unwrap();
        assert_eq!(socket.recv().unwrap_err().kind(), ErrorKind::TimedOut);
    }
}

#[test]
fn the_async_socket_does_the_same() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        for address in loopbacks() {
            let blocking = open(address);
            let mut socket = monp_net::tokio::Socket::bind((address, 0)).unwrap();
            socket.set_timeout(Some(Duration::from_millis(10))).unwrap();
            assert_eq!(socket.recv().await.unwrap_err().kind(), ErrorKind::TimedOut);
            socket.set_timeout(PATIENCE).unwrap();

            socket.send_to(&DeferredDataRequest::new(), blocking.local_addr()).await.unwrap();
            let request = blocking.recv().unwrap();
            assert_eq!(request.octets, b"\x15\x0b"[..]);
            blocking.send_to(&probe("g"), request.source).unwrap();
            assert_eq!(
                socket.recv().await.unwrap().datagram,
                Ok(Datagram::Mcptt(probe("g").into()))
            );
            let too_large = socket.send_to(&probe("g".repeat(65_535)), blocking.local_addr()).await;
            assert!(matches!(too_large, Err(SendError::TooLarge { .. })));
        }
    });
}

#[test]
fn a_group_that_the_socket_could_never_hear_is_refused() {
    let socket = open(Ipv4Addr::LOCALHOST);
    for (group, why) in
        [("192.0.2.1", "is not a multicast address"), ("ff0e::1", "different IP versions")]
    {
        let error = socket.join(group.parse::<IpAddr>().unwrap(), Interface::DEFAULT).unwrap_err();
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[test]
fn an_address_without_a_port_gets_8809() {
    for (text, address) in [
        ("192.0.2.1", "192.0.2.1:8809"),
        ("192.0.2.1:9", "192.0.2.1:9"),
        ("2001:db8::1", "[2001:db8::1]:8809"),
        ("[2001:db8::1]", "[2001:db8::1]:8809"),
        ("[2001:db8::1]:9", "[2001:db8::1]:9"),
    ] {
        assert_eq!(
            text.parse::<Endpoint>().unwrap(),
            address.parse::<SocketAddr>().unwrap().into()
        );
    }
    for text in ["", "example.org", "192.0.2.1:65536", "[::1]9", "fe80::1%no-such-interface"] {
        assert!(text.parse::<Endpoint>().is_err(), "{text}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_datagram_has_its_time_of_arrival_and_its_time_to_live() {
    let socket = open(Ipv4Addr::LOCALHOST);
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    // The system starts to date datagrams a moment after it is first asked to.
    std::thread::sleep(Duration::from_millis(50));
    sender.set_ttl(64).unwrap();
    sender.send_to(b"", socket.local_addr()).unwrap();
    std::thread::sleep(Duration::from_millis(200));
    let taken = std::time::SystemTime::now();
    let received = socket.recv().unwrap();
    assert!(received.time < taken && received.ttl == Some(64), "{received:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_does_not_restart_the_timeout() {
    use std::os::unix::thread::JoinHandleExt;

    use nix::sys::pthread::pthread_kill;
    use nix::sys::signal::Signal;

    signal_hook::flag::register(Signal::SIGUSR1 as i32, Default::default()).unwrap();
    let mut socket = open(Ipv4Addr::LOCALHOST);
    socket.set_timeout(Some(Duration::from_millis(200))).unwrap();
    let waiter = std::thread::spawn(move || socket.recv().unwrap_err().kind());
    let has_ended = (0..500).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        waiter.is_finished() || pthread_kill(waiter.as_pthread_t(), Signal::SIGUSR1).is_err()
    });
    assert!(has_ended && waiter.join().unwrap() == ErrorKind::TimedOut);
}
