//! The `monp` command, for programs that want it with more messages.
//!
//! ```no_run
//! use monp_core::{Message, MessageSet};
//! use monp_net::mcptt::McpttMessage;
//!
//! #[derive(Message)]
//! #[message(type = 0x30, serde)]
//! struct Ping;
//!
//! #[derive(MessageSet)]
//! enum Fleet<'a> {
//!     Ping(Ping),
//!     #[message_set(include)]
//!     Standard(McpttMessage<'a>),
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     monp_cli::Tool::new().with::<Fleet>("mcptt").run()
//! }
//! ```

mod args;
mod capture_file;
mod catalogue;
mod commands;
mod compared;
mod console;
mod example;
mod file_names;
mod flow;
mod hints;
mod identity;
mod invocation;
mod json;
mod limits;
mod narration;
mod object;
mod output;
mod packets;
mod progress;
mod reading;
mod seekable;
mod service;
mod source;
mod team_file;
mod tool;
mod wireshark;

// Release 9c26c0c had it here.
#[doc(hidden)]
pub use __private::Invocation;
pub use tool::Tool;

/// For tests and fuzz targets. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::invocation::Invocation;
}
