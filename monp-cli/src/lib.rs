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
mod catalogue;
mod commands;
mod console;
mod input;
mod limits;
mod output;
mod tool;

// Release 9c26c0c had it here.
#[doc(hidden)]
pub use __private::Invocation;
pub use tool::Tool;

/// For tests and fuzz targets. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::tool::Invocation;
}
