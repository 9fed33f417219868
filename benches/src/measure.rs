//! Instructions from callgrind, and wall time from the clock.

use std::error::Error;
use std::fs;
use std::process::Command;
use std::time::Instant;

use crate::cases::Case;

/// The argument with which this program runs itself under callgrind.
pub(crate) const UNDER_CALLGRIND: &str = "--under-callgrind";

const COUNTED_CALLS: u32 = 1000;
const TIMED_CALLS: u32 = 20_000;
const TIMED_ROUNDS: u32 = 50;

/// Callgrind writes a file each time this returns.
#[inline(never)]
fn repeat(call: &mut dyn FnMut(), times: u32) {
    for _ in 0..times {
        call();
    }
}

pub(crate) fn run_under_callgrind(cases: &mut [Case<'_>]) {
    for (_, call) in cases {
        // The first call warms the allocator, and makes a `Bytes` shared.
        call();
        repeat(call, COUNTED_CALLS);
    }
}

/// Instructions per call, in the order of the cases.
pub(crate) fn instructions(case_count: usize) -> Result<Vec<f64>, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let name = format!("{}::repeat", module_path!());
    let status = Command::new("valgrind")
        .args(["--tool=callgrind", "--quiet", "--callgrind-out-file=out"])
        .args([format!("--zero-before={name}"), format!("--dump-after={name}")])
        .args([std::env::current_exe()?, UNDER_CALLGRIND.into()])
        .current_dir(&folder)
        .status()
        .map_err(|error| format!("valgrind: {error}"))?;
    if !status.success() {
        return Err(format!("valgrind: {status}").into());
    }
    let count = |dump: usize| {
        let text = fs::read_to_string(folder.path().join(format!("out.{dump}")))?;
        let total =
            text.lines().find_map(|line| line.strip_prefix("totals: ")).ok_or("no totals")?;
        Ok(total.parse::<f64>()? / f64::from(COUNTED_CALLS))
    };
    (1..=case_count).map(count).collect()
}

/// Nanoseconds per call: the best of several rounds, in which the cases take turns.
pub(crate) fn nanoseconds(cases: &mut [Case<'_>]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; cases.len()];
    for _ in 0..TIMED_ROUNDS {
        for ((_, call), best) in cases.iter_mut().zip(&mut best) {
            let start = Instant::now();
            repeat(call, TIMED_CALLS);
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / f64::from(TIMED_CALLS));
        }
    }
    best
}
