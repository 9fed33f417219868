use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use monp_tests::hex;
use serde_json::json;

use super::octets::*;
use super::{assert_probes, decode, monp, probes};

pub fn gzip(octets: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(octets).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn reads_pcap_in_both_byte_orders_and_resolutions() {
    for order in [LITTLE, BIG] {
        for (magic, time) in [(0xa1b2_c3d4, "00.000123Z"), (0xa1b2_3c4d, "00.000000123Z")] {
            let record = order.pcap_record([SECONDS, 123], &packet("a"), packet("a").len());
            let expected = json!({
                "frame": 1, "time": format!("2026-01-15T09:30:{time}"),
                "src": "192.0.2.1:40000", "dst": "192.0.2.2:8809",
                "service": "mcptt", "type": "group_call_probe", "group_id": "a",
            });
            assert_eq!(decode([order.pcap_header(magic, RAW), record].concat()).json(), [expected]);
        }
    }
}

#[test]
fn reads_pcapng_with_several_interfaces_and_sections() {
    let ethernet = [hex("020000000002 020000000001 0800"), packet("b")].concat();
    let seconds = u64::from(SECONDS);
    let capture = [
        LITTLE.section(),
        LITTLE.interface(RAW, 6),
        LITTLE.interface(ETHERNET, 9),
        LITTLE.enhanced_packet(0, seconds * 1_000_000 + 5, &packet("a")),
        LITTLE.block(4, b"names"),
        LITTLE.enhanced_packet(1, seconds * 1_000_000_000 + 5, &ethernet),
        BIG.section(),
        BIG.interface(ETHERNET, 3),
        BIG.enhanced_packet(0, seconds * 1000 + 5, &ethernet),
        BIG.simple_packet(&ethernet),
    ]
    .concat();
    assert_probes(&capture, &["1:a", "2:b", "3:b", "4:b"]);
    let times: Vec<_> = decode(capture).json().iter().map(|json| json["time"].clone()).collect();
    let at = |fraction| json!(format!("2026-01-15T09:30:00.{fraction}Z"));
    assert_eq!(times, [at("000005"), at("000000005"), at("005"), json!(null)]);
}

#[test]
fn reads_gzip_of_several_members() {
    let capture = pcap(RAW, &[packet("a"), packet("b")]);
    assert_probes([gzip(&capture[..50]), gzip(&capture[50..])].concat(), &["1:a", "2:b"]);
}

#[test]
fn reads_every_link_type_and_ignores_padding() {
    for (link, header) in [
        (ETHERNET, "020000000002 020000000001 TYPE"),
        (ETHERNET, "020000000002 020000000001 8100 0007 TYPE"),
        (ETHERNET, "020000000002 020000000001 88a8 0007 8100 0008 TYPE"),
        (113, "0000 fffe 0000 0000000000000000 TYPE"),
        (276, "TYPE 0000 00000002 0001 00 06 0200000000010000"),
        (RAW, ""),
        (0, "02000000"),
        (108, "0000001e"),
    ] {
        let frame = |ether_type, packet| {
            [hex(&header.replace("TYPE", ether_type)), packet, vec![0; 9]].concat()
        };
        let frames =
            [frame("0800", packet("a")), frame("86dd", ipv6(UDP, &udp(8809, &probe("b"))))];
        assert_probes(pcap(link, &frames), &["1:a", "2:b"]);
    }
}

#[test]
fn passes_over_ipv6_extension_headers() {
    let hop_by_hop_routing_and_options = hex("2b00010400000000 3c00fd0000000000 1100010400000000");
    let run = decode(pcap(
        RAW,
        &[ipv6(0, &[hop_by_hop_routing_and_options, udp(8809, &probe("a"))].concat())],
    ));
    assert_eq!(probes(&run), ["1:a"]);
    assert_eq!(run.json()[0]["dst"], "[2001:db8::2]:8809");
}

#[test]
fn other_traffic_is_passed_over_but_keeps_its_frame_number() {
    let other_port = ipv4(UDP, &udp(9000, &probe("other")));
    let capture = pcap(RAW, &[ipv4(6, &[0; 20]), other_port, vec![0; 3], packet("a")]);
    assert_probes(&capture, &["4:a"]);
    assert_eq!(probes(&monp(&["decode", "--json", "--port", "9000"], capture)), ["2:other"]);
}

#[test]
fn a_capture_without_the_port_names_its_busiest_ports() {
    let ports = [53, 9000, 9000].into_iter().chain(100..120);
    let capture = pcap(RAW, &ports.map(|port| ipv4(UDP, &udp(port, b"a"))).collect::<Vec<_>>());
    let words = "none of the 23 frames is UDP port 8809; --port chooses another of those seen: \
        40000 (23 datagrams), 9000 (2), 53 (1), 100 (1), 101 (1), 102 (1), 103 (1), 104 (1) \
        and 15 more";
    for (command, status) in [("decode", 0), ("flow", 0), ("check", 2)] {
        monp(&[command], &capture).assert_complaint(status, words);
    }
    decode(&capture[..capture.len() - 1]).assert_complaint(1, "9000 (2)");
    decode(pcap(RAW, &[ipv4(6, &[0; 20])])).assert_complaint(0, "no other UDP port was seen");
}

#[test]
fn a_bad_or_empty_datagram_is_reported_with_its_origin() {
    let run = decode(pcap(RAW, &[ipv4(UDP, &udp(8809, &[])), packet("a")]));
    let [bad, good] = &run.json()[..] else { panic!("{run:?}") };
    assert_eq!(
        (run.status, &bad["error"]["kind"], &bad["src"]),
        (1, &json!("truncated"), &json!("192.0.2.1:40000"))
    );
    assert_eq!(good["group_id"], "a");
}

#[test]
fn every_timestamp_resolution_is_read() {
    for (resolution, ticks, time) in [
        (0, 1_768_469_400, "2026-01-15T09:30:00Z"),
        (0x80 | 10, (1_768_469_400 << 10) + 256, "2026-01-15T09:30:00.25Z"),
        (12, 1_500_000_000_999, "1970-01-01T00:00:01.5Z"),
        (127, u64::MAX, "1970-01-01T00:00:00Z"),
        (255, u64::MAX, "1970-01-01T00:00:00Z"),
    ] {
        let blocks = [
            LITTLE.section(),
            LITTLE.interface(RAW, resolution),
            LITTLE.enhanced_packet(0, ticks, &packet("a")),
        ];
        assert_eq!(decode(blocks.concat()).json()[0]["time"], time);
    }
}
