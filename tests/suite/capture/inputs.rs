//! The files of `tests/inputs`, and SIP.

use std::fs;

use monp_tests::{hex, repository};
use serde_json::Value;

use crate::cli::monp;

#[test]
fn each_file_gives_its_datagrams_or_says_why_not() {
    let index = fs::read_to_string(repository("tests/inputs/index.jsonl")).unwrap();
    for case in index.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let strings =
            |key: &str| case[key].as_array().into_iter().flatten().map(|it| it.as_str().unwrap());
        let file =
            fs::read(repository("tests/inputs").join(case["file"].as_str().unwrap())).unwrap();
        let run = monp(
            &["decode", "--json"].into_iter().chain(strings("flags")).collect::<Vec<_>>(),
            file,
        );
        let found = monp(&["encode"], &run.out).text();
        let is_read = run.status == 0 && !found.is_empty() && found.lines().eq(strings("hex"));
        let is_refused =
            run.status != 0 && case["says"].as_str().is_some_and(|word| run.err.contains(word));
        assert!(is_read || is_refused, "{case}: status {}, {found} {}", run.status, run.err);
    }
}

#[test]
fn a_file_that_is_not_read_is_named_for_what_it_is() {
    let capture = super::octets::pcap(101, &[super::octets::packet("a")]);
    let with_crlf = [&b"\r\n\r\r\r\n"[..], &super::octets::LITTLE.section()[4..]].concat();
    for (file, words) in [
        (hex("04224d18 6440a7"), "lz4"),
        (String::from_utf8_lossy(&capture).as_bytes().to_vec(), "shell"),
        (with_crlf, "shell"),
        (
            [b"Capturing on 'wlan0'\n", &super::octets::LITTLE.section()[..]].concat(),
            "21 octets come before",
        ),
    ] {
        monp(&["decode"], file).assert_complaint(2, words);
    }
}

fn sip(headers: &str, body: &[u8]) -> Vec<u8> {
    let head =
        format!("MESSAGE sip:bob@example.org SIP/2.0\r\n{headers}\r\nl: {}\r\n\r\n", body.len());
    [head.as_bytes(), body].concat()
}

#[test]
fn a_content_type_may_have_any_legal_form() {
    let body = b"--b;=1\r\nCONTENT-TYPE : Application / VND.3gpp.MCData-Signalling (a; note)\r\n\
        Content-Encoding: identity\r\nContent-Transfer-Encoding: BASE64 (text)\r\n\r\n\
        Cw==\r\n--b;=1--\r\n";
    for header in [
        r#"Content-Type: multipart / mixed ; boundary = "b;=1""#,
        "c\t:\r\n\tMULTIPART\r\n /\tMixed\r\n ;\r\n BOUNDARY\r\n =\r\n \"b;=1\" ",
        r#"content-type:multipart/related;type="a;boundary=c";boundary="\b;=1""#,
    ] {
        let found = monp(&["decode", "--json", "--mcdata"], sip(header, body)).good();
        assert_eq!(monp(&["encode"], found).good(), "0b\n", "{header}");
    }
}

#[test]
fn a_saved_sip_message_gives_the_mcdata_in_its_body() {
    let payload = b"\x03\x01\x78\x00\x04\x01a\r\n";
    let multipart = [
        &b"--b 1\r\nContent-Type: application/resource-lists+xml\r\n\r\n<x/>\r\n"[..],
        b"--b 1\r\ncontent-type: application/vnd.3gpp.mcdata-payload\r\n\r\n",
        payload,
        b"\r\n--b 1\r\nContent-Type: application/vnd.3gpp.mcdata-signalling\r\n",
        b"Content-Transfer-Encoding: base64\r\n\r\nCw==\r\n--b 1--\r\n",
    ];
    let saved = [
        sip("Content-Type: multipart/mixed;\r\n boundary=\"b 1\"", &multipart.concat()),
        sip("c: application/vnd.3gpp.mcdata-payload", payload),
    ]
    .concat();
    for flags in [&["decode", "--json", "--mcdata"][..], &["decode", "--json", "--mcdata", "--raw"]]
    {
        let found = monp(&["encode"], monp(flags, &saved).good()).good();
        assert_eq!(found, "030178000401610d0a\n0b\n030178000401610d0a\n");
        monp(flags, &saved[..saved.len() - 1]).assert_complaint(1, "the SIP body is cut off");
        monp(flags, sip("c: text/plain", b"hi")).assert_complaint(0, "none of the 1 SIP messages");
    }
    monp(&["decode"], &saved).assert_complaint(2, "--mcdata");
}
