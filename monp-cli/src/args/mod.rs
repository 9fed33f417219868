//! The command line and its help.

mod check;
mod input;
mod tables;
mod team;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};
use clap_complete::Shell;
use monp_lab::__private::{parse_duration, unknown};
use monp_net::{Endpoint, Interface};

pub(crate) use check::{CheckArgs, Rules};
pub(crate) use input::CaptureArgs;
pub(crate) use tables::{DiffArgs, ImportArgs};
pub(crate) use team::{PeerArgs, SimulateArgs, TestArgs};

/// Reads, writes and speaks the 3GPP MCPTT Off-Network Protocol: MCPTT, MCVideo and MCData.
#[derive(Debug, Parser)]
#[command(name = "monp", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  monp decode 01 0005 7369703a61
  monp example mcvideo group_call_announcement | monp encode | monp decode

Exit status: 0 if all input was good, 1 if a message was bad, a capture cut short or a rule broken,
2 for wrong usage, input that cannot be read or output that cannot be written.")]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Read and write as this implementation does, such as ns3, and not as the standard says
    #[arg(long, global = true, value_name = "NAME", display_order = 100)]
    pub(crate) dialect: Option<String>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Show messages from hex, dumps or captures
    #[command(after_help = "\
Examples:
  monp decode 01 0005 7369703a61
  monp decode --json field-test.pcapng.gz
  monp decode --dialect ns3 simulation.pcap
  tcpdump -U -w - udp | monp decode")]
    Decode(DecodeArgs),

    /// Turn JSON into one line of hex per message
    #[command(after_help = "\
Examples:
  monp example mcptt group_call_probe | monp encode
  monp encode crew.jsonl --pcap crew.pcap")]
    Encode(EncodeArgs),

    /// List the messages, or print one's table
    #[command(after_help = "\
Examples:
  monp describe mcvideo
  monp describe mcptt group_emergency_alert")]
    Describe(DescribeArgs),

    /// Print a valid message as JSON, to edit and pipe into encode or send
    #[command(after_help = "\
Examples:
  monp example mcptt private_call_reject > reject.json")]
    Example {
        /// mcptt, mcvideo, mcdata or floor
        service: String,
        /// A message, such as group_call_probe; `monp describe` lists them
        #[arg(value_name = "TYPE")]
        message: String,
    },

    /// Send messages over UDP, from JSON or as plain octets
    #[command(after_help = "\
Examples:
  monp example mcptt group_call_probe | monp send --to 127.0.0.1
  monp send --to 233.252.0.1 --interface wlan0 alert.json
  monp send --to 127.0.0.1 01 0005 7369")]
    Send(SendArgs),

    /// Decode messages as they arrive
    #[command(after_help = "\
Examples:
  monp listen --bind 127.0.0.1 --count 1
  monp listen --group 233.252.0.1 --interface wlan0 --pcap heard.pcap")]
    Listen(ListenArgs),

    /// Draw who sent what to whom in a capture
    #[command(after_help = "\
Examples:
  monp flow crew.pcap --call 10123
  monp flow crew.pcap --group sip:fire@example.org --mermaid")]
    Flow(FlowArgs),

    /// Run a team of radios in virtual time
    #[command(after_help = "\
Examples:
  monp simulate crew.toml
  monp simulate crew.toml --json --seed 7 --pcap crew.pcap")]
    Simulate(SimulateArgs),

    /// Play one user of a team on the real network
    #[command(after_help = "\
Commands come from standard input; `help` lists them. It ends on `quit`, Ctrl-C or --for.

Examples:
  monp peer crew.toml --as alice --pcap heard.pcap
  monp peer crew.toml --as bob --script --for 60s --json")]
    Peer(PeerArgs),

    /// Give a real radio a pass or a fail, by team files with `expect` lines
    #[command(after_help = "\
A test passes if each expectation is met, and `check` finds no error in what the radio sent.

