//! `monp test`: runs each file against the radio, and reports as `cargo test` does.

mod findings;
mod junit;
mod network;
mod operator;
#[cfg_attr(not(unix), path = "windows/process_tree.rs")]
mod process_tree;
mod report_file;
mod run;

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use anstyle::{AnsiColor, Style};
use monp_core::Octets;
use monp_lab::Team;

use crate::args::TestArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::team_file::{self, Playable, TeamFile};
use report_file::ReportFile;

/// A test that is ready to run.
struct Case<'c> {
    /// Its file's name, which no other case has.
    name: String,
    path: &'c Path,
    team: Team,
    catalogue: Catalogue,
}

/// How one test went. All its text is safe to print.
#[derive(Default)]
struct Finished {
    name: String,
    took: Duration,
    /// Why it was not run.
    skipped: Option<String>,
    /// Empty for a pass.
    failures: Vec<String>,
    /// The findings that do not fail it.
    warnings: Vec<String>,
    /// What it shows that may be why other tests fail.
    likely_cause: Option<String>,
    /// What happened, and what the operator printed.
    log: String,
}

/// The tests that have finished, and the report of them if one is asked for.
struct Tally<'a> {
    args: &'a TestArgs,
    names: Vec<String>,
    finished: Vec<Finished>,
    file: Option<ReportFile<'a>>,
}

impl<'a> Tally<'a> {
    fn open(args: &'a TestArgs) -> Outcome<Self> {
        let file = args.junit.as_deref().map(ReportFile::open).transpose()?;
        let tally = Self { args, names: names(args), finished: Vec::new(), file };
        tally.update()?;
        Ok(tally)
    }

    /// Every failure leads with the likely cause, whichever test has shown it.
    fn add(&mut self, test: Finished) {
        self.finished.push(test);
        let Some(cause) = self.finished.iter().find_map(|test| test.likely_cause.clone()) else {
            return;
        };
        for test in &mut self.finished {
            if test.failures.first().is_some_and(|first| *first != cause) {
                test.failures.insert(0, cause.clone());
            }
        }
    }

    /// So that a run that is killed leaves what it has found, and no pass.
    fn update(&self) -> Outcome {
        self.file.as_ref().map_or(Ok(()), |file| file.update(&self.report(None)?))
    }

    fn close(self, failure: Option<&Failure>) -> Outcome {
        self.file.as_ref().map_or(Ok(()), |file| file.finish(&self.report(failure)?))
    }

    fn report(&self, failure: Option<&Failure>) -> Outcome<Vec<u8>> {
        let mut cause = String::from("the run ended before this test had finished");
        if let Some(failure) = failure {
            cause = format!("{cause}: {}", safe(failure.why()));
        }
        let not_run = &self.names[self.finished.len()..];
        Ok(junit::report(&self.args.radio, &self.finished, not_run, &cause)?)
    }
}

pub(super) fn run(args: &TestArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let mut tally = Tally::open(args)?;
    let outcome = run_all(args, &mut tally, catalogue, console);
    if let Err(failure) = tally.close(outcome.as_ref().err()) {
        console.complain(Status::Unreadable, failure.why());
    }
    outcome
}

/// Puts the reason why no test can run into the report.
pub(super) fn report_no_start(args: &TestArgs, failure: &Failure, console: &Console<'_>) {
    if let Err(failure) = Tally::open(args).and_then(|tally| tally.close(Some(failure))) {
        console.complain(Status::Unreadable, failure.why());
    }
}

/// Each test is named after its file, and no two alike.
pub(super) fn names(args: &TestArgs) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut names = Vec::new();
    for path in &args.files {
        let stem = safe(path.file_stem().unwrap_or_default().as_encoded_bytes());
        let mut name = stem.clone();
        for number in 2..=args.files.len() + 1 {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}");
        }
        names.push(name);
    }
    names
}

pub(super) fn capture_path(args: &TestArgs, name: &str) -> Option<PathBuf> {
    args.pcap.as_ref().map(|folder| folder.join(format!("{name}.pcap")))
}

fn run_all(
    args: &TestArgs,
    tally: &mut Tally<'_>,
    catalogue: &Catalogue,
    console: &Console<'_>,
) -> Outcome {
    findings::check_flags(args)?;
    let cases = read_cases(args, catalogue, console)?;
    if let Some(folder) = &args.pcap {
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::writing(folder.display(), &error))?;
    }
    let started = Instant::now();
    let plural = if cases.len() == 1 { "" } else { "s" };
    writeln!(console.out(), "running {} test{plural}", cases.len())?;
    for case in &cases {
        console.out().flush()?;
        let finished = match case.team.reason_to_skip(&args.radio, args.operator.is_some()) {
            None => run::run(case, args, console)?,
            skipped => Finished { name: case.name.clone(), skipped, ..Finished::default() },
        };
        let is_pass = finished.failures.is_empty();
        if !is_pass {
            console.raise(Status::BadMessage);
        }
        let result = match &finished.skipped {
            Some(reason) => format!("skipped: {reason}"),
            None => word(is_pass, console),
        };
        let warnings: String =
            finished.warnings.iter().flat_map(|line| ["    ", line, "\n"]).collect();
        tally.add(finished);
        write!(console.out(), "test {} ... {result}\n{warnings}", case.name)?;
        tally.update()?;
    }
    write_summary(&tally.finished, started.elapsed(), console)?;
    // The report may go to the same place.
    Ok(console.out().flush()?)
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
    let mut cases = Vec::new();
    for (path, name) in args.files.iter().zip(names(args)) {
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
        cases.push(Case { name, path, team, catalogue });
    }
    Ok(cases)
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
    let skipped = finished.iter().filter(|test| test.skipped.is_some()).count();
    let result =
        if skipped == finished.len() { "skipped".into() } else { word(failed.is_empty(), console) };
    let of_skipped = if skipped > 0 { format!(" {skipped} skipped;") } else { String::new() };
    Ok(writeln!(
        out,
        "\ntest result: {result}. {} passed; {} failed;{of_skipped} finished in {:.2}s",
        finished.len() - failed.len() - skipped,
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
