//! The program that works the radio during one test.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::process_tree::{ProcessTree, shell};
use super::safe;

/// A program that prints nothing is taken to be ready after this long.
const LONGEST_START: Duration = Duration::from_secs(2);

/// How long it has to end by itself when its input ends, and then when it is asked to.
const AFTER_INPUT: Duration = Duration::from_millis(200);
const AFTER_REQUEST: Duration = Duration::from_secs(3);

const KEPT_LINES: usize = 40;
const LONGEST_LINE: u64 = 500;

pub(super) struct Operator {
    child: Child,
    processes: ProcessTree,
    /// Another thread writes these, so a program that does not read cannot hold up the test.
    orders: Option<Sender<String>>,
    /// The first of them that found the program's input closed.
    undelivered: Receiver<String>,
    /// Gives one `()` for the first line, and is disconnected when the output ends.
    output_news: Receiver<()>,
    last_lines: Arc<Mutex<VecDeque<String>>>,
}

/// What an operator leaves behind.
#[derive(Default)]
pub(super) struct Stopped {
    /// How it had failed before it was stopped, if it had.
    pub(super) failure: Option<String>,
    /// The last lines that it printed.
    pub(super) output: String,
}

impl Operator {
    /// Returns when the program has printed its first line, as `monp peer` does once it listens.
    pub(super) fn start(command: &str, test: &Path) -> io::Result<Self> {
        let (output, output_end) = io::pipe()?;
        let mut child = shell(command)
            .env("MONP_TEST", test)
            .stdin(Stdio::piped())
            .stdout(output_end.try_clone()?)
            .stderr(output_end)
            .spawn()?;
        let processes = ProcessTree::of(&child)?;

        let (orders, to_write) = channel::<String>();
        let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let (give_up, undelivered) = channel();
        thread::spawn(move || {
            let refused = to_write.iter().find(|order| input.write_all(order.as_bytes()).is_err());
            refused.map(|order| give_up.send(order))
        });

        let (news, output_news) = channel();
        let last_lines = Arc::default();
        let kept = Arc::clone(&last_lines);
        thread::spawn(move || keep_last_lines(BufReader::new(output), &kept, &news));
        let _ = output_news.recv_timeout(LONGEST_START);
        Ok(Self { child, processes, orders: Some(orders), undelivered, output_news, last_lines })
    }

    pub(super) fn order(&self, line: &str) {
        if let Some(orders) = &self.orders {
            let _ = orders.send(format!("{line}\n"));
        }
    }

    /// Ends the program and all that it has started.
    pub(super) fn stop(mut self) -> Stopped {
        self.orders = None;
        let has_ended = self.has_ended_within(AFTER_INPUT);
        if has_ended {
            // Its output closes a moment before its status is there.
            thread::sleep(Duration::from_millis(20));
        }
        let status = self.child.try_wait().ok().flatten().filter(|status| !status.success());
        self.processes.ask_to_end();
        if !self.has_ended_within(AFTER_REQUEST) {
            self.processes.kill();
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
        let lines = self
            .last_lines
            .lock()
            .map(|lines| lines.iter().map(|line| format!("operator: {line}\n")).collect());
        let failure = match (status, self.undelivered.try_recv()) {
            (Some(status), _) => Some(format!("the operator failed, with {status}")),
            (None, Ok(order)) => {
                Some(format!("the operator had ended before `{}`", safe(order.trim_end())))
            }
            (None, Err(_)) => None,
        };
        Stopped { failure, output: lines.unwrap_or_default() }
    }

    fn has_ended_within(&self, patience: Duration) -> bool {
        let news = || self.output_news.recv_timeout(patience);
        news().and_then(|()| news()) == Err(RecvTimeoutError::Disconnected)
    }
}

fn keep_last_lines(mut output: impl BufRead, kept: &Mutex<VecDeque<String>>, news: &Sender<()>) {
    let mut line = Vec::new();
    while output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).is_ok_and(|read| read > 0)
    {
        let Ok(mut kept) = kept.lock() else { return };
        if kept.is_empty() {
            let _ = news.send(());
        } else if kept.len() == KEPT_LINES {
            kept.pop_front();
        }
        kept.push_back(safe(line.trim_ascii_end()));
        line.clear();
    }
}
