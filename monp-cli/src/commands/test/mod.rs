//! `monp test`: runs each file against the radio, and reports as `cargo test` does.

#[cfg_attr(not(unix), path = "windows/family.rs")]
mod family;
mod junit;
mod network;
mod operator;
mod run;

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use anstyle::{AnsiColor, Style};
use monp_core::Octets;
use monp_lab::__private::Playable;
use monp_lab::Team;

use crate::args::TestArgs;
use crate::capture_file::check_distinct;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::team_file::{self, TeamFile};

/// A test that is ready to run.
struct Case<'c> {
    /// Its file's name, which no other case has.
    name: String,
    path: &'c Path,
    team: Team,
    catalogue: Catalogue,
}

/// How one test went. All its text is safe to print.
struct Finished {
    name: String,
    took: Duration,
    /// Empty for a pass.
    failures: Vec<String>,
    /// What happened, and what the operator printed.
    log: String,
}

pub(super) fn run(args: &TestArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    if let Some(report) = &args.junit {
        for input in args.files.iter().chain(&args.team) {
            check_distinct(input, report)?;
        }
    }
    let cases = read_cases(args, catalogue, console)?;
    if let Some(folder) = &args.pcap {
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::writing(folder.display(), &error))?;
    }
    let started = Instant::now();
    let mut finished = Vec::new();
    let plural = if cases.len() == 1 { "" } else { "s" };
    writeln!(console.out(), "running {} test{plural}", cases.len())?;
    write_junit(args, &cases, &finished)?;
    for case in &cases {
        console.out().flush()?;
        let outcome = run::run(case, args, console)?;
        if !outcome.failures.is_empty() {
            console.raise(Status::BadMessage);
        }
        writeln!(
            console.out(),
            "test {} ... {}",
            case.name,
            word(outcome.failures.is_empty(), console)
        )?;
        finished.push(outcome);
        // After each test, so that a run that is cut short leaves no older report, and no pass.
        write_junit(args, &cases, &finished)?;
    }
    write_summary(&finished, started.elapsed(), console)
}

/// Reads every file first, so that a mistake in the last does not cost a whole run.
fn read_cases<'c>(
    args: &'c TestArgs,
    catalogue: &Catalogue,
    console: &Console<'_>,
) -> Outcome<Vec<Case<'c>>> {
    let lab =
        args.team.as_ref().map(|path| team_file::read(path, catalogue, console)).transpose()?;
    let lab = lab.map(|file| file.team);
    if let Some((lab, path)) = lab.as_ref().zip(args.team.as_ref()) {
        lab.index_of(&args.radio)
            .map_err(|why| Failure::Input(format!("{}: --radio: {why}", path.display())))?;
    }
    let mut names = HashSet::new();
    let mut cases = Vec::new();
    for path in &args.files {
        let TeamFile { team, catalogue } =
            team_file::read_for_lab(path, lab.as_ref(), catalogue, console)?;
        if let Err(error) = team.test(&args.radio, SystemTime::now(), 0) {
            return Err(Failure::Input(format!("{}: {error}", path.display())));
        }
        let is_missing =
            |name: &&str| lab.as_ref().is_some_and(|lab| lab.names().all(|own| own != *name));
        for name in team.names().filter(is_missing) {
            let why =
                format!("{}: the lab has no `{name}`, so the test's own is used", path.display());
            console.remark(why);
        }
        team_file::warn_of_late_lines(path, &team, console);
        let stem = safe(path.file_stem().unwrap_or_default().as_encoded_bytes());
        let mut name = stem.clone();
        for number in 2..=args.files.len() + 1 {
            if names.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}");
        }
        cases.push(Case { name, path, team, catalogue });
    }
    Ok(cases)
}

fn write_junit(args: &TestArgs, cases: &[Case<'_>], finished: &[Finished]) -> Outcome {
    let Some(path) = &args.junit else { return Ok(()) };
    let not_run = cases[finished.len()..].iter().map(|case| case.name.as_str());
    let report = junit::report(&args.radio, finished, &not_run.collect::<Vec<_>>());
    report
        .and_then(|xml| std::fs::write(path, xml))
        .map_err(|error| Failure::writing(path.display(), &error))
}

fn write_summary(finished: &[Finished], took: Duration, console: &Console<'_>) -> Outcome {
    let failed: Vec<_> = finished.iter().filter(|test| !test.failures.is_empty()).collect();
    let out = &mut *console.out();
    if !failed.is_empty() {
        writeln!(out, "\nfailures:")?;
        for test in &failed {
            write!(out, "\n---- {} ----\n{}\n\n{}", test.name, test.failures.join("\n"), test.log)?;
        }
        writeln!(out, "\nfailures:")?;
        failed.iter().try_for_each(|test| writeln!(out, "    {}", test.name))?;
    }
    Ok(writeln!(
        out,
        "\ntest result: {}. {} passed; {} failed; finished in {:.2}s",
        word(failed.is_empty(), console),
        finished.len() - failed.len(),
        failed.len(),
        took.as_secs_f64()
    )?)
}

fn word(is_pass: bool, console: &Console<'_>) -> String {
    let word = if is_pass { "ok" } else { "FAILED" };
    let colour = if is_pass { AnsiColor::Green } else { AnsiColor::Red };
    let style = if console.colour { colour.on_default() } else { Style::new() };
    format!("{style}{word}{style:#}")
}

fn safe(text: impl AsRef<[u8]>) -> String {
    Octets::borrowed(text.as_ref()).to_string()
}
