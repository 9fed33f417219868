//! Good radios on a network that loses nothing get no finding, however their users' commands cross.

use std::fmt::Write;

use monp_capture::Packet;
use monp_lab::{Checker, Finding, Record, Rule, Team};
use monp_tests::Random;

const USERS: [&str; 3] = ["alice", "bob", "carol"];

/// Each script keeps to one list, so that its commands meet.
/// PEER and THIRD are the other two users, and SERVICE is one for the whole script.
const PROCEDURES: [&[&str]; 5] = [
    &[
        "call fire SERVICE",
        "call fire --confirm SERVICE",
        "call fire --emergency SERVICE",
        "accept fire SERVICE",
        "release fire SERVICE",
        "upgrade fire --emergency SERVICE",
        "upgrade fire --imminent-peril SERVICE",
        "downgrade fire SERVICE",
        "downgrade fire SERVICE",
    ],
    &[
        "call PEER SERVICE",
        "call PEER --manual SERVICE",
        "call PEER --emergency",
        "accept PEER SERVICE",
        "reject PEER SERVICE",
        "release PEER SERVICE",
        "upgrade PEER --emergency",
        "downgrade PEER",
    ],
    &[
        "remote-push PEER THIRD",
        "remote-push PEER ME",
        "remote-push PEER fire",
        "pull PEER",
        "push PEER --notify THIRD",
        "push PEER --manual --notify THIRD",
        "accept PEER --service mcvideo",
        "reject PEER --service mcvideo",
        "release PEER --service mcvideo",
        "release fire --broadcast --service mcvideo",
    ],
    &[
        "alert fire SERVICE",
        "cancel-alert fire SERVICE",
        "broadcast fire SERVICE",
        "release fire --broadcast SERVICE",
    ],
    &[
        "text PEER hi --notify both",
        "text fire hi --notify both",
        "text fire hi --notify delivery",
        "reply PEER yes --notify read",
        "read PEER",
        "read fire",
    ],
];

/// The milliseconds between two commands.
const GAPS: [u64; 13] = [0, 0, 1, 3, 20, 40, 100, 500, 1000, 2000, 5000, 12_000, 35_000];

fn random_script(random: &mut Random, gaps: &[u64]) -> String {
    let commands = random.pick(&PROCEDURES);
    let service = random.pick(&["--service mcptt", "--service mcvideo"]);
    let active_users = random.pick(&[2, 3]);
    let mut script = String::new();
    let mut milliseconds = 0;
    let mut last_downgrades = [None; 3];
    for _ in 0..24 {
        milliseconds += random.pick(gaps);
        let me = random.below(active_users);
        let peer = (me + 1 + random.below(active_users - 1)) % active_users;
        let command = random.pick(commands).replace("SERVICE", service);
        // A user who leaves before their second END and rejoins looks just like a radio that sends one.
        let last_downgrade = &mut last_downgrades[me as usize];
        if command.starts_with("downgrade fire") {
            *last_downgrade = Some(milliseconds);
        } else if command.starts_with("release fire")
            && last_downgrade.is_some_and(|then| milliseconds <= then + 1000)
        {
            continue;
        }
        let [me, peer, third] = [me, peer, 3 - me - peer].map(|index| USERS[index as usize]);
        let command = command.replace("ME", me).replace("PEER", peer).replace("THIRD", third);
        writeln!(script, "{milliseconds}ms {me} {command}").unwrap();
    }
    script
}

fn team_file(script: &str, delay: u64, asks_carol: bool) -> String {
    format!(
        "script = '''\n{script}\n'''
        network.delay = '{delay}ms'
        settings.obey_remote_push = true
        groups.fire = {{ id = 'sip:fire', address = '233.252.0.1' }}
        users.alice = {{ id = 'sip:alice', address = '192.0.2.10' }}
        users.bob = {{ id = 'sip:bob', address = '192.0.2.20', ids.mcvideo = 'sip:camera' }}
        users.carol = {{ id = 'sip:carol', address = '192.0.2.30', settings.ask_user = {asks_carol} }}"
    )
}

