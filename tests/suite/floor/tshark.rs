//! Wireshark's own RTCP dissector reads our packets, and finds the fields that we wrote.

use std::fs;
use std::process::Command;

use monp_floor::{Encode, FloorMessage};
use monp_tests::hex;
use serde_json::Value;

use super::vectors;
use crate::capture::octets::{RAW, pcap};

/// Wireshark's name for a field, and the places of our JSON that have its values, in the order of the wire.
const FIELDS: [(&str, &[&str]); 15] = [
    ("priority", &["floor_priority"]),
    ("duration", &["duration"]),
    ("rtcp.mcptt.granted_partys_id", &["granted_party"]),
    ("perm_to_req_floor", &["permission_to_request"]),
    ("user_id", &["user_id", "granted_users/*"]),
    ("queue_size", &["queue/#"]),
    ("msg_seq_num", &["sequence_number"]),
    ("rtcp.mcptt.queued_user_id", &["queued_user_id", "queue/*/user_id"]),
    ("queue_pos_inf", &["queue_info/position", "queue/*/position"]),
    ("queue_pri_lev", &["queue_info/priority", "queue/*/priority"]),
    ("rtcp", &["granted_ssrc", "queued_ssrc", "queue/*/ssrc"]),
    ("msg_type", &["message_type"]),
    ("rtcp.mcptt.rej_phrase", &["reject_cause/phrase"]),
    ("rtcp.mcptt.func_alias", &["functional_alias", "functional_aliases/*"]),
    ("rtcp.mcptt.participant_type", &["track_info/participant_type"]),
];

/// The values at a path, in which `*` is each item of a list and `#` is their number.
fn values_at(json: &Value, path: &[&str]) -> Vec<String> {
    let items = || json.as_array().into_iter().flatten();
    match (path, json) {
        (_, Value::Null) => Vec::new(),
        (["#"], _) => vec![items().count().to_string()],
        (["*", rest @ ..], _) => items().flat_map(|item| values_at(item, rest)).collect(),
        ([key, rest @ ..], _) => values_at(&json[key], rest),
        ([], Value::String(text)) => vec![text.clone()],
        ([], Value::Bool(flag)) => vec![u8::from(*flag).to_string()],
        ([], number) => vec![number.to_string()],
    }
}

/// Wireshark 4.0 misreads these lists, and a participant type whose length is a multiple of four.
fn without_what_wireshark_misreads(mut json: Value) -> Value {
    let fields = json.as_object_mut().unwrap();
    for key in ["service", "granted_ssrcs", "locations", "location"] {
        fields.remove(key);
    }
    let participant_type =
        fields.get("track_info").and_then(|info| info["participant_type"].as_str());
    if participant_type.is_some_and(|text| text.len() % 4 == 0) {
        fields.remove("track_info");
    }
    json
}

fn in_udp(payload: &[u8]) -> Vec<u8> {
    let (ip, udp) = (28 + payload.len(), 8 + payload.len());
    let headers =
        format!("4500{ip:04x} 00000000 ff110000 c0000201 e9fc0001 c002c002 {udp:04x}0000");
    [&hex(&headers), payload].concat()
}

#[test]
#[ignore = "needs tshark"]
fn wireshark_finds_our_fields() {
    let all: Vec<_> =
        vectors().into_iter().map(|(_, json)| without_what_wireshark_misreads(json)).collect();
    let message = |json: &Value| serde_json::from_value::<FloorMessage>(json.clone()).unwrap();
    let packets: Vec<_> =
        all.iter().map(|json| in_udp(&message(json).to_bytes().unwrap())).collect();
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("floor.pcap");
    fs::write(&capture, pcap(RAW, &packets)).unwrap();

    let mut tshark = Command::new("tshark");
    tshark.arg("-r").arg(capture).args(["-d", "udp.port==49154,rtcp", "-T", "fields"]);
    tshark.args([
        "-e",
        "rtcp.app.subtype",
        "-e",
        "rtcp.ssrc.identifier",
        "-e",
        "rtcp.length_check",
    ]);
    for (name, _) in FIELDS {
        let prefix = if name.starts_with("rtcp.") { "" } else { "rtcp.app_data.mcptt." };
        tshark.arg("-e").arg(format!("{prefix}{name}"));
    }
    let run = tshark.output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let lines = String::from_utf8(run.stdout).unwrap();
    assert_eq!(lines.lines().count(), all.len());

    for (line, json) in lines.lines().zip(&all) {
        let message = message(json);
        let subtype = message.table().code + if json["ack_required"] == true { 16 } else { 0 };
        let mut expected =
            vec![subtype.to_string(), format!("{:#010x}", message.ssrc()), "1".into()];
        for (_, paths) in FIELDS {
            let values =
                paths.iter().flat_map(|path| values_at(json, &Vec::from_iter(path.split('/'))));
            expected.push(Vec::from_iter(values).join(","));
        }
        assert_eq!(line.replace("True", "1"), expected.join("\t"), "{json}");
    }
}
