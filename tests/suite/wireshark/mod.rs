//! The plugin against the Rust decoder. These need tshark, so `.ci/run` runs them.

mod generated;
mod own_table;
mod tshark;

use monp_core::{Decode, Dissection, Role};
use monp_net::Datagram;
use monp_net::mcdata::McdataMessage;
use monp_tests::{all_vectors, hex};
use serde_json::{Value, json};

use crate::capture::octets::{UDP, ipv4, udp};
use crate::cli::monp;
use tshark::{Frame, dissect};

fn plugin() -> String {
    monp(&["wireshark"], "").good()
}

fn datagram(payload: &[u8]) -> Vec<u8> {
    ipv4(UDP, &udp(8809, payload))
}

fn sip_message(subtype: &str, body: &[u8]) -> Vec<u8> {
    let head = format!(
        "MESSAGE sip:bob@example.org SIP/2.0\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\n\
         Content-Type: application/vnd.3gpp.mcdata-{subtype}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    ipv4(UDP, &udp(5060, &[head.as_bytes(), body].concat()))
}

/// Each vector; and each short one cut at, and changed in, every octet.
fn cases() -> Vec<Vec<u8>> {
    let mut cases = Vec::new();
    for octets in all_vectors().iter().map(|vector| hex(&vector.hex)) {
        for at in (0..octets.len()).filter(|_| octets.len() < 64) {
            cases.extend((at > 0).then(|| octets[..at].to_vec()));
            for change in [0, octets[at].wrapping_add(1), octets[at] ^ 0x80] {
                cases.push([&octets[..at], &[change], &octets[at + 1..]].concat());
            }
        }
        cases.push(octets);
    }
    cases.sort();
    cases.dedup();
    cases
}

/// Asserts that the plugin finds the same IEs in the same octets, and the same fault.
fn assert_same_layout(frame: &Frame, dissection: &Dissection<'_>) {
    let expected = dissection.elements.iter().filter_map(|element| match element.role {
        Role::Ie(row) => Some((row.field, element.range.clone())),
        role => role.is_skipped().then(|| ("skipped", element.range.clone())),
    });
    assert_eq!(frame.ies(), expected.collect::<Vec<_>>(), "{dissection}");
    assert_eq!(frame.value("type"), dissection.table.map(|table| table.type_name), "{dissection}");

    let fault = dissection.fault.as_ref();
    assert_eq!(
        (frame.value("error.kind"), frame.value("error.field"), frame.value("error.offset")),
        (
            fault.map(|fault| fault.kind.name()),
            fault.and_then(|fault| fault.field),
            fault.map(|fault| fault.offset.to_string()).as_deref()
        ),
        "{dissection}"
    );
    assert_eq!(frame.value("error").is_some(), fault.is_some(), "no expert info for {dissection}");
}

/// The values of a message's JSON, by their filter names.
fn flatten(name: &str, json: &Value, values: &mut Vec<(String, String)>) {
    match json {
        Value::Array(items) => items.iter().for_each(|item| flatten(name, item, values)),
        Value::Object(object) => match object.get("hex") {
            Some(digits) => values.push((name.into(), format!("0x{}", digits.as_str().unwrap()))),
            None => object.iter().for_each(|(key, value)| {
                flatten(format!("{name}.{key}").trim_start_matches('.'), value, values)
            }),
        },
        Value::Bool(is_set) => values.extend(is_set.then(|| (name.into(), "1".into()))),
        // tshark's XML has line ends inside attributes, where they read as spaces.
        Value::String(text) => {
            values.push((name.into(), text.replace("\r\n", " ").replace(['\r', '\n', '\t'], " ")))
        }
        other => values.push((name.into(), other.to_string())),
    }
}

fn assert_same(frame: &Frame, dissection: &Dissection<'_>, decoded: Option<Value>) {
    assert_same_layout(frame, dissection);
    let Some(decoded) = decoded else { return };
    let mut expected = Vec::new();
    flatten("", &decoded, &mut expected);
    expected.sort();
    assert_eq!(frame.values(), expected, "{dissection}");
    assert!(frame.info.contains(dissection.table.unwrap().name), "{}", frame.info);
}

#[test]
#[ignore = "needs tshark"]
fn datagrams_agree_with_the_rust_decoder() {
    let cases = cases();
    let frames = dissect(&plugin(), cases.iter().map(|case| datagram(case)), &[]);
    assert_eq!(frames.len(), cases.len());
    for (frame, case) in frames.iter().zip(&cases) {
        assert_same(
            frame,
            &crate::sets::dissect_datagram(case),
            monp_lab::__private::to_json(case),
        );
    }
}

#[test]
#[ignore = "needs tshark"]
fn bare_mcdata_is_found_by_its_media_types() {
    let body =
        |vector: &monp_tests::Vector| match vector.flags.iter().any(|flag| flag == "--mcdata") {
            true => Some(hex(&vector.hex)),
            false => vector.hex.strip_prefix("15").map(hex),
        };
    let bodies: Vec<_> = all_vectors().iter().filter_map(body).collect();
    for subtype in ["signalling", "payload"] {
        let frames = dissect(&plugin(), bodies.iter().map(|body| sip_message(subtype, body)), &[]);
        assert!(frames.len() == bodies.len() && frames.len() > 32);
        for (frame, body) in frames.iter().zip(&bodies) {
            let decoded =
                McdataMessage::decode(body).map(|message| Datagram::Mcdata { bare: true, message });
            assert_same(
                frame,
                &McdataMessage::dissect(body),
                decoded.ok().map(|datagram| json!(datagram)),
            );
        }
    }
}

#[test]
#[ignore = "needs tshark"]
fn decode_as_filters_and_sdp_work() {
    let example =
        |name| monp(&["encode", "--raw"], monp(&["example", "mcvideo", name], "").good()).out;
    let packets = ["group_call_probe", "group_call_announcement"]
        .map(|name| ipv4(UDP, &udp(9000, &example(name))));
    let filter = r#"monp.service == "mcvideo" && monp.type == "group_call_announcement"
        && monp.call_id == 4660 && sdp.media.port"#;
    let frames =
        dissect(&plugin(), packets.into_iter(), &["-d", "udp.port==9000,monp", "-Y", filter]);
    let infos: Vec<_> = frames.iter().map(|frame| &frame.info).collect();
    assert_eq!(infos, ["MCVideo GROUP CALL ANNOUNCEMENT, call 4660"]);
}
