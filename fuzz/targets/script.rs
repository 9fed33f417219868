//! The lines of a script, as a simulation and as a test of a radio in another lab.

#![no_main]

use std::time::{Duration, UNIX_EPOCH};

use monp_lab::capture::Packet;
use monp_lab::{Cue, Record, Team};

const MEMBERS: &str = r#"
groups.fire = { id = "sip:fire@example.org", address = "233.252.0.1" }
users.alice = { id = "sip:alice@example.org", address = "192.0.2.10" }
users.bob = { id = "sip:bob@example.org", address = "192.0.2.20" }
users.radio = { id = "sip:radio@example.org", address = "192.0.2.30" }
"#;

const LAB: &str = r#"users.radio = { id = "sip:r@lab", address = "192.0.2.99" }"#;

libfuzzer_sys::fuzz_target!(|script: &str| {
    let file = format!("until = '5s'\n{MEMBERS}script = '''\n{script}\n'''");
    let team = match Team::read_for_lab(file.as_bytes(), &LAB.parse().expect("a team")) {
        Ok(team) => team,
        Err(error) => return assert!(!error.text.contains(char::is_control)),
    };
    let records: Vec<_> = team.simulate(0).take(300).map_while(Result::ok).collect();
    assert!(records.is_sorted_by_key(|record| record.at));
    for unmet in records.iter().filter_map(Record::unmet) {
        assert!(!unmet.to_string().contains(char::is_control));
    }

    // This radio sends back whatever it is sent.
    let Ok(mut test) = team.test("radio", UNIX_EPOCH, 0) else { return };
    let mut now = Duration::ZERO;
    for _ in 0..300 {
        match (test.poll(now), test.next_due()) {
            (Some(Cue::Send(packet)), _) => {
                test.hear(now, Packet::new(Default::default(), packet.payload))
            }
            (Some(_), _) => {}
            (None, Some(due)) => now = due,
            (None, None) => break,
        }
    }
    let is_over = test.is_over();
    assert!(is_over || !test.finish().is_pass());
});
