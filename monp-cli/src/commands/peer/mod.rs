mod audio;
mod flood;
mod input;
mod microphone_watch;
mod output;
mod prompt;
mod session;
#[cfg_attr(not(unix), path = "windows/signals.rs")]
mod signals;
mod spool;
mod status;
#[cfg_attr(not(unix), path = "windows/streams.rs")]
mod streams;
#[cfg_attr(not(unix), path = "windows/terminal.rs")]
mod terminal;

use std::time::{Duration, Instant};

use monp_call::__private::hear_broadcasts;
use monp_call::Trace;
use monp_call::net::{News, Radio};
use monp_lab::{Team, User};

use crate::args::PeerArgs;
use crate::catalogue::{Catalogue, Hints};
use crate::console::{Console, Failure, Outcome};
use crate::input::team_file::{self, OwnLine, Playable, TeamFile, uses_broadcast};
use crate::output::capture_file::is_stdout;
use crate::output::narration::{Form, Narrator};
use audio::Audio;
use flood::Flood;
use input::Input;
use output::Output;
use prompt::Prompt;
use session::Session;
use signals::Signals;

pub(super) fn run(args: &PeerArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let TeamFile { team, ref catalogue } = team_file::read(&args.file, catalogue, console)?;
    let index = team.index_of(&args.user).map_err(|why| Failure::Input(format!("--as: {why}")))?;
    let has_audio = args.audio_in.is_some() || args.audio_out.is_some();
    if has_audio && !team.users()[index].profile.settings.floor_control {
        let why = "--audio-in and --audio-out need the setting `floor_control = true`";
        return Err(Failure::Input(format!("{}: {why}", args.file.display())));
    }
    if args.script {
        team_file::warn_of_lines(
            "only `monp test` and `simulate` play",
            team.lines_beyond_a_peer(index),
            console,
        );
        let end = args.duration.unwrap_or(Duration::MAX);
        team_file::warn_of_lines("--for ends the run before", team.lines_after(end), console);
    }
    let signals = Signals::block()?;
    let radio = switch_on(&team, index, args, console)?;
    let audio = Audio::open(args, radio.waker())?;

    let is_told = !args.pcap.as_deref().is_some_and(is_stdout);

    let input = Input::new(radio.waker());
    let has_terminal = console.stdin_is_terminal && console.stdout_is_terminal && is_told;
    let start_prompt =
        || Prompt::start(&args.user, &team, input.sender(), signals.outlives_terminal());
    let prompt = has_terminal.then(start_prompt).flatten();
    signals.watch(input.sender(), prompt.as_ref().map(Prompt::terminal))?;
    let mut output = Output::start(console, prompt.as_ref().map(Prompt::screen), radio.waker())?;
    let capture = args.pcap.as_ref().map(|path| output.capture(path)).transpose()?;
    output.say(format_args!("listening on {}", radio.local_addr()));
    if prompt.is_none() {
        input.read_stdin();
    }
    let mut session = Session {
        radio,
        audio,
        team: &team,
        user: &args.user,
        catalogue,
        hints: Hints::new(catalogue),
        output,
        flood: Flood::default(),
        narrator: is_told
            .then(|| Narrator::new(&team, catalogue, Form::chosen(args.json, console))),
        is_json: args.json,
        prompt,
        capture,
        started: Instant::now(),
    };
    let mut outcome = play(&mut session, args, index, &input);

    if let Some(prompt) = session.prompt.take() {
        drop(prompt);
        // This erases the prompt.
        session.output.print(b"");
    }
    // Also after a failure, so that no other radio is left in a call.
    session.radio.switch_off();
    while let Ok(news) = session.radio.wait(None) {
        match news {
            Some(News::Off) => break,
            Some(news) => outcome = outcome.and(session.show(&news)),
            None => {}
        }
    }
    session.tell_counts(Duration::MAX);
    // The port is free while a slow reader catches up.
    drop(session.radio);
    outcome.and(session.output.finish(|| input.is_interrupted()))
}

/// The radio of the user at `index`, which knows the whole team.
fn switch_on(team: &Team, index: usize, args: &PeerArgs, console: &Console<'_>) -> Outcome<Radio> {
    let bound =
        Radio::bind(team.users()[index].profile.clone(), args.interface.unwrap_or_default());
    let mut radio = bound.map_err(|error| Failure::Input(error.to_string()))?;
    if let Some(dialect) = team.dialect() {
        radio.set_conversion(dialect.conversion());
        if uses_broadcast(dialect)
            && radio.local_addr().is_ipv4()
            && let Err(error) = hear_broadcasts(&mut radio)
        {
            console.remark(format_args!("only multicast and unicast are heard: {error}"));
        }
    }
    radio.client().set_trace(Trace::States);
    for User { profile, .. } in team.users() {
        for id in profile.service_ids.values().chain([&profile.id]) {
            radio.add_user(id, profile.address);
        }
    }
    Ok(radio)
}

/// Runs until it is time to end.
fn play(session: &mut Session<'_, '_>, args: &PeerArgs, user: usize, input: &Input) -> Outcome {
    let mut script = session.team.lines_of(user).filter(|_| args.script).peekable();
    let end = args.duration.unwrap_or(Duration::MAX);
    while !input.is_interrupted() {
        let now = session.started.elapsed();
        session.tell_counts(now);
        session.output.check()?;
        if let Some((_, line)) = script.next_if(|&(at, _)| at <= now.min(end)) {
            match line {
                OwnLine::Order(order) => session.obey(order, true)?,
                OwnLine::Send { to, address, octets } => {
                    session.send_past_client(to, address, octets)?
                }
            }
            continue;
        }
        if now >= end {
            break;
        }
        let next = script.peek().map_or(end, |&(at, _)| at.min(end));
        session.audio.talk(&mut session.radio, now);
        let next = session.flood.due().into_iter().chain(session.audio.due()).fold(next, Ord::min);
        let patience = match input.next() {
            None => next.saturating_sub(now),
            Some(typed) if typed.is_quit() => break,
            Some(typed) => {
                session.take(typed)?;
                Duration::ZERO
            }
        };
        let failure = |error| Failure::Input(format!("cannot receive: {error}"));
        if let Some(news) = session.radio.wait(Some(patience)).map_err(failure)? {
            session.show(&news)?;
        }
    }
    Ok(())
}
