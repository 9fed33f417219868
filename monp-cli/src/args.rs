//! The command line and its help.

use std::ffi::OsString;
use std::net::IpAddr;
use std::path::PathBuf;

use clap::{Parser, Subcommand};
use monp_net::{Endpoint, Interface, PORT};

/// Reads and writes the 3GPP MCPTT Off-Network Protocol: MCPTT, MCVideo and MCData.
#[derive(Parser)]
#[command(name = "monp", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  monp decode 01 0005 7369703a61
  monp example mcvideo group_call_announcement | monp encode | monp decode

Exit status: 0 if all input was good, 1 if a message was bad or a capture cut short,
2 for wrong usage or input that cannot be read.")]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show messages from hex, dumps or captures
    #[command(after_help = "\
Examples:
  monp decode 01 0005 7369703a61
  monp decode --json field-test.pcapng.gz
  tcpdump -U -w - udp | monp decode")]
    Decode(DecodeArgs),

    /// Turn JSON into one line of hex per message
    #[command(after_help = "\
Examples:
  monp example mcptt group_call_probe | monp encode
  monp encode story.jsonl --pcap story.pcap")]
    Encode(EncodeArgs),

    /// List the messages, or print one's table
    #[command(after_help = "\
Examples:
  monp describe mcvideo
  monp describe mcptt group_emergency_alert")]
    Describe {
        /// mcptt, mcvideo or mcdata
        service: Option<String>,
        /// A message, such as group_call_probe
        #[arg(value_name = "TYPE")]
        message: Option<String>,
    },

    /// Print a valid message as JSON, to edit and pipe into encode or send
    #[command(after_help = "\
Examples:
  monp example mcptt private_call_reject > reject.json")]
    Example {
        /// mcptt, mcvideo or mcdata
        service: String,
        /// A message, such as group_call_probe; `monp describe` lists them
        #[arg(value_name = "TYPE")]
        message: String,
    },

    /// Send JSON messages over UDP
    #[command(after_help = "\
Examples:
  monp example mcptt group_call_probe | monp send --to 127.0.0.1
  monp send --to 233.252.0.1 --interface wlan0 alert.json")]
    Send(SendArgs),

    /// Decode messages as they arrive
    #[command(after_help = "\
Examples:
  monp listen --bind 127.0.0.1 --count 1
  monp listen --group 233.252.0.1 --interface wlan0 --pcap heard.pcap")]
    Listen(ListenArgs),
}

/// How messages are read and shown.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct ShowArgs {
    /// Print one JSON object per message
    #[arg(long)]
    pub(crate) json: bool,
    /// Show a message whose optional part is damaged, with a warning
    #[arg(long)]
    pub(crate) lenient: bool,
}

#[derive(clap::Args)]
pub(crate) struct DecodeArgs {
    /// Hex (several arguments are one message), a file, or - for standard input [default: -]
    #[arg(value_name = "INPUT")]
    pub(crate) inputs: Vec<OsString>,
    #[command(flatten)]
    pub(crate) show: ShowArgs,
    /// The input is bare MCData, as in a SIP body
    #[arg(long)]
    pub(crate) mcdata: bool,
    /// Each file is one binary message
    #[arg(long)]
    pub(crate) raw: bool,
    #[command(flatten)]
    pub(crate) capture: CaptureArgs,
}

/// Which of a capture's traffic is MONP.
#[derive(clap::Args)]
pub(crate) struct CaptureArgs {
    /// The UDP port to look for in a capture; may be repeated
    #[arg(long = "port", value_name = "N", default_values_t = [PORT])]
    pub(crate) ports: Vec<u16>,
}

#[derive(clap::Args)]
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

#[derive(clap::Args)]
pub(crate) struct SendArgs {
    /// JSON: one object, an array or JSON Lines
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// A group's or a user's IP address; the port is 8809 unless given
    #[arg(long, value_name = "ADDR[:PORT]")]
    pub(crate) to: Endpoint,
    /// The interface for a group or a link-local address: its name, address or index
    #[arg(long)]
    pub(crate) interface: Option<Interface>,
}

#[derive(clap::Args)]
pub(crate) struct ListenArgs {
    /// The address to receive on [default: 0.0.0.0:8809, or [::]:8809 for an IPv6 group]
    #[arg(long, value_name = "ADDR[:PORT]")]
    pub(crate) bind: Option<Endpoint>,
    /// A multicast group to join; may be repeated
    #[arg(long = "group", value_name = "ADDR")]
    pub(crate) groups: Vec<IpAddr>,
    /// The interface to join the groups on: its name, address or index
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
