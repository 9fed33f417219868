use serde_json::json;

use super::monp;

const PROBE: &str = r#"{"service":"mcptt","type":"group_call_probe","group_id":"sip:a"}"#;
const LONG_PROBE: &str =
    r#"{"service":"mcptt","type":"group_call_probe","group_id":"sip:fire@example.org"}"#;

const DUMPS: &[&str] = &[
    // xxd
    "00000000: 0100 1473 6970 3a66 6972 6540 6578 616d  ...sip:fire@exam\n\
     00000010: 706c 652e 6f72 67                        ple.org\n",
    // hexdump -C
    "00000000  01 00 14 73 69 70 3a 66  69 72 65 40 65 78 61 6d  |...sip:fire@exam|\n\
     00000010  70 6c 65 2e 6f 72 67                              |ple.org|\n\
     00000017\n",
    // Wireshark's "Copy as Hex + ASCII Dump", its "Hex Dump", and tshark -x
    "0000   01 00 14 73 69 70 3a 66 69 72 65 40 65 78 61 6d   ...sip:fire@exam\n\
     0010   70 6c 65 2e 6f 72 67                              ple.org\n",
    "0000   01 00 14 73 69 70 3a 66 69 72 65 40 65 78 61 6d\n0010   70 6c 65 2e 6f 72 67\n",
    "0000  01 00 14 73 69 70 3a 66 69 72 65 40 65 78 61 6d   ...sip:fire@exam\n\
     0010  70 6c 65 2e 6f 72 67                              ple.org\n",
    // tcpdump -X
    "\t0x0000:  0100 1473 6970 3a66 6972 6540 6578 616d  ...sip:fire@exam\n\
     \t0x0010:  706c 652e 6f72 67                        ple.org\n",
];

#[track_caller]
fn assert_reads(text: impl AsRef<[u8]>, messages: &[&str]) {
    let run = monp(&["decode", "--json"], &text);
    let lines = run.good();
    let input = String::from_utf8_lossy(text.as_ref());
    assert_eq!(lines.lines().collect::<Vec<_>>(), messages, "{input}");
}

#[test]
fn reads_every_separator_prefix_and_literal() {
    for text in [
        "0100057369703a61",
        "0100057369703A61  # a probe",
        "01 00 05 73 69 70 3a 61",
        "0100 0573 6970 3a61",
        "01:00:05:73:69:70:3a:61",
        "01-00-05-73-69-70-3A-61",
        "01,00,05,73,69,70,3a,61",
        "0x0100057369703a61",
        "0x01, 0x0, 0X05, 0x73, 0x69, 0x70, 0x3a, 0x61,",
        r"\x01\x00\x05\x73\x69\x70\x3a\x61",
        r#""\x01\x00\x05\x73\x69\x70\x3a\x61""#,
        r"b'\x01\x00\x05sip:a'",
        r#"let wire = b"\x01\x00\x05sip:a";"#,
        r#"char wire[] = "\001\000\005" "sip:a";"#,
        "bytes.fromhex('01 00 05 73 69 70 3a 61')",
        "[1, 0, 5, 115, 105, 112, 58, 97]",
        "[01, 00, 05, 73, 69, 70, 3a, 61]",
        "const WIRE: [u8; 8] = [0x01u8, 0x00, 0x05, 0x73, 0x69, 0x70, 0x3a, 0x61];",
        "vec![\n    0x01, // type\n    0x00, 0x05, 0x73, 0x69, 0x70, 0x3a, 0x61,\n]",
        "/* Frame 1 */\nstatic const unsigned char pkt1[8] = {\n0x01, 0x00, 0x05, 0x73, /* ...s */\n\
         0x69, 0x70, 0x3a, 0x61 /* ip:a */\n};",
        "unsigned char m[] = {\n  0x01, 0x00, 0x05, 0x73, 0x69, 0x70, 0x3a, 0x61\n};\nunsigned int m_len = 8;",
    ] {
        assert_reads(format!("# comment\n\n{text}\n{text}"), &[PROBE, PROBE]);
        assert_eq!(monp(&["decode", "--json", text], "").good().trim(), PROBE, "{text}");
    }
}

