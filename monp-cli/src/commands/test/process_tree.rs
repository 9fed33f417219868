//! The operator's process group. Ctrl-C does not reach that, so a watchdog ends it when `monp` is gone.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

/// Runs `command` as the leader of a new group.
pub(super) fn shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).process_group(0);
    shell
}

pub(super) struct ProcessTree {
    group: Pid,
    watchdog: Child,
}

impl ProcessTree {
    pub(super) fn of(leader: &Child) -> io::Result<Self> {
        let watchdog = shell(&format!("read -r line; kill -s TERM -- -{}", leader.id()))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        Ok(Self { group: Pid::from_raw(leader.id().cast_signed()), watchdog })
    }

    /// Waiting for the watchdog closes its input.
    pub(super) fn ask_to_end(&mut self) {
        let _ = self.watchdog.wait();
    }

    pub(super) fn kill(&self) {
        let _ = killpg(self.group, Signal::SIGKILL);
    }
}
