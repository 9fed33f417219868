//! Dumps, logs and literals as people paste them.

use monp_tests::hex;

use super::octets::{UDP, ipv4, packet, probe, udp};
use crate::cli::monp;

const PROBE: &str = "0100057369703a61";
const PAIRS: &str = "01 00 05 73 69 70 3a 61";

/// The status, the datagrams and the complaints.
fn read(text: &str) -> (u8, Vec<String>, String) {
    let run = monp(&["decode", "--json"], text);
    (run.status, monp(&["encode"], &run.out).text().lines().map(String::from).collect(), run.err)
}

fn dump(octets: &[u8], first: usize, indent: &str) -> String {
    let row = |(index, row): (usize, &[u8])| {
        let pairs: String = row.iter().map(|octet| format!(" {octet:02x}")).collect();
        format!("{indent}{:08X} {pairs}\n", first + 16 * index)
    };
    octets.chunks(16).enumerate().map(row).collect()
}

#[test]
fn what_surrounds_a_message_never_becomes_octets() {
    for text in [
        "09:30:00 HEX",
        "09:30:00 PAIRS",
        "2026-01-15 09:30:00 HEX",
        "2026-01-15T09:30:00.250Z rx=HEX from 192.0.2.1:8809",
        "[  12.345678] monp: rx PAIRS",
        "1768469400.25 HEX",
        "16\tHEX",
        "12,HEX",
        "12: HEX",
        "rx HEX len=8",
        "rx len 8 PAIRS",
        "rx #12 (8 octets: HEX",
        "I (1234) radio: 02:00:00:00:00:0a sent 01:00:05:73:69:70:3a:61",
        "buf=0x7fffffffe000 data:HEX.",
        r#"{"time":12,"data":"HEX"}"#,
        "09:30:00.250 D rx [1, 0, 5, 115, 105, 112, 58, 97]",
        r"INFO:root:rx b'\x01\x00\x05sip:a' from ('192.0.2.1', 8809)",
        "0x555555558040 <buf>:\t0x01\t0x00\t0x05\t0x73\n0x555555558044 <buf+4>:\t0x69\t0x70\t0x3a\t0x61",
        "0x16fdff2a0: PAIRS  ...sip:a",
        "00007ff6`1234a000  PAIRS  ...sip:a",
        "0000 - 01 00 05 73-69 70 3a 61   ...sip:a",
        "09:30:00.250 D Monp: 0000  01 00 05 73\n09:30:00.251 D Monp: 0004  69 70 3a 61",
        "> > 0000  PAIRS   ...sip:a",
        "000000 PAIRS  >...sip:a<\n000008",
        "```text\nHEX\n```",
        "byte[] m = new byte[] {(byte) 0x01, 0, 5, 115, 105, 112, 58, 97};",
        "m := [8]byte{0x1, 0x0, 0x5, 0x73,\n\t0x69, 0x70, 0x3a, 0x61,\n}",
        "[1 0 5 115 105 112 58 97]",
        r#"hex.DecodeString("HEX")"#,
        "value OCTET STRING ::= '01000573\n  69703A61'H",
        "const octetstring c := '01000573'O & '69703A61'O;",
        "\u{2018}HEX\u{2019}H",
        "AQAFc2lwOmE=",
        "09:30:00 rx data=AQAFc2lwOmE=",
        "rx [AQAFc2lwOmE=] len=8",
        "1768469400 HEX",
        "09:30:00 rx len=8 [1, 0, 5, 115, 105, 112, 58, 97]",
        "10:30:11 [1, 0, 5, 115, 105, 112, 58, 97]",
        "rx PAIRS 85 dBm",
        "rx PAIRS 10 bytes",
        "rx PAIRS bytes=8",
        "\x1b[32m09:30:01 INFO\x1b[0m rx HEX\x1b[0m",
        "data =\nHEX",
    ] {
        let text = text.replace("HEX", PROBE).replace("PAIRS", PAIRS);
        let (status, found, err) = read(&format!("{text}\n{text}\n"));
        assert_eq!((status, found), (0, vec![PROBE.to_owned(); 2]), "{text}: {err}");
    }
}

#[test]
fn a_line_in_doubt_is_refused_with_its_number_and_cause() {
    for (text, cause) in [
        ("10 HEX", "`10` may be octets, or a number before the message"),
        ("rx HEX tx 0100057369703a62", "more than one run of hex"),
        ("a = [1, 0, 1, 97] b = [1, 0, 1, 98]", "more"),
        ("rx 0100147369703a66697265406578616d...", "cut off or damaged"),
        ("rx 0100147369703a66697265406578616", "cut off or damaged"),
        ("0x7fffffffe000:\t0x73050001\t0x613a7069", "swapped"),
        ("00000000: 73050001 613a7069  ...sip:a", "swapped"),
        ("AQAUc2lwOmZpcmVA", "base64"),
        ("rx AieLAycQAGlos5gAaWizmgAUc2lwOmZpc09:30:03 rx AQAFc2lwOmE=", "part of another"),
        (r"rx b'\x01\x00\x05s09:30:03 rx b'\x01\x00\x05sip:a'", "no place"),
        ("rx [1, 0, 5, 115, 105, 109:30:03 rx [1, 0, 1, 97]", "part of another"),
    ] {
        let (status, found, err) =
            read(&format!("{PROBE}\n{}\n\n{PROBE}", text.replace("HEX", PROBE)));
        assert_eq!((status, found.len()), (2, 2), "{text}: {err}");
        assert!(err.contains("line 2: ") && err.contains(cause), "{text}: {err}");
    }
}