#[test]
fn reads_each_dump_block_as_one_message() {
    for dump in DUMPS {
        assert_reads(
            format!("{dump}{dump}\n{dump}0100057369703a61"),
            &[LONG_PROBE, LONG_PROBE, LONG_PROBE, PROBE],
        );
    }
}

#[test]
fn a_text_column_that_looks_like_hex_is_not_read() {
    let probe = r#"{"service":"mcptt","type":"group_call_probe","group_id":"0123456789abcdef"}"#;
    let dump = "0000   01 00 10 30 31 32 33 34 35 36 37 38 39 61 62 63   ...0123456789abc\n\
                0010   64 65 66                                          def\n";
    assert_reads(dump, &[probe]);
}

#[test]
fn a_star_repeats_the_row_above() {
    let dump = "00000000  01 00 3e 61 61 61 61 61  61 61 61 61 61 61 61 61  |..>aaaaaaaaaaaaa|\n\
                00000010  61 61 61 61 61 61 61 61  61 61 61 61 61 61 61 61  |aaaaaaaaaaaaaaaa|\n\
                *\n\
                00000040  61                                                |a|\n\
                00000041\n";
    assert_eq!(monp(&["decode", "--json"], dump).json()[0]["group_id"], json!("a".repeat(62)));
}

#[test]
fn reads_every_encoding_and_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("\u{feff}# Préfecture 🚒\n{}0100057369703a61\n", DUMPS[1])
            .replace('\n', ending);
        let utf16 =
            |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for octets in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
        {
            assert_reads(octets, &[LONG_PROBE, PROBE]);
        }
    }
}

#[test]
fn several_arguments_are_one_message() {
    assert_eq!(monp(&["decode", "--json", "01", "0005", "7369703a61"], "").good().trim(), PROBE);
}

#[test]
fn what_cannot_be_read_names_its_line_and_loses_no_other() {
    for (text, why) in [
        ("01000", "line 2: `01000` has an odd number of hex digits"),
        ("01 0g", "line 2: `g` in `0g` is not a hex digit"),
        ("[1, 0, 256]", "line 2: `256` is not an octet"),
        ("{1, 010, 2}", "line 2: `010` is not an octet"),
        ("[1, 0,\n", "line 2: the literal is not closed"),
        (r"b'\x01\q'", r"line 2: `\q` is not an escape"),
        ("0000  01 00\n0010  05", "line 3: the offset is 10, but the rows before it end at 2"),
        ("0000000 0001 7305", "line 2: these groups may have their octets swapped"),
        (PROBE, "line 2: this is JSON, which `monp encode` turns into hex"),
    ] {
        let run =
            monp(&["decode", "--json"], format!("0100057369703a61\n{text}\n0100057369703a61"));
        run.assert_complaint(2, why);
        assert_eq!(run.text(), format!("{PROBE}\n{PROBE}\n"), "{text}");
    }
}

#[test]
fn binary_input_needs_raw() {
    monp(&["decode"], b"\x01\x00\x05sip:a").assert_complaint(2, "Use `decode --raw`");
    assert_eq!(monp(&["decode", "--json", "--raw"], b"\x01\x00\x05sip:a").good().trim(), PROBE);
    assert_eq!(monp(&["encode", "--raw"], PROBE).out, b"\x01\x00\x05sip:a");
}

#[test]
fn a_message_of_the_other_kind_gets_a_hint() {
    monp(&["decode", "03 01 78 0002 01 61"], "").assert_complaint(1, "--mcdata reads it so");
    monp(&["decode", "--mcdata", "01000161"], "").assert_complaint(1, "leave out --mcdata");
}
