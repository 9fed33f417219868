use std::net::IpAddr;

use monp_lab::__private::check_with;
use monp_lab::{Checker, Finding, Level, Report, Rule, Team};

use crate::args::{CheckArgs, Rules};
use crate::catalogue::{Catalogue, Hints, ReadMode, Reading};
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::FileNames;
use crate::input::floor::Floor;
use crate::input::packets::Packets;
use crate::input::team_file::{self, Playable};
use crate::output::verdict::{self, Verdict};

pub(super) fn run(args: &CheckArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let file =
        args.team.as_ref().map(|path| team_file::read(path, catalogue, console)).transpose()?;
    let catalogue = file.as_ref().map_or(catalogue, |file| &file.catalogue);
    let team = file.as_ref().map(|file| &file.team);
    let policy = Policy::new(args, team)?;
    let mut checker = match (team, catalogue.dialect) {
        (Some(team), _) => Checker::for_team(team),
        (None, Some(dialect)) => Checker::new().with_dialect(dialect),
        (None, None) => Checker::new(),
    };
    if let Some(window) = args.duplicate_window {
        checker = checker.with_duplicate_window(window);
    }
    if args.floor {
        checker = checker.with_floor();
    }
    let mut hints = Hints::new(catalogue);
    let mut options = args.capture.options(ReadMode::default(), catalogue);
    let floor = if args.floor { Floor::MessagesAndTalk } else { Floor::LeftOut };
    let left_out = floor.choose(&mut options, catalogue)?;
    let (mut packets, progress) = Packets::of_files(&args.files, options, console)?;
    let names = packets.names.clone();
    let mut verdict = Verdict::new(console.colour, names.clone());
    let mut show = |finding: Finding| {
        let Some(level) = policy.level_of(&finding) else { return Ok(()) };
        if level == Level::Error {
            console.raise(Status::BadMessage);
        }
        let out = &mut *console.out();
        if args.json {
            verdict::json::write_finding(out, &finding, level, &names)
        } else {
            verdict.add(out, finding, level)
        }
    };
    let is_message =
        |octets: &[u8]| Reading::new(octets, ReadMode::default(), catalogue).decode().is_ok();
    let mut unheard = policy.senders.clone();
    while let Some(packet) = packets.next()? {
        // One that is given as hex has no frame, and so gets this far.
        let reading = Reading::new(&packet.payload, ReadMode::default(), catalogue);
        if reading.is_floor() && !args.floor {
            left_out.add(reading.floor_messages().count());
            continue;
        }
        let ports =
            packet.origin.src.zip(packet.origin.dst).map(|(src, dst)| [src.port(), dst.port()]);
        let is_elsewhere =
            ports.is_some_and(|ports| !ports.iter().any(|port| args.capture.ports.contains(port)));
        let is_talk = args.floor && is_elsewhere && reading.service.is_none();
        if !packet.origin.is_damaged && !is_talk {
            unheard.retain(|&sender| packet.origin.src.is_none_or(|src| src.ip() != sender));
            hints.give(&packet.payload, ReadMode::default(), console);
        }
        check_with(&mut checker, &packet, &is_message).try_for_each(&mut show)?;
    }
    drop(progress);
    left_out.report("check", console);
    let mut report = checker.finish();
    report.findings.drain(..).try_for_each(show)?;

    // Status 0 would pass a radio that was never heard.
    if report.datagrams == 0 {
        console.complain(Status::Unreadable, format_args!("{names}: there is nothing to judge"));
    } else {
        if !args.json {
            verdict.finish(&mut *console.out(), &report)?;
        } else if args.calls {
            for call in &report.calls {
                verdict::json::write_call(&mut *console.out(), call)?;
            }
        }
        for sender in unheard {
            console.complain(
                Status::Unreadable,
                format_args!("{names}: there is nothing from {sender} to judge"),
            );
        }
    }
    for remark in remarks(&report, &names) {
        console.remark(format_args!("{names}: {remark}"));
    }
    Ok(())
}

/// What the reader should know of the capture, though it is no finding.
fn remarks(report: &Report, names: &FileNames) -> Vec<String> {
    let doubt = "so findings about timing and answers may be wrong";
    let mut remarks = Vec::new();
    if let Some(origin) = &report.step_back {
        remarks.push(format!(
            "time runs back at {}, {doubt}; if the clock did not step, give joined captures as \
             separate files, or sort them with `reordercap`",
            names.place(origin)
        ));
    }
    if let Some(origin) = &report.step_forward {
        let place = names.place(origin);
        remarks
            .push(format!("the capture's clock may have stepped forward before {place}, {doubt}"));
    }
    if let count @ 1.. = report.damaged {
        remarks.push(format!(
            "left out {count} of the frames, which the Wi-Fi receiver marked as damaged"
        ));
    }
    if let count @ 1.. = report.sdps_with_bare_line_feeds {
        remarks.push(format!(
            "in {count} of the SDPs, lines end in LF and not in CRLF; RFC 8866 asks receivers to take that too"
        ));
    }
    if let count @ 1.. = report.incomplete {
        remarks.push(format!(
            "{count} of the datagrams have no time or no addresses, so the rules that need those were not applied"
        ));
    }
    if let count @ 1.. = report.forgotten {
        remarks.push(format!("had to forget {count} calls, to bound memory; they have no summary"));
    }
    if let count @ 1.. = report.restarts {
        remarks.push(format!(
            "had to forget what was under way at {count} of the frames, to bound memory; a fault that spans such a frame is missed"
        ));
    }
    remarks
}

/// Which findings the flags ask for, and at what level.
struct Policy<'a> {
    /// Empty for all.
    senders: Vec<IpAddr>,
    allowed: &'a [Rules],
    denied: &'a [Rules],
}

impl<'a> Policy<'a> {
    fn new(args: &'a CheckArgs, team: Option<&Team>) -> Outcome<Self> {
        if let Some(rules) = args.allow.iter().find(|rules| args.deny.contains(rules)) {
            let name = match rules {
                Rules::One(rule) => rule.name(),
                Rules::Warnings => "warnings",
            };
            return Err(Failure::Input(format!("both --allow and --deny name `{name}`")));
        }
        let senders = args.senders.iter().map(|sender| address_of(sender, team));
        let senders = senders.collect::<Result<_, _>>().map_err(Failure::Input)?;
        Ok(Self { senders, allowed: &args.allow, denied: &args.deny })
    }

    fn level_of(&self, finding: &Finding) -> Option<Level> {
        let is_wanted = self.senders.is_empty()
            || self.senders.iter().any(|&sender| finding.is_against(sender));
        self.level_of_rule(finding.rule).filter(|_| is_wanted)
    }

    /// A rule's own name counts before `warnings`.
    fn level_of_rule(&self, rule: Rule) -> Option<Level> {
        let warnings = (rule.level() == Level::Warning).then_some(Rules::Warnings);
        for rules in [Rules::One(rule)].into_iter().chain(warnings) {
            if self.allowed.contains(&rules) {
                return None;
            }
            if self.denied.contains(&rules) {
                return Some(Level::Error);
            }
        }
        Some(rule.level())
    }
}

fn address_of(sender: &str, team: Option<&Team>) -> Result<IpAddr, String> {
    match (sender.parse(), team) {
        (Ok(address), _) => Ok(address),
        (Err(_), Some(team)) => Ok(team.users()[team.index_of(sender)?].profile.address),
        (Err(_), None) => Err("--from takes an IP address, or with --team a user's name".into()),
    }
}
