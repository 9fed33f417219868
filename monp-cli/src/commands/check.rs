use monp_lab::{Checker, Finding, Level};

use crate::args::CheckArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome, Status};
use crate::output::verdict::{Verdict, write_json};
use crate::reading::{Manner, Reading};
use crate::source::Source;
use crate::team_file;

pub(super) fn run(args: &CheckArgs, known: &Catalogue, console: &Console<'_>) -> Outcome {
    let team = args.team.as_ref().map(|path| team_file::read(path, known, console)).transpose()?;
    let mut checker = team.as_ref().map_or_else(Checker::new, Checker::for_team);
    let source = Source::open(&args.file, console)?;
    let progress = console.show_progress(source.size);
    let mut packets = source.packets(args.capture.options(Manner::default(), known));
    let mut verdict = Verdict::new(console.colour);
    let mut show = |finding: Finding| {
        if finding.rule.level() == Level::Error {
            console.raise(Status::BadMessage);
        }
        let out = &mut *console.out();
        if args.json { write_json(out, &finding) } else { verdict.add(out, finding) }
    };
    let knows = |octets: &[u8]| Reading::new(octets, Manner::default(), known).decode().is_ok();
    while let Some(packet) = packets.next()? {
        checker.check_with(&packet, &knows).try_for_each(&mut show)?;
    }
    drop(progress);
    let mut report = checker.finish();
    report.findings.drain(..).try_for_each(show)?;

    let name = &packets.name;
    if report.datagrams == 0 {
        // Status 0 would pass a radio that was never heard.
        console.complain(Status::Unreadable, format_args!("{name}: there is nothing to judge"));
        return Ok(());
    } else if !args.json {
        verdict.finish(&mut *console.out(), &report)?;
    }
    if let count @ 1.. = report.incomplete {
        let why = "have no time or no addresses, so the rules that need those were not applied";
        console.complain(Status::Good, format_args!("{name}: {count} of the datagrams {why}"));
    }
    if let count @ 1.. = report.forgotten {
        let why =
            "to bound memory; they have no summary, and a fault that spans such a gap is missed";
        console.complain(Status::Good, format_args!("{name}: had to forget {count} calls, {why}"));
    }
    Ok(())
}
