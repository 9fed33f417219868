use std::io::Write;

use crate::args::SimulateArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Progress, Status};
use crate::input::team_file::{self, TeamFile};
use crate::output::capture_file::{CaptureFile, Pace, is_stdout};
use crate::output::narration::{Form, LogEntry, Narrator};

pub(super) fn run(args: &SimulateArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let TeamFile { team, ref catalogue } = team_file::read(&args.file, catalogue, console)?;
    let name = args.file.display();
    if team.users().is_empty() {
        return Err(Failure::Input(format!(
            "{name}: there are no users; add a [users.NAME] table"
        )));
    }
    team_file::warn_of_late_lines(&args.file, &team, console);
    let mut capture =
        args.pcap.as_ref().map(|path| CaptureFile::new(path, Pace::Buffered, console));
    if let Some(capture) = &mut capture {
        capture.flush()?;
    }
    let is_told = !args.pcap.as_deref().is_some_and(is_stdout);
    let mut narrator = Narrator::new(&team, catalogue, Form::chosen(args.json, console));

    // On a terminal, the story's own times show the progress.
    let has_bar = !(is_told && console.stdout_is_terminal);
    let progress = console.show(if has_bar {
        Progress::of_simulation(team.until())
    } else {
        Progress::hidden()
    });
    let mut is_empty = true;
    let simulation = team.simulate(args.seed);
    for record in if capture.is_some() { simulation.with_rtp() } else { simulation } {
        let record = match record {
            Ok(record) => record,
            Err(overload) => {
                console.complain(Status::Unreadable, format_args!("{name}: {overload}"));
                break;
            }
        };
        is_empty = false;
        if let Some(unmet) = record.unmet() {
            console.raise(Status::BadMessage);
            if !is_told {
                console.complain(Status::BadMessage, unmet);
            }
        }
        progress.reach(record.at);
        if console.stdout_is_terminal {
            console.out().flush()?;
        }
        if let Some((capture, packet)) = capture.as_mut().zip(record.packet())
            && let Err(why) = capture.write(&packet.origin, &packet.payload)?
        {
            console.complain(
                Status::BadMessage,
                format_args!("at {:?}, not captured: {why}", record.at),
            );
        }
        if let Some(what) = LogEntry::of(&record.entry).filter(|_| is_told) {
            narrator.tell(&mut *console.out(), record.at, &record.user, what)?;
        }
    }
    drop(progress);
    narrator.flush(&mut *console.out())?;
    if is_empty {
        console.remark(format_args!("{name}: nothing happens, as no line of `script` runs"));
    }
    capture.as_mut().map_or(Ok(()), CaptureFile::flush)
}