/// What is found without the team, and with it. Each datagram gets a source port of its own.
fn findings(file: &str, seed: u64) -> Vec<Finding> {
    let team: Team = file.parse().unwrap();
    let records = team.run(seed).unwrap();
    let mut packets: Vec<Packet> = records.iter().filter_map(Record::packet).cloned().collect();
    for (packet, port) in packets.iter_mut().zip(40_000..) {
        packet.origin.src.as_mut().unwrap().set_port(port);
    }
    let mut findings = Checker::new().judge(&packets).findings;
    findings.extend(Checker::for_team(&team).judge(&packets).findings);
    findings.retain(|finding| !is_of_the_standard(finding));
    findings
}

/// The standard itself leaves radios in disagreement, and the finding says so.
pub fn is_of_the_standard(finding: &Finding) -> bool {
    finding.rule == Rule::Disagreement && finding.text.contains("; that is W")
}

pub fn random_team_file(seed: u64, gaps: &[u64]) -> String {
    let mut random = Random::new(seed);
    let script = random_script(&mut random, gaps);
    team_file(&script, random.pick(&[1, 5, 15, 30]), random.below(4) == 0)
}

#[test]
fn random_commands_get_no_finding() {
    for seed in 0..250 {
        let file = random_team_file(seed, &GAPS);
        let first = findings(&file, seed).first().map(Finding::to_string);
        assert_eq!(first, None, "seed {seed}:\n{file}");
    }
}

#[test]
fn crossings_get_no_finding() {
    for (delay, lines) in [
        // The callee's CANCEL gets an ACK that names one user twice (R17).
        (1, "0s bob call alice --emergency; 2s alice downgrade bob"),
        // A request crosses a RELEASE.
        (1, "0s alice call bob; 0s alice release bob"),
        (15, "0s alice call bob; 1s alice release bob; 1.002s bob upgrade alice --emergency"),
        (
            5,
            "0s bob call alice --manual; 1s alice reject bob; 1.001s bob release alice; 1.002s alice call bob",
        ),
        // An ACCEPT comes after its caller has given up, and an ACK after an upgrade.
        (30, "0s alice call bob; 20ms bob call alice; 5s alice call bob --emergency"),
        (30, "0s alice call bob; 100ms bob upgrade alice --emergency"),
        // Probes come before the call exists, before a merge, and twice from one user.
        (15, "0s carol call fire; 20ms bob call fire"),
        (30, "0s alice call fire; 1ms bob call fire --emergency"),
        (1, "0s alice call fire; 140ms alice release fire; 250ms alice call fire"),
        // Changes of type cross, or come in one second (W1).
        (
            1,
            "0s alice call fire --emergency; 2s carol downgrade fire; 4s bob upgrade fire --emergency",
        ),
        (5, "0s alice call fire --emergency; 2s carol downgrade fire; 2s bob downgrade fire"),
        (
            5,
            "0s bob call fire; 0.5s bob upgrade fire --emergency; 3s alice upgrade fire --imminent-peril",
        ),
        (
            5,
            "0s alice call fire; 2s alice upgrade fire --emergency; 2.001s bob upgrade fire --emergency; \
             2.001s bob downgrade fire; 2.2s bob downgrade fire",
        ),
        // An alert's ACKs cross the next alert.
        (15, "6s alice alert fire; 6.003s alice cancel-alert fire; 6.006s alice alert fire"),
        // Several pushes between the same users.
        (1, "0s carol remote-push bob alice; 0s carol remote-push bob alice"),
        (
            1,
            "0s carol remote-push alice bob; 2s carol remote-push alice carol; 40s alice push bob --notify carol",
        ),
    ] {
        let script = lines.replace("; ", "\n") + "\n50s alice text bob bye";
        for seed in 0..4 {
            assert_eq!(findings(&team_file(&script, delay, false), seed), [], "{lines}");
        }
    }
}

#[test]
fn a_user_who_lets_the_question_pass_joins_without_confirming() {
    let script = "0s alice call fire --confirm\n35s carol call fire --emergency";
    assert_eq!(findings(&team_file(script, 1, true), 0), []);
}
