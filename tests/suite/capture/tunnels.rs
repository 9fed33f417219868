//! Datagrams behind other links and inside tunnels.

use monp_capture::{Reader, Severity};
use monp_tests::hex;

use super::octets::*;

const MACS: &str = "020000000002 020000000001";
const WIFI: &str = "8801 0000 020000000002 020000000001 020000000003 0000 0000 aaaa03000000";

fn link(header: &str, packet: &[u8]) -> Vec<u8> {
    let ether_type = if packet[0] >> 4 == 4 { "0800" } else { "86dd" };
    let header = header.replace("WIFI", WIFI).replace("MACS", MACS).replace("TYPE", ether_type);
    [hex(&header), packet.into()].concat()
}

type Wrapping = (u32, Box<dyn Fn(&[u8]) -> Vec<u8>>);

/// A link type, and how its frames hold a packet.
fn wrappings() -> Vec<Wrapping> {
    let plain = |kind: u32, header: String| -> Wrapping {
        (kind, Box::new(move |packet| [link(&header, packet), hex("deadbeef")].concat()))
    };
    let mut all: Vec<_> = [
        (127, "0000 0800 00000000 WIFI TYPE".into()),
        (105, "WIFI TYPE".into()),
        (192, "0000 0800 69000000 WIFI TYPE".into()),
        (239, "02000000 0800 0100 08000300 4000 0900".into()),
        (258, format!("9c000000 {} MACS TYPE", "00".repeat(152))),
        (9, "ff03 0021".into()),
        (ETHERNET, "MACS 8864 1100 0001 0040 0021".into()),
        (ETHERNET, "MACS 8847 000640ff 000651ff".into()),
        (ETHERNET, "MACS 0050 aaaa03000000 TYPE".into()),
        (ETHERNET, "MACS 4305 400f3200 020000000002 MACS TYPE".into()),
        // The link type is wrong in these.
        (ETHERNET, String::new()),
        (RAW, "600000000002 020000000001 TYPE".into()),
        (113, "MACS TYPE".into()),
    ]
    .map(|(kind, header)| plain(kind, header))
    .into();
    for outer in [ipv4, ipv6] {
        for (protocol, port, header) in [
            (4, 0, String::new()),
            (47, 0, "0000 TYPE".into()),
            (47, 0, "1000 88be 00000001 10000001 00000000 MACS TYPE".into()),
            (UDP, 4789, "08000000 00000100 MACS TYPE".into()),
            (UDP, 9999, "08000000 00000100 MACS TYPE".into()),
            (UDP, 6081, format!("1f006558 00000100 {} MACS TYPE", "00".repeat(124))),
            (UDP, 37008, "01000001 01 MACS TYPE".into()),
            (UDP, 2152, "34ff0040 00000001 00000085 01100100".into()),
        ] {
            all.push((
                RAW,
                Box::new(move |packet| {
                    let inside = link(&header, packet);
                    outer(protocol, &if protocol == UDP { udp(port, &inside) } else { inside })
                }),
            ));
        }
    }
    all
}

fn payloads(capture: &[u8]) -> Vec<Vec<u8>> {
    Reader::new(capture).map(|packet| packet.unwrap().payload).collect()
}

#[test]
fn every_link_and_tunnel_is_looked_into_with_either_version_and_fragments() {
    let message = probe("sip:fire@example.org");
    let datagram = udp(8809, &probe("sip:fire@example.org"));
    let mut packets = vec![ipv4(UDP, &datagram), ipv6(UDP, &datagram)];
    for fragment in [ipv4_fragment, ipv6_fragment] {
        packets.push(fragment(UDP, 7, (16, false), &datagram[16..]));
        packets.push(fragment(UDP, 7, (0, true), &datagram[..16]));
    }
    for (index, (kind, wrap)) in wrappings().iter().enumerate() {
        let frames: Vec<_> = packets.iter().map(|packet| wrap(packet)).collect();
        assert_eq!(payloads(&pcap(*kind, &frames)), vec![message.clone(); 4], "wrapping {index}");
    }
}

#[test]
fn a_quotation_in_an_icmp_error_is_no_message_in_any_of_them() {
    let quote = |packet: Vec<u8>| [hex("0303000000000000"), packet].concat();
    let errors =
        [ipv4(1, &quote(packet("q"))), ipv6(58, &quote(ipv6(UDP, &udp(8809, &probe("q")))))];
    for (index, (kind, wrap)) in wrappings().iter().enumerate() {
        let frames = [wrap(&errors[0]), wrap(&errors[1]), wrap(&packet("a"))];
        assert_eq!(payloads(&pcap(*kind, &frames)), [probe("a")], "wrapping {index}");
    }
}

#[test]
fn a_tunnel_in_fragments_and_an_aggregate_frame_are_read() {
    let gre = link("0000 TYPE", &packet("a"));
    let frames = [
        ipv4_fragment(47, 1, (0, true), &gre[..16]),
        ipv4_fragment(47, 1, (16, false), &gre[16..]),
    ];
    assert_eq!(payloads(&pcap(RAW, &frames)), [probe("a")]);
    let aggregate =
        [link("WIFI TYPE", &packet("a")), link("MACS 0028 aaaa03000000 TYPE", &packet("b"))];
    assert_eq!(payloads(&pcap(105, &[aggregate.concat()])), [probe("a"), probe("b")]);
}

#[test]
fn frames_that_could_not_be_looked_into_are_counted() {
    let beacon = [hex("8000"), vec![0; 60]].concat();
    let encrypted = [hex("8841"), vec![7; 60]].concat();
    let problems = |frames: &[Vec<u8>]| -> Vec<_> {
        let capture = pcap(105, frames);
        Reader::new(&capture[..])
            .filter_map(Result::err)
            .map(|it| (it.severity, it.to_string()))
            .collect()
    };
    let [(Severity::Note, text)] =
        &problems(&[beacon, encrypted.clone(), link("WIFI TYPE", &packet("a"))])[..]
    else {
        panic!("expected one note");
    };
    assert!(text.starts_with("1 of 3 frames could not be looked into (link type 105)"), "{text}");
    assert_eq!(problems(&[encrypted])[0].0, Severity::Unreadable);
}
