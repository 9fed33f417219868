//! The script: a time, and then a user's command, a change to the network or an expectation.

mod arguments;
mod drop_rule;
mod expect;
mod message;
mod order;
mod parser;
mod quoting;
mod terms;
mod verb;

use std::time::Duration;

use monp_call::Target;

use crate::expectation::Expectation;
pub(crate) use drop_rule::{DropRule, RTP_MEDIA};
pub(crate) use message::Message;
pub use order::Order;
pub(crate) use parser::{NETWORK_WORDS, parse};
pub(crate) use quoting::{for_an_operator, split, without_user};
pub(crate) use terms::Terms;
pub use verb::{VERBS, Verb};

/// Both lists are in the order of their times.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub(crate) lines: Vec<Line>,
    pub(crate) expectations: Vec<Expectation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) at: Duration,
    /// As the file has it, after the time.
    pub(crate) text: Box<str>,
    pub(crate) action: Action,
}

/// Users are given by their place in the file.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Order { user: usize, order: Box<Order> },
    Send { user: usize, to: Target, message: Message },
    Drop { rule: DropRule, words: String },
    Away { user: usize },
    Back { user: usize },
    Inject { user: usize, message: Message },
    // The line itself is among the script's expectations.
    Expect,
}

impl Script {
    /// A minute after the last line, unless an expectation lasts longer.
    pub(crate) fn default_end(&self) -> Duration {
        let last_line = self.lines.last().map_or(Duration::ZERO, |line| line.at);
        let ends = self.expectations.iter().map(Expectation::end);
        ends.fold(last_line + Duration::from_secs(60), Duration::max)
    }
}
