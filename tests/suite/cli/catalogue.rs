use monp_net::Service;
use monp_tests::vectors;

use super::monp;
use crate::sets::{all_tables, is_carrier};

#[test]
fn every_example_encodes_and_decodes_to_itself() {
    for (service, table) in all_tables() {
        let example = monp(&["example", service.name(), table.type_name], "").good();
        let decoded = monp(&["decode", "--json"], monp(&["encode"], &example).good()).good();
        assert!(decoded == example || is_carrier(table), "{example}{decoded}");
    }
}

#[test]
fn mcvideo_examples_are_the_conformance_defaults() {
    let mut defaults = vectors("conformance");
    defaults.dedup_by_key(|vector| vector.json["type"].clone());
    assert_eq!(defaults.len(), 22);
    // The vectors' SDPs lack lines that the standard demands. `every_example_conforms` holds the examples'.
    let without_sdp = |mut message: serde_json::Value| {
        message.as_object_mut().unwrap().retain(|key, _| !key.starts_with("sdp"));
        message
    };
    for vector in defaults {
        let example = monp(&["example", "mcvideo", vector.json["type"].as_str().unwrap()], "");
        assert_eq!(without_sdp(example.json().remove(0)), without_sdp(vector.json));
    }
}

#[test]
fn describe_lists_messages_and_prints_a_table() {
    assert_eq!(monp(&["describe"], "").good().lines().count(), all_tables().count() + 13);
    assert_eq!(
        monp(&["describe", "MCPTT"], "").good().lines().count(),
        Service::Mcptt.tables().len()
    );
    insta::assert_snapshot!(monp(&["describe", "mcvideo", "GROUP REMOTE VIDEO-PUSH REQUEST"], "").good(), @"
    MCVideo GROUP REMOTE VIDEO PUSH REQUEST (TS 24.281 17.1.21), type 94
    Asks a user's device to push video to a group.

    IEI  field              presence  format  length  information element
         call_id            M         V       2       Call identifier
         requester          M         LV-E    3-x     MCVideo remote push requester
         originator         M         LV-E    3-x     MCVideo remote push call originator
         recipient          M         LV-E    3-x     MCVideo remote push call recipient
    79   video_information  O         TLV-E   3-x     Video Information

    video_information has source_type, source_id.

    video_information.source_type:
       0  user_id
       1  group_id
    ");
}

#[test]
fn an_unknown_name_lists_the_known_ones() {
    monp(&["describe", "ptt"], "")
        .assert_complaint(2, "unknown service `ptt`; the services are mcptt, mcvideo");
    monp(&["example", "mcptt", "probe"], "")
        .assert_complaint(2, "MCPTT has no type `probe`; its types are group_call_probe, ");
}
