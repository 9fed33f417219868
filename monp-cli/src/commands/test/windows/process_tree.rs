//! The operator's process, and all that it has started.

use std::io;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

pub(super) fn shell(command: &str) -> Command {
    let mut shell = Command::new("cmd");
    shell.arg("/C").raw_arg(command);
    shell
}

pub(super) struct ProcessTree(u32);

impl ProcessTree {
    pub(super) fn of(leader: &Child) -> io::Result<Self> {
        Ok(Self(leader.id()))
    }

    /// Windows has no gentle way to end a console program.
    pub(super) fn ask_to_end(&mut self) {
        self.kill();
    }

    pub(super) fn kill(&self) {
        let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &self.0.to_string()]).output();
    }
}
