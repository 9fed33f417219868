use std::time::{Duration, SystemTime};

use monp_capture::Origin;
use monp_lab::{Checker, Finding, Level};

use crate::args::CheckArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome, Status};
use crate::hints::Hints;
use crate::output::verdict::{Verdict, write_json};
use crate::reading::{Manner, Reading};
use crate::source::Packets;
use crate::team_file;

pub(super) fn run(args: &CheckArgs, known: &Catalogue, console: &Console<'_>) -> Outcome {
    let team = args.team.as_ref().map(|path| team_file::read(path, known, console)).transpose()?;
    let (mut checker, known) = match (&team, known.dialect) {
        (Some((team, spoken)), _) => (Checker::for_team(team), spoken),
        (None, Some(dialect)) => (Checker::new().with_dialect(dialect), known),
        (None, None) => (Checker::new(), known),
    };
    let mut hints = Hints::new(known);
    let options = args.capture.options(Manner::default(), known);
    let (mut packets, progress) = Packets::of_files(&args.files, options, console)?;
    let names = packets.names.clone();
    let mut verdict = Verdict::new(console.colour, names.clone());
    let mut show = |finding: Finding| {
        if finding.rule.level() == Level::Error {
            console.raise(Status::BadMessage);
        }
        let out = &mut *console.out();
        if args.json { write_json(out, &finding, &names) } else { verdict.add(out, finding) }
    };
    let knows = |octets: &[u8]| Reading::new(octets, Manner::default(), known).decode().is_ok();
    let mut order = TimeOrder::default();
    while let Some(packet) = packets.next()? {
        order.note(&packet.origin);
        hints.give(&packet.payload, Manner::default(), console);
        checker.check_with(&packet, &knows).try_for_each(&mut show)?;
    }
    drop(progress);
    let mut report = checker.finish();
    report.findings.drain(..).try_for_each(show)?;

    if report.datagrams == 0 {
        // Status 0 would pass a radio that was never heard.
        console.complain(Status::Unreadable, format_args!("{names}: there is nothing to judge"));
        return Ok(());
    } else if !args.json {
        verdict.finish(&mut *console.out(), &report)?;
    }
    if let Some(origin) = order.first_step_back {
        let why = "so findings about timing and answers may be wrong; give joined captures as \
            separate files, or sort them with `reordercap`";
        let place = names.place(&origin);
        console.complain(Status::Good, format_args!("{names}: time runs back at {place}, {why}"));
    }
    if let count @ 1.. = report.incomplete {
        let why = "have no time or no addresses, so the rules that need those were not applied";
        console.complain(Status::Good, format_args!("{names}: {count} of the datagrams {why}"));
    }
    if let count @ 1.. = report.forgotten {
        let why =
            "to bound memory; they have no summary, and a fault that spans such a gap is missed";
        console.complain(Status::Good, format_args!("{names}: had to forget {count} calls, {why}"));
    }
    Ok(())
}

/// Finds where time runs back, as it does when `cat` joins captures in the wrong order.
#[derive(Default)]
struct TimeOrder {
    previous: Option<SystemTime>,
    first_step_back: Option<Origin>,
}

impl TimeOrder {
    /// A capture of several interfaces is out of order by less than this.
    const JITTER: Duration = Duration::from_secs(1);

    fn note(&mut self, origin: &Origin) {
        let Some(time) = origin.time else { return };
        let step_back = self.previous.replace(time).and_then(|last| last.duration_since(time).ok());
        if step_back.is_some_and(|step| step > Self::JITTER) {
            self.first_step_back.get_or_insert(*origin);
        }
    }
}
