mod input;
mod prompt;
mod session;
mod status;

use std::time::{Duration, Instant};

use monp_call::Trace;
use monp_call::net::{News, Radio};

use crate::args::PeerArgs;
use crate::capture_file::{CaptureFile, check_distinct, is_stdout};
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::hints::Hints;
use crate::narration::Narrator;
use crate::team_file;
use input::Input;
use prompt::Prompt;
use session::Session;

pub(super) fn run(args: &PeerArgs, known: &Catalogue, console: &Console<'_>) -> Outcome {
    let (team, ref known) = team_file::read(&args.file, known, console)?;
    let index = team.index_of(&args.user).map_err(|why| Failure::Input(format!("--as: {why}")))?;
    let bound =
        Radio::bind(team.users()[index].profile.clone(), args.interface.unwrap_or_default());
    let mut radio = bound.map_err(|error| Failure::Input(error.to_string()))?;
    if let Some(dialect) = team.dialect() {
        radio.set_conversion(dialect.conversion());
        if dialect.uses_broadcast()
            && radio.local_addr().is_ipv4()
            && let Err(error) = radio.hear_broadcasts()
        {
            console.complain(
                Status::Good,
                format_args!("only multicast and unicast are heard: {error}"),
            );
        }
    }
    radio.client().set_trace(Trace::States);
    team.users().iter().for_each(|user| radio.add_user(&user.profile.id[..], user.profile.address));

    args.pcap.iter().try_for_each(|path| check_distinct(&args.file, path))?;
    let mut capture = args.pcap.as_ref().map(|path| CaptureFile::new(path, false, console));
    capture.as_mut().map(CaptureFile::flush).transpose()?;
    let is_told = !args.pcap.as_deref().is_some_and(is_stdout);

    let input = Input::new(radio.waker())?;
    console.say(format_args!("listening on {}", radio.local_addr()));
    let has_terminal = console.stdin_is_terminal && console.stdout_is_terminal && is_told;
    let prompt = has_terminal.then(|| Prompt::start(&args.user, &team, input.sender())).flatten();
    if prompt.is_none() {
        input.read_stdin();
    }
    let mut session = Session {
        radio,
        team: &team,
        user: &args.user,
        known,
        hints: Hints::new(known),
        console,
        narrator: is_told.then(|| Narrator::new(&team, known, args.json, console.colour)),
        is_json: args.json,
        prompt,
        capture,
        started: Instant::now(),
    };
    let mut outcome = play(&mut session, args, index, &input);

    // Also after a failure, so that no other radio is left in a call.
    session.prompt = None;
    session.radio.switch_off();
    while let Ok(news) = session.radio.wait(None) {
        match news {
            Some(News::Off) => break,
            Some(news) => outcome = outcome.and(session.show(&news)),
            None => {}
        }
    }
    outcome
}

/// Runs until it is time to end.
fn play(session: &mut Session<'_, '_>, args: &PeerArgs, user: usize, input: &Input) -> Outcome {
    let mut script = session.team.orders_of(user).filter(|_| args.script).peekable();
    let end = args.duration.unwrap_or(Duration::MAX);
    while !input.is_interrupted() {
        let now = session.started.elapsed();
        if let Some((_, order)) = script.next_if(|&(at, _)| at <= now.min(end)) {
            session.obey(order, true)?;
            continue;
        } else if now >= end {
            break;
        }
        let next = script.peek().map_or(end, |&(at, _)| at.min(end));
        let patience = match input.next() {
            None => next - now,
            Some(typed) if typed.is_quit() => break,
            Some(typed) => session.take(typed).map(|()| Duration::ZERO)?,
        };
        let failure = |error| Failure::Input(format!("cannot receive: {error}"));
        if let Some(news) = session.radio.wait(Some(patience)).map_err(failure)? {
            session.show(&news)?;
        }
    }
    Ok(())
}
