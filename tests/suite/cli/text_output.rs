use super::monp;

#[test]
fn times_are_dates_and_sdp_is_lines() {
    let hex = "02 1234 01 2710 006968b398 ffffffffff 000167 000b763d300d0a733d1b5b324a 0004e280ae61 000400000006 81 2107aabbccddeeff00";
    insta::assert_snapshot!(monp(&["decode", hex], "").good(), @r#"
    MCPTT GROUP CALL ANNOUNCEMENT (TS 24.379 15.1.3)
       0  02                 message type
       1  12 34              call_id                        4660
       3  01                 call_type                      basic_group_call
       4  27 10              refresh_interval               10000
       6  00 69 68 b3 98     call_start_time                2026-01-15T09:30:00Z
      11  ff ff ff ff ff     last_call_type_change_time     1099511627775 seconds
      16  00 01 67           group_id                       "g"
      19  00 0b 76 3d 30 ..  sdp                            v=0
                                                            s=\x1b[2J
      32  00 04 e2 80 ae 61  originating_user_id            "\u{202e}a"
      38  00 04 00 00 00 06  last_user_to_change_call_type  0x00000006
      44  81                 probe_response                 true
      45  21 07 aa bb cc ..  unknown IE, skipped            0x2107aabbccddeeff00
    "#);
}

#[test]
fn the_last_second_of_9999_is_still_a_date() {
    let shown = |time: u64| {
        monp(&["decode", &format!("04 0007 {time:010x} 000161 000167 000162")], "").good()
    };
    assert!(shown(253_402_300_799).contains("9999-12-31T23:59:59Z"));
    assert!(shown(253_402_300_800).contains("253402300800 seconds"));
}

#[test]
fn an_error_marks_the_faulty_octets_and_stops_no_other_message() {
    let run = monp(&["decode"], "0b000709000161000162\n16\nff01\n0b0007\n81000161\n0100016121");
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    insta::assert_snapshot!(run.text(), @r#"
    MCPTT PRIVATE CALL REJECT (TS 24.379 15.1.8)
       0  0b                 message type
       1  00 07              call_id  7
       3  09                 reason
          ^^
       4  00 01 61 00 01 62  not read
    error: PRIVATE CALL REJECT: reason at offset 3: the value 9 is reserved

    unknown MCVideo message
       0  16                 carrier
       1                     message type
          ^^
    error: at offset 1: the input is cut off: 1 octet needed, 0 present

    unknown message
       0  ff                 message type
          ^^
       1  01                 not read
    error: at offset 0: message type 0xff is not known here

    MCPTT PRIVATE CALL REJECT (TS 24.379 15.1.8)
       0  0b                 message type
       1  00 07              call_id  7
       3                     reason
          ^^
    error: PRIVATE CALL REJECT: reason at offset 3: the input is cut off: 1 octet needed, 0 present

    MCVideo GROUP CALL PROBE (TS 24.281 17.1.2), bare
       0  81                 message type
       1  00 01 61           group_id  "a"

    MCPTT GROUP CALL PROBE (TS 24.379 15.1.2)
       0  01                 message type
       1  00 01 61           group_id  "a"
       4  21                 unknown IE
          ^^
    error: GROUP CALL PROBE at offset 4: the input is cut off: 1 octet needed, 0 present
    "#);
}

#[test]
fn lenient_shows_a_warning_and_succeeds() {
    insta::assert_snapshot!(monp(&["decode", "--lenient", "1100016700016100016f780000c1"], "").good(), @r#"
    MCPTT GROUP EMERGENCY ALERT (TS 24.379 15.1.16)
       0  11                 message type
       1  00 01 67           group_id             "g"
       4  00 01 61           originating_user_id  "a"
       7  00 01 6f           organization_name    "o"
      10  78 00 00           user_location
          ^^^^^^^^
      13  c1                 not read
    warning: GROUP EMERGENCY ALERT: user_location at offset 10: the value is 0 octets long, but must be at least 1
    "#);
}
