//! The command line and its help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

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
  monp decode --json messages.hex")]
    Decode(DecodeArgs),

    /// Turn JSON into one line of hex per message
    #[command(after_help = "\
Examples:
  monp example mcptt group_call_probe | monp encode")]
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
}

#[derive(clap::Args)]
pub(crate) struct EncodeArgs {
    /// JSON: one object, an array or JSON Lines
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// Write octets instead of hex
    #[arg(long)]
    pub(crate) raw: bool,
}
