//! The arguments of the commands that take a team file.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use monp_net::Interface;

use super::check::{Rules, parse_rules};
use super::parse_duration;

#[derive(Debug, clap::Args)]
pub(crate) struct SimulateArgs {
    /// A team file, or - for standard input
    pub(crate) file: PathBuf,
    /// Print one JSON object per record
    #[arg(long)]
    pub(crate) json: bool,
    /// Also write every datagram to a capture; with - it replaces the usual output
    #[arg(long, value_name = "OUT")]
    pub(crate) pcap: Option<PathBuf>,
    /// Decides the call IDs, jitter and losses that the file leaves open
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Debug, clap::Args)]
pub(crate) struct PeerArgs {
    /// A team file
    pub(crate) file: PathBuf,
    /// The user to play
    #[arg(long = "as", value_name = "NAME")]
    pub(crate) user: String,
    /// Also play the user's own lines of the file's script
    #[arg(long)]
    pub(crate) script: bool,
    /// End after this long, such as 30s
    #[arg(long = "for", value_name = "DURATION", value_parser = parse_duration)]
    pub(crate) duration: Option<Duration>,
    /// Print one JSON object per record
    #[arg(long)]
    pub(crate) json: bool,
    /// Also write both directions to a capture; with - it replaces the usual output
    #[arg(long, value_name = "OUT")]
    pub(crate) pcap: Option<PathBuf>,
    /// The one interface to use: its name, address or index [default: the one with the user's address]
    #[arg(long)]
    pub(crate) interface: Option<Interface>,
    /// Send the RTP that arrives here while the user has the floor [default: empty frames]
    #[arg(long, value_name = "ADDRESS:PORT", value_parser = parse_audio_address)]
    pub(crate) audio_in: Option<SocketAddr>,
    /// Send the talker's RTP here
    #[arg(long, value_name = "ADDRESS:PORT", value_parser = parse_audio_address)]
    pub(crate) audio_out: Option<SocketAddr>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct TestArgs {
    /// Team files, one for each test
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
    /// The user who is the real radio; monp plays all the others
    #[arg(long, value_name = "NAME")]
    pub(crate) radio: String,
    /// A team file with the lab's own IDs, addresses and settings, for the users and groups of the same names
    #[arg(long, value_name = "FILE")]
    pub(crate) team: Option<PathBuf>,
    /// A shell command that is started for each test, and given the radio's lines [default: ask a person]
    #[arg(long, value_name = "COMMAND")]
    pub(crate) operator: Option<String>,
    /// Leave out a rule's findings, or with `warnings` all warnings; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = parse_rules)]
    pub(crate) allow: Vec<Rules>,
    /// Make a rule's findings errors, or with `warnings` all warnings; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = parse_rules)]
    pub(crate) deny: Vec<Rules>,
    /// Also write a JUnit report
    #[arg(long, value_name = "OUT")]
    pub(crate) junit: Option<PathBuf>,
    /// Also write each test's capture into this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) pcap: Option<PathBuf>,
}

fn parse_audio_address(text: &str) -> Result<SocketAddr, &'static str> {
    match text.parse::<SocketAddr>() {
        Ok(address) if address.port() == monp_net::PORT => Err("that port is call control's"),
        Ok(address) if address.port() != 0 => Ok(address),
        _ => Err("expected an address and a port, like 127.0.0.1:5004 or [::1]:5004"),
    }
}
