//! Call control, and the simulator that shows it.

mod application;
mod corners;
mod discards;
mod expectations;
mod guards;
#[cfg(target_os = "linux")]
mod labs;
mod lossless;
mod offers;
mod profiles;
mod properties;
mod radio;
mod radio_tests;
pub mod random_team;
mod refusals;
mod rows;
mod scenarios;
mod stories;
mod team_files;
mod told;

use monp_lab::Team;

pub const USERS: &str = r#"
groups.fire = { id = "sip:fire@example.org", address = "233.252.0.1" }
users.alice = { id = "sip:alice@example.org", address = "192.0.2.10" }
users.bob = { id = "sip:bob@example.org", address = "192.0.2.20" }
"#;

pub const MORE: &str = r#"
users.carol = { id = "sip:carol@example.org", address = "192.0.2.30" }
groups.medic = { id = "sip:medic@example.org", address = "233.252.0.2" }
"#;

/// Alice and Bob, in the group fire.
pub fn team_file(script: &str) -> String {
    format!("script = '''\n{script}\n'''{USERS}")
}

pub fn team(script: &str) -> Team {
    team_file(script).parse().unwrap()
}
