//! The `monp` command, run in this process. `monp-cli/tests` has what needs a real one.

mod catalogue;
mod floor;
mod flow;
mod hex_input;
mod json_input;
mod json_output;
mod limits;
pub mod own_tool;
mod text_output;

use monp_cli::__private::Invocation;
use monp_cli::Tool;
use serde_json::Value;

#[derive(Debug)]
pub struct Run {
    pub status: u8,
    pub out: Vec<u8>,
    pub err: String,
}

pub fn monp(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    run_tool(&Tool::new(), args, stdin)
}

pub fn run_tool(tool: &Tool, args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    let (status, out, err) = Invocation::new(args).run_with(tool, stdin.as_ref());
    Run { status, out, err }
}

impl Run {
    pub fn text(&self) -> String {
        String::from_utf8(self.out.clone()).unwrap()
    }

    /// The output of a run that had nothing to complain of.
    #[track_caller]
    pub fn good(&self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self.text()
    }

    pub fn json(&self) -> Vec<Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn assert_complaint(&self, status: u8, words: &str) {
        assert!(
            self.status == status && self.err.contains(words),
            "status {}: {}",
            self.status,
            self.err
        );
    }
}
