//! The scenarios reach every row that the source of the machines names.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use monp_call::__private::clause_in;
use monp_call::{Call, Command, Kind, Negotiator, Output, Reason, Sdp, Service, Step, Trace};
use monp_lab::{Entry, Team};
use monp_tests::repository;

use super::lossless::{fire, play, team_with};
use super::scenarios::scenarios;

/// No scenario lets an MCData alert go unheard.
const UNHEARD_ALERT: &str = "0s alice alert fire --service mcdata\n1s away alice";

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Whether a text is a clause, such as `11.2.3.4.6A`, or a reading, such as `R8`.
fn is_clause(text: &str) -> bool {
    let is_number = |part: &str| part.parse::<u8>().is_ok();
    match text.strip_prefix(['R', 'V', 'D']) {
        Some(reading) => is_number(reading),
        None => {
            text.contains('.')
                && text.trim_end_matches(char::is_uppercase).split('.').all(is_number)
        }
    }
}

/// The services in which a row must be reached. One that MCVideo shares with MCPTT is the same code.
fn services_of(clause: &str, source: &Path) -> &'static [Service] {
    if source.parent().unwrap().ends_with("short_data") {
        &[Service::Mcdata]
    } else if source.ends_with("video_push.rs") || clause.starts_with('V') {
        &[Service::Mcvideo]
    } else if source.ends_with("emergency_alert.rs") {
        &[Service::Mcptt, Service::Mcdata]
    } else {
        &[Service::Mcptt]
    }
}

pub fn row_name(service: Service, clause: &str, letter: Option<char>) -> String {
    let letter = letter.map(|letter| format!(" {letter}")).unwrap_or_default();
    format!("{} {clause}{letter}", service.name())
}

/// A machine names each row in a string: its clause, and perhaps a letter.
pub fn rows_in_the_machines() -> BTreeSet<String> {
    let mut rows = BTreeSet::new();
    let folders = ["monp-call/src/machines", "monp-call/src/client", "monp-floor/src/participant"];
    for source in folders.into_iter().flat_map(|folder| sources(&repository(folder))) {
        for text in fs::read_to_string(&source).unwrap().split('"') {
            let (clause, letter) = text.split_once(' ').unwrap_or((text, ""));
            if is_clause(clause) && letter.len() <= 1 {
                for &service in services_of(clause, &source) {
                    rows.insert(row_name(
                        service,
                        &clause_in(service, clause),
                        letter.chars().next(),
                    ));
                }
            }
        }
    }
    rows
}

fn steps_of(team: &Team) -> Vec<Step> {
    let records = team.simulate(0).trace(Trace::Rows);
    let steps = records.filter_map(|record| match record.unwrap().entry {
        Entry::State(step) => Some(step),
        _ => None,
    });
    steps.collect()
}

/// Every user of a team file gives answers that can be used, so this one is injected.
fn steps_of_a_useless_answer() -> Vec<Step> {
    let accept = serde_json::json!({
        "service": "mcptt",
        "type": "private_call_accept",
        "call_id": 7,
        "caller": "sip:alice@example.org",
        "callee": "sip:bob@example.org",
        "sdp_answer": "v=0\r\no=- 1 1 IN IP4 192.0.2.20\r\ns=-\r\nc=IN IP4 192.0.2.20\r\nt=0 0\r\nm=audio 0 RTP/AVP 99\r\n",
    });
    let script = format!("0s away bob\n0s alice call bob\n10ms inject alice {accept}");
    steps_of(&format!("settings.call_id = 7\n{}", super::team_file(&script)).parse().unwrap())
}

/// A team file has no negotiator, so this drives a client itself.
fn steps_of_a_refused_sdp() -> Vec<Step> {
    struct RefusesAll;
    impl Negotiator for RefusesAll {
        fn judge(&mut self, _: &Call, _: Kind, _: &Sdp<'_>) -> Result<(), Reason> {
            Err(Reason::MediaFailure)
        }
    }
    let mut team = team_with(|_| ());
    team.clients[0].set_negotiator(RefusesAll);
    play(&mut team, 1, Command::call(fire()));
    team.run_for(Duration::from_secs(15));

    let now = team.time();
    let announcement = &team.capture.last().unwrap().payload;
    let client = &mut team.clients[0];
    client.set_trace(Trace::Rows);
    client.command(now, Command::call(fire())).unwrap();
    client.receive(now, announcement).unwrap();
    let steps = std::iter::from_fn(|| client.poll()).filter_map(|output| match output {
        Output::Step(step) => Some(step),
        _ => None,
    });
    steps.collect()
}

#[test]
fn every_row_is_reached() {
    let mut steps = steps_of(&super::team(UNHEARD_ALERT));
    steps.extend(steps_of_a_useless_answer());
    steps.extend(steps_of_a_refused_sdp());
    steps.extend(crate::floor::simulation::corners().flat_map(|team| steps_of(&team)));
    for path in ["mcptt", "mcvideo", "mcdata", "floor"].into_iter().flat_map(scenarios) {
        steps.extend(steps_of(&Team::read(fs::File::open(path).unwrap()).unwrap()));
    }
    let reached: BTreeSet<_> =
        steps.iter().map(|step| row_name(step.service, &step.clause, step.row)).collect();

    let rows = rows_in_the_machines();
    let missed: Vec<_> = rows.difference(&reached).collect();
    assert_eq!(missed, [""; 0]);

    // The search itself must miss nothing. MCVideo takes MCPTT's rows under its own clauses.
    let not_found: Vec<_> =
        reached.difference(&rows).filter(|row| !row.starts_with("mcvideo")).collect();
    assert_eq!(not_found, [""; 0]);
}