Examples:
  monp test radio-tests/*.toml --radio radio --team lab.toml --junit report.xml
  monp test call.toml --radio bob --operator 'monp peer call.toml --as bob'")]
    Test(TestArgs),

    /// Say where the radios in a capture break the standard
    #[command(after_help = "\
An error is certain, and makes the exit status 1. A warning could also come of loss or other settings.

Examples:
  monp check heard.pcap
  monp check heard.pcap --team crew.toml --json")]
    Check(CheckArgs),

    /// Print a standard's message tables as annotated Rust structs
    #[command(after_help = "\
Each guess, and each cell that cannot be used, is named on standard error. Such a cell makes the exit status 1.

Examples:
  monp import 24379-i50.zip --name McpttMessage > mcptt.rs
  monp import 24587-i40.docx --clause 7.3 --no-guess > pc5.rs")]
    Import(ImportArgs),

    /// Say what changed between two sets of tables, and which radios each change breaks
    #[command(after_help = "\
The exit status is 0 if the two agree on the wire, 1 if not, and 2 if one cannot be read
or has no message that can be compared.

Examples:
  monp diff mcptt 24379-i50.zip
  monp diff 24587-i40.docx 24587-i50.docx --clause 7.3 --json
  git show HEAD:tests/snapshots/mcdata.snap | monp diff - mcdata --breaking")]
    Diff(DiffArgs),

    /// Print a Lua dissector for Wireshark 4.0 and later
    #[command(after_help = "\
Examples:
  monp wireshark > ~/.local/lib/wireshark/plugins/monp.lua
  monp wireshark > monp.lua; tshark -X lua_script:monp.lua -r crew.pcap -Y 'monp.call_id == 10123'")]
    Wireshark,

    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  monp completions bash > ~/.local/share/bash-completion/completions/monp")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// How messages are read and shown.
#[derive(Debug, clap::Args, Clone, Copy)]
pub(crate) struct ShowArgs {
    /// Print one JSON object per message
    #[arg(long)]
    pub(crate) json: bool,
    /// Show a message whose optional part is damaged, with a warning
    #[arg(long)]
    pub(crate) lenient: bool,
}

#[derive(Debug, clap::Args)]
pub(crate) struct DecodeArgs {
    /// Hex (several arguments are one message), a capture, dump or log, or - for standard input [default: -]
    #[arg(value_name = "INPUT")]
    pub(crate) inputs: Vec<OsString>,
    #[command(flatten)]
    pub(crate) show: ShowArgs,
    /// The input is bare MCData, or SIP messages with MCData in their bodies
    #[arg(long)]
    pub(crate) mcdata: bool,
    /// Also take floor messages from a capture, on any port
    #[arg(long, conflicts_with = "mcdata")]
    pub(crate) floor: bool,
    /// Each file is one binary message; short for --format raw
    #[arg(long, conflicts_with = "format")]
    pub(crate) raw: bool,
    #[command(flatten)]
    pub(crate) capture: CaptureArgs,
}

#[derive(Debug, clap::Args)]
pub(crate) struct EncodeArgs {
    /// JSON: one object, an array or JSON Lines
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// Write octets instead of hex
    #[arg(long)]
    pub(crate) raw: bool,
    /// Write a capture, using each message's time, src and dst; - is standard output
    #[arg(long, value_name = "OUT", conflicts_with = "raw")]
    pub(crate) pcap: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct DescribeArgs {
    /// mcptt, mcvideo, mcdata or floor
    pub(crate) service: Option<String>,
    /// A message, such as group_call_probe
    #[arg(value_name = "TYPE")]
    pub(crate) message: Option<String>,
    /// Print the tables in full, as Markdown
    #[arg(long)]
    pub(crate) markdown: bool,
}

#[derive(Debug, clap::Args)]
pub(crate) struct SendArgs {
    /// A file of JSON or of lines of hex, or - for standard input; or the hex of one datagram
    #[arg(value_name = "INPUT", default_value = "-")]
    pub(crate) inputs: Vec<PathBuf>,
    /// Each file is one datagram, in binary
    #[arg(long)]
    pub(crate) raw: bool,
    /// A group's or a user's IP address; the port is 8809 unless given
    #[arg(long, value_name = "ADDR[:PORT]")]
    pub(crate) to: Endpoint,
    /// The interface to send by: its name, address or index
    #[arg(long)]
    pub(crate) interface: Option<Interface>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct ListenArgs {
    /// The address to receive on [default: 0.0.0.0:8809, or with --group only the groups]
    #[arg(long, value_name = "ADDR[:PORT]")]
    pub(crate) bind: Option<Endpoint>,
    /// A multicast group to join; may be repeated
    #[arg(long = "group", value_name = "ADDR")]
    pub(crate) groups: Vec<Endpoint>,
    /// The one interface to listen on: its name, address or index
    #[arg(long)]
    pub(crate) interface: Option<Interface>,
    /// Stop after this many datagrams, good or bad
    #[arg(long, value_name = "N")]
    pub(crate) count: Option<u64>,
    #[command(flatten)]
    pub(crate) show: ShowArgs,
    /// Also write every datagram to a capture; with - it replaces the usual output
    #[arg(long, value_name = "OUT")]
    pub(crate) pcap: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct FlowArgs {
    /// A pcap or pcapng file, or - for standard input; several are merged by time
    #[arg(value_name = "CAPTURE", default_value = "-")]
    pub(crate) files: Vec<PathBuf>,
    /// Print a Mermaid sequence diagram
    #[arg(long)]
    pub(crate) mermaid: bool,
    /// Also draw floor messages, on any port, and each burst of talk
    #[arg(long)]
    pub(crate) floor: bool,
    /// Only messages with this call ID, such as 4660 or 0x1234; may be repeated
    #[arg(long = "call", value_name = "ID", value_parser = call_id)]
    pub(crate) calls: Vec<u16>,
    /// Only messages with this group ID, as text or as 0x and hex; may be repeated
    #[arg(long = "group", value_name = "ID")]
    pub(crate) groups: Vec<String>,
    #[command(flatten)]
    pub(crate) capture: CaptureArgs,
}

fn call_id(text: &str) -> Result<u16, &'static str> {
    let id = text.strip_prefix("0x").map_or(text.parse(), |digits| u16::from_str_radix(digits, 16));
    id.or(Err("a call ID is from 0 to 65535, or 0x0 to 0xffff"))
}
