//! Errors name the message, the field, the offset and the numbers; and they leave the output alone.

use monp_mcptt::*;
use monp_tests::hex;

use crate::derive::refused;

fn complaint(digits: &str) -> String {
    McpttMessage::decode(&hex(digits)).unwrap_err().to_string()
}

#[test]
fn decoding_errors_say_what_to_fix() {
    assert_eq!(complaint(""), "at offset 0: the input is cut off: 1 octet needed, 0 present");
    assert_eq!(complaint("7f"), "at offset 0: message type 0x7f is not known here");
    assert_eq!(
        complaint("01 0005 61"),
        "GROUP CALL PROBE: group_id at offset 1: the input is cut off: 5 octets needed, 1 present"
    );
    assert_eq!(
        complaint("01 0000"),
        "GROUP CALL PROBE: group_id at offset 1: the value is 0 octets long, but must be at least 1"
    );
    assert_eq!(
        complaint("01 0001 61 2105"),
        "GROUP CALL PROBE at offset 4: the input is cut off: 5 octets needed, 0 present"
    );
    assert_eq!(
        complaint("0b 0007 09"),
        "PRIVATE CALL REJECT: reason at offset 3: the value 9 is reserved"
    );
}

#[test]
fn a_struct_expects_its_own_type_octet() {
    let error = GroupCallProbe::decode(&hex("02 0001 61")).unwrap_err();
    assert_eq!((error.kind, error.offset), (DecodeErrorKind::UnknownMessageType { value: 2 }, 0));
}

#[test]
fn the_longest_value_encodes_and_one_more_octet_does_not() {
    let probe = |length| GroupCallProbe { group_id: vec![b'a'; length].into() };
    let octets = probe(65_535).to_bytes().unwrap();
    assert_eq!(octets[..4], hex("01 ffff 61"));
    assert_eq!(GroupCallProbe::decode(&octets).unwrap(), probe(65_535));
    assert_eq!(
        refused(&probe(65_536)),
        "GROUP CALL PROBE: group_id: the value is 65536 octets long, but must be at most 65535"
    );
    assert_eq!(
        refused(&probe(0)),
        "GROUP CALL PROBE: group_id: the value is 0 octets long, but must be at least 1"
    );
}

#[test]
fn a_time_has_40_bits() {
    let end = |seconds| GroupCallEmergencyEnd {
        call_id: CallId(7),
        last_call_type_change_time: LastCallTypeChangeTime(seconds),
        last_user_to_change_call_type: "a".into(),
        group_id: "g".into(),
        originating_user_id: "b".into(),
    };
    assert_eq!(end((1 << 40) - 1).to_bytes().unwrap()[3..8], [0xff; 5]);
    assert_eq!(
        refused(&end(1 << 40)),
        "GROUP CALL EMERGENCY END: last_call_type_change_time: \
         the value 1099511627776 is out of range: the largest is 1099511627775"
    );
}

#[test]
fn a_small_buffer_is_an_error() {
    let error = GroupCallProbe { group_id: "g".into() }.encode_to_slice(&mut [0; 3]).unwrap_err();
    assert_eq!(error.to_string(), "the buffer is too small: 4 octets needed, 3 available");
}

#[test]
fn a_dissection_shows_every_octet_up_to_and_after_a_fault() {
    insta::assert_snapshot!(GroupEmergencyAlert::dissect(&hex("11 000167 000161 00016f 780001aa 780000 c1 2109 0102030405060708")), @r#"
    GROUP EMERGENCY ALERT (TS 24.379 15.1.16)
       0  11                       message type
       1  00 01 67                 group_id                 LV-E   "g"
       4  00 01 61                 originating_user_id      LV-E   "a"
       7  00 01 6f                 organization_name        LV-E   "o"
      10  78 00 01 aa              user_location            TLV-E  0xaa
      14  78 00 00                 user_location again, skipped
      17  c1                       unknown IE, skipped
      18  21 09 01 02 03 04 05 06  not read
          07 08
    error: GROUP EMERGENCY ALERT at offset 18: the input is cut off: 9 octets needed, 8 present
    "#);
}
