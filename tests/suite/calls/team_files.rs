use std::time::Duration;

use monp_lab::{Entry, Team};

use super::{USERS, team, team_file};

#[track_caller]
fn assert_mistake(file: &str, line: usize, words: &str) {
    let error = file.parse::<Team>().unwrap_err();
    assert!(error.line == Some(line) && error.text.contains(words), "{error}");
}

#[test]
fn a_mistake_in_the_script_has_its_line_and_the_nearest_word() {
    for (line, words) in [
        ("1s alice cal fire", "no command `cal`; did you mean `call`?"),
        ("1s alise call fire", "no user `alise`; did you mean `alice`?"),
        ("1s alice call fier", "did you mean `fire`?"),
        ("1s alice call fire --emergancy", "did you mean `--emergency`?"),
        ("1s alice call fire --service video", "`mcvideo`"),
        ("1s alice call fire bob", "`bob` is too much"),
        ("1s alice call", "write `call TARGET"),
        ("1s alice call fire --emergency --imminent-peril", "choose"),
        ("1s alice call fire --confirm --confirm", "twice"),
        ("1s alice call fire --confirm=no", "takes no value"),
        ("1s alice upgrade fire", "--emergency | --imminent-peril"),
        ("1s alice alert fire --location", "write `--location TEXT`"),
        ("1s alice text bob it's late", "a quote is not closed"),
        ("1s alice status fire two", "is a number"),
        ("1s alice", "a command must follow"),
        ("1 alice call fire", "not a duration"),
        ("-1s alice call fire", "not a duration"),
        ("alice call fire", "starts with its time"),
        ("99999999999999999999999999999999999999999min away bob", "at most 30 days"),
        ("1s drop group_call_prob", "did you mean `group_call_probe`?"),
        ("1s drop group_call_probe --count 0", "from 1"),
        ("1s drop group_call_probe --to fire", "no user `fire`"),
        ("1s awya bob", "did you mean `away`?"),
        ("1s inject bob", "inject USER JSON"),
        ("1s inject bob {", "bad JSON"),
        ("1s inject bob {} {}", "only a comment"),
        (r#"1s inject bob {"service":"mcptt","type":"group_call_probe"}"#, "group_id"),
    ] {
        assert_mistake(&team_file(&format!("# first\n\n{line}")), 4, words);
    }
    assert_mistake(
        &format!("script = \"\"\"\n0s away \\\n  bob\\n0s back bob\n0s oops\"\"\"{USERS}"),
        4,
        "oops",
    );
}

#[test]
fn a_mistake_in_a_table_has_its_line() {
    for (line, words) in [
        ("settings.tfg_1 = '1s'", "did you mean `tfg1`?"),
        ("settings.codec = 'mp3'", "`amr-wb`, `opus` or `pcmu`"),
        ("settings.tfg1 = 150", "a duration in quotes"),
        ("settings.tfg1 = '0.5ms'", "from 1ms to 65.535s"),
        ("settings.tfe2 = '10.001s'", "to 10s"),
        ("settings.cfp1 = 0", "from 1 to 255"),
        ("settings.cfp1 = -1", "a whole number"),
        ("settings.call_id = 65536", "to 65535"),
        ("settings.jitter = nan", "from 0 to 1"),
        ("settings.ask_user = 'true'", "true or false"),
        ("settings.organization = ''", "1 to 1,024"),
        ("settings.statuses = { 01 = 'x' }", "no leading zero"),
        ("settings.refuse_offers = 'bussy'", "`busy`"),
        ("settings.until = '1s'", "above the first [table]"),
        ("network.loss = 1.5", "from 0 to 1"),
        ("network.delay = '11min'", "at most 10min"),
        ("network.start = 'noon'", "a time from 1970"),
        ("untill = '1s'", "`until`"),
        ("until = '43201min'", "30 days"),
        ("until = ", "not TOML"),
        ("users.carol = { id = 'c' }", "needs an `address`"),
        ("users.carol = { id = '', address = '192.0.2.3' }", "1 to 1,024"),
        ("users.carol = { id = 'c', address = '192.0.2.10' }", "another user has"),
        ("users.carol = { id = 'c', address = '2001:db8::1' }", "same IP version"),
        ("users.carol = { id = 'c', address = '233.252.0.9' }", "one radio"),
        ("users.carol = { id = 'c', address = '192.0.2.3', groups = ['fir'] }", "`fire`"),
        (
            "users.carol = { id = 'sip:bob@example.org', address = '192.0.2.3' }",
            "same `id` as `bob`",
        ),
        ("users.drop = { id = 'c', address = '192.0.2.3' }", "a word of the script"),
        ("users.\"a\\u001b\" = { id = 'c', address = '192.0.2.3' }", "printable"),
        ("groups.bob = { id = 'g', address = '233.252.0.2' }", "both a group and a user"),
        ("groups.medic = { id = 'g', address = '192.0.2.3' }", "a multicast address"),
    ] {
        assert_mistake(&format!("{USERS}{line}"), 5, words);
    }
}

#[test]
fn limits_are_refused_at_once() {
    let users = (0..=10_000).map(|number| format!("users.u{number} = {{}}\n"));
    assert_mistake(&users.collect::<String>(), 10_001, "at most 10000 users");
    assert_mistake(&team_file(&"0s away bob\n".repeat(200_001)), 200_002, "200,000 lines");
    for (file, words) in [("#".repeat(17 << 20), "16 MiB"), ("[".repeat(1 << 20), "1,000,000")] {
        assert!(file.parse::<Team>().unwrap_err().text.contains(words));
    }
    assert_mistake(&format!("a = {}", "[".repeat(100_000)), 1, "not TOML");
    let flood = format!("0s alice alert fire --location {}", "x".repeat(30_000));
    let flood: Team =
        (team_file(&flood) + "settings.tfe2 = '1ms'\nnetwork.delay = '1min'").parse().unwrap();
    assert!(flood.simulate(0).last().unwrap().unwrap_err().to_string().contains("64 MiB"));
}

#[test]
fn a_file_is_read_as_people_save_it() {
    let file = team_file("0s alice text bob \"grüß dich\" # it's a comment").replace('\n', "\r\n");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{file}").encode_utf16().flat_map(order).collect()
    };
    let expected = file.parse::<Team>().unwrap().run(0).unwrap();
    assert_eq!(expected[0].entry, Entry::Script("text bob grüß dich".into()));
    for octets in
        [format!("\u{feff}{file}").into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
    {
        assert_eq!(Team::read(&octets[..]).unwrap().run(0).unwrap(), expected);
    }
    assert_eq!(Team::read(&b"\n# gr\xfc\xdf"[..]).unwrap_err().line, Some(2));
}

#[test]
fn time_is_in_whole_microseconds_up_to_and_including_the_end() {
    let script = "0.5min away bob\n1.0000019s back bob\n0.25ms away bob\n30.000001s back bob";
    let team: Team = format!("until = '30s'\n{}", team_file(script)).parse().unwrap();
    let times: Vec<_> = team.run(0).unwrap().iter().map(|record| record.at.as_nanos()).collect();
    assert_eq!(times, [250_000, 1_000_001_000, 30_000_000_000]);
    assert_eq!(super::team(script).until(), Duration::from_micros(90_000_001));
}

#[test]
fn drops_and_range_are_judged_when_a_datagram_is_sent() {
    let missed = |script: &str| -> Vec<_> {
        let records = team(&format!("{script}\n0s alice call fire")).run(0).unwrap();
        let sent = records.iter().filter_map(|record| match record.entry {
            Entry::Sent { missed, .. } => Some(missed),
            _ => None,
        });
        sent.take(5).collect()
    };
    assert_eq!(missed("0s drop group_call_probe --count 2"), [1, 1, 0, 0, 0]);
    assert_eq!(missed("0s drop group_call_probe --count=all --to bob"), [1, 1, 1, 1, 0]);
    assert_eq!(missed("0s drop group_call_probe --from bob"), [0; 5]);
    assert_eq!(
        missed("0s away bob\n0s drop group_call_probe --count 2\n0.5ms back bob"),
        [1, 1, 0, 0, 0]
    );
    assert_eq!(missed("40.5ms away alice"), [0, 0, 1, 1, 1]);
}

#[test]
fn a_user_from_an_injected_message_can_be_a_target() {
    let setup = r#"{"service":"mcptt","type":"private_call_setup_request","call_id":1,"commencement_mode":"manual",
        "call_type":"private_call","caller":"sip:zed","callee":"sip:bob@example.org","sdp_offer":"v=0"} # a stranger"#;
    let records =
        team(&format!("0s inject bob {}\n1s bob reject sip:zed", setup.replace('\n', "")))
            .run(0)
            .unwrap();
    assert!(
        records
            .iter()
            .filter_map(|record| record.sent_type())
            .eq(["private_call_ringing", "private_call_reject"])
    );
}
