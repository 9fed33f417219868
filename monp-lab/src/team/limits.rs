//! The limits of a team file and its simulation. docs/limits.md repeats them.

use std::time::Duration;

pub(crate) const FILE_OCTETS: usize = 16 << 20;
/// Keys, values and punctuation, each of which takes memory. A script is one.
pub(crate) const TOML_TOKENS: usize = 1_000_000;
pub(crate) const USERS: usize = 10_000;
pub(crate) const GROUPS: usize = 1000;
/// The groups and statuses of all users together.
pub(crate) const MEMBERSHIPS: usize = 1_000_000;
pub(crate) const SCRIPT_LINES: usize = 200_000;
pub(crate) const DAYS: u64 = 30;
pub(crate) const TIME: Duration = Duration::from_secs(DAYS * 24 * 3600);
pub(crate) const DELAY: Duration = Duration::from_secs(600);
/// The JSON of one `inject` or `send` line.
pub(crate) const JSON_OCTETS: usize = 1 << 20;
/// What the datagrams on their way may take.
pub(crate) const OCTETS_IN_FLIGHT: usize = 64 << 20;

pub(crate) fn check_script_time(time: Duration) -> Result<(), String> {
    if time > TIME {
        return Err(format!("a script lasts at most {DAYS} days"));
    }
    Ok(())
}