#[test]
fn lines_without_octets_are_counted() {
    let (status, found, err) = read(&format!("starting (pid 12)\nstate=idle\n{PROBE}\n=====\n"));
    assert_eq!((status, found.len()), (0, 1));
    assert!(err.contains("lines 1, 2, 4 have no octets"), "{err}");
    assert_eq!(read("hello world").0, 2);
}

#[test]
fn a_bad_message_in_a_log_is_shown_as_that() {
    let run = monp(&["decode", "--json"], "09:30:00.250 rx 0b12340900057369703a6100057369703a62");
    assert_eq!((run.status, &run.json()[0]["error"]["kind"]), (1, &"reserved_value".into()));
}

#[test]
fn what_surrounds_a_bad_message_does_not_become_its_octets_either() {
    // Behind the octet `15`, which is a carrier, this is a good message.
    let bare = "4100057369703a6100057369703a62";
    let pairs: Vec<_> = hex(bare).iter().map(|octet| format!("{octet:02x}")).collect();
    let pairs = pairs.join(" ");
    for (text, octets) in [
        (format!("15\t{bare}"), bare),
        (format!("15,{bare}"), bare),
        (format!("15: {pairs}"), bare),
        (format!("rx len 15 {pairs}"), bare),
        (format!("rx Length=15 {pairs}"), bare),
        (format!("rx (size: 15) {pairs}"), bare),
        ("09:30:01 rx 0100147369703a66".into(), "0100147369703a66"),
        ("2026-01-15 09:30:01 rx 01 00 14 73 69 70 3a 66".into(), "0100147369703a66"),
        ("1768469400 0100147369703a66".into(), "0100147369703a66"),
        ("1768469400 01 00 14 73 69 70 3a 66".into(), "0100147369703a66"),
    ] {
        let run = monp(&["decode", "--json"], &text);
        assert_eq!(run.json(), monp(&["decode", "--json"], octets).json(), "{text}: {}", run.err);
    }
}

#[test]
fn a_line_that_lost_its_message_is_known_by_its_words() {
    for left in ["1100147369 len=5", "0100 len=2", "len=0", "len=Ai", "02278b", "AieLAycQAGlo", ""]
    {
        let good = format!("09:30:00.250 rx {PROBE} len=8\n");
        let cut = format!("09:30:01.250 rx {left}\n");
        for (text, line) in [(format!("{good}{cut}"), 2), (format!("{cut}{good}"), 1)] {
            let (status, found, err) = read(&format!("{text}09:30:02.250 rx 12 packets\n"));
            assert_eq!((status, found.len()), (1, 1), "{text}: {err}");
            assert!(err.contains(&format!("no message could be read at line {line},")), "{err}");
        }
    }
}

#[test]
fn a_decimal_list_in_a_log_is_no_damaged_hex() {
    let message = probe("SIP:FIRE@example.org");
    let (status, found, err) = read(&format!("09:30:00 rx {message:?}"));
    assert_eq!((status, hex(&found[0])), (0, message), "{err}");
}

#[test]
fn a_text_column_after_one_space_is_not_hex() {
    let text = "000000 01 00 07 61 61 61 61 61 ...aaaaa\n000008 61 62 ab\n";
    assert_eq!(read(text).1, ["01000761616161616162"]);
}

#[test]
fn a_stream_is_split_where_each_datagram_ends() {
    let [full, short, reply] = [13, 2, 29].map(|length| probe(&"a".repeat(length)));
    let text = [
        dump(&full, 0, ""),
        dump(&short, 16, ""),
        dump(&reply, 0, "    "),
        dump(&full, 21, ""),
        dump(&reply, 32, "    "),
        dump(&reply, 64, "    "),
    ];
    let (status, found, err) = read(&text.concat());
    let found: Vec<_> = found.iter().map(|digits| hex(digits)).collect();
    assert_eq!(
        (status, found),
        (0, [&full, &short, &reply, &full, &reply, &reply].map(Vec::clone).into()),
        "{err}"
    );
}

#[test]
fn dumps_of_whole_frames_give_their_datagrams_alone() {
    let to_a_group = [hex("01005e7c0001 020000000001 0800"), packet(&"g".repeat(90))].concat();
    let arp = hex(
        "ffffffffffff 020000000001 0806 0001 0800 0604 0001 020000000001 c0000201 000000000000 c0000202",
    );
    let text = [to_a_group, arp, ipv4(UDP, &udp(53, b"query")), packet("b")]
        .map(|it| dump(&it, 0, "") + "\n");
    let run = monp(&["decode", "--json"], text.concat());
    run.assert_complaint(0, "took the octets at lines 1, 11, 15, 19 for a whole frame");
    let groups: Vec<_> =
        run.json().iter().map(|it| it["group_id"].as_str().unwrap().len()).collect();
    assert_eq!((groups, &run.json()[0]["dst"]), (vec![90, 1], &"192.0.2.2:8809".into()));
}

#[test]
fn wrapped_hex_is_joined_only_into_a_message() {
    let (status, found, _) = read(&format!("01001c{}\n61\n{PROBE}\n", "61".repeat(27)));
    assert_eq!((status, found.len(), found[0].len()), (0, 2, 62));
    let run = monp(&["decode", "--json"], format!("01001d{}\n61\n{PROBE}\n", "61".repeat(27)));
    run.assert_complaint(1, "the hex that starts at line 1 may be wrapped");
    assert_eq!(run.json().len(), 3);
}
