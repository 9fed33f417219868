//! One test, on the real network and in real time.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::net::IpAddr;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use monp_capture::{Origin, Packet};
use monp_lab::{Cue, Entry, Record, Test, Verdict};
use monp_net::Received;

use super::findings::Findings;
use super::network::Network;
use super::operator::Operator;
use super::{Case, Finished, capture_path, safe};
use crate::args::TestArgs;
use crate::console::{Console, Failure, Outcome};
use crate::input::team_file::Playable;
use crate::output::capture_file::{CaptureFile, Pace};
use crate::output::narration::{Form, LogEntry, Narrator};

/// How often a person's Enter is looked for.
const GLANCE: Duration = Duration::from_millis(50);

/// The octets of a test's story that are kept for its failure.
const LONGEST_STORY: usize = 16 * 1024;

pub(super) fn run(case: &Case<'_>, args: &TestArgs, console: &Console<'_>) -> Outcome<Finished> {
    let began = Instant::now();
    let path = capture_path(args, &case.name);
    let capture = path.map(|path| CaptureFile::new(&path, Pace::EachFrame, console));
    let network = Network::open(&case.team, &args.radio)?;
    let operator = args.operator.as_ref().map(|command| Operator::start(command, case.path));
    let operator = operator
        .transpose()
        .map_err(|error| Failure::Input(format!("cannot start the operator: {error}")))?;
    let radio = case.team.index_of(&args.radio).map_err(Failure::Input)?;
    let start = SystemTime::now();
    let test = case.team.test(&args.radio, start, RandomState::new().hash_one(start));
    let mut test_run = TestRun {
        test: test.map_err(|error| Failure::Input(error.to_string()))?,
        started: Instant::now(),
        name: &case.name,
        radio: &args.radio,
        is_radio_heard: false,
        radio_address: case.team.users()[radio].profile.address,
        network,
        operator,
        enter: None,
        console,
        capture,
        narrator: Narrator::new(&case.team, &case.catalogue, Form::Story { colour: false }),
        story: Vec::new(),
        stranger: None,
        trouble: None,
    };
    let played = test_run.play();
    // Also after a failure, so that the operator is stopped.
    let finished = test_run.finish(began, args);
    played.map(|()| finished)
}

struct TestRun<'b, 's> {
    test: Test<'b>,
    started: Instant,
    name: &'b str,
    radio: &'b str,
    is_radio_heard: bool,
    radio_address: IpAddr,
    network: Network,
    operator: Option<Operator>,
    /// While a person is being waited for. It gives whether they answered.
    enter: Option<Receiver<bool>>,
    console: &'b Console<'s>,
    capture: Option<CaptureFile<Box<dyn Write + 'b>>>,
    narrator: Narrator<'b>,
    story: Vec<u8>,
    /// An address that was heard, and is no user's.
    stranger: Option<IpAddr>,
    /// The first thing that the network did wrong.
    trouble: Option<String>,
}

impl TestRun<'_, '_> {
    fn play(&mut self) -> Outcome {
        self.catch_up(Duration::ZERO)?;
        while !self.test.is_over() {
            let due = self.test.next_due().unwrap_or(Duration::MAX);
            let patience = due.saturating_sub(self.started.elapsed()).min(GLANCE);
            // What has arrived comes first, so that a busy host does not make the radio seem late.
            match self.network.receive(patience) {
                Some(Ok(received)) => self.take(&received)?,
                Some(Err(error)) => return Err(Failure::Input(format!("cannot receive: {error}"))),
                None => self.catch_up(self.started.elapsed())?,
            }
            self.look_for_enter()?;
        }
        self.capture.as_mut().map_or(Ok(()), CaptureFile::flush)
    }

    fn take(&mut self, received: &Received) -> Outcome {
        let age = received.time.elapsed().unwrap_or_default();
        // One from before the start, as when the operator was starting, is not the test's.
        let Some(at) = self.started.elapsed().checked_sub(age) else { return Ok(()) };
        self.catch_up(at)?;
        if received.source.ip() == self.radio_address {
            self.is_radio_heard = true;
            let mut origin = Origin::default();
            origin.src = Some(received.source);
            origin.dst = Some(received.destination);
            origin.ttl = received.ttl;
            self.test.hear(at, Packet::new(origin, &received.octets[..]));
        } else if !self.network.is_own(received.source) {
            self.stranger = Some(received.source.ip());
        }
        self.catch_up(at)
    }

    fn catch_up(&mut self, elapsed: Duration) -> Outcome {
        while let Some(cue) = self.test.poll(elapsed) {
            match cue {
                Cue::Send(packet) => {
                    let sent = self.network.send(&packet);
                    self.trouble = self.trouble.take().or(sent.err());
                }
                Cue::Operate(line) => self.operate(&line),
                Cue::Record(record) => self.keep(&record)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn operate(&mut self, line: &str) {
        if let Some(operator) = &self.operator {
            return operator.order(line);
        }
        self.test.wait();
        self.console.say(format_args!(
            "On the radio {}, do `{}`, and then press Enter.",
            self.radio,
            safe(line)
        ));
        let (answer, enter) = channel();
        thread::spawn(move || {
            answer.send(io::stdin().read_line(&mut String::new()).is_ok_and(|read| read > 0))
        });
        self.enter = Some(enter);
    }

    fn look_for_enter(&mut self) -> Outcome {
        match self.enter.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => Ok(()),
            Some(Ok(true)) => {
                self.enter = None;
                self.test.resume(self.started.elapsed());
                Ok(())
            }
            Some(_) => Err(Failure::Input(
                "no one is there to work the radio; run this at a terminal, or give `--operator`"
                    .into(),
            )),
        }
    }

    fn keep(&mut self, record: &Record) -> Outcome {
        if let Some((capture, packet)) = self.capture.as_mut().zip(record.packet()) {
            let written = capture.write(&packet.origin, &packet.payload)?;
            self.trouble = self.trouble.take().or(written.err());
        }
        if let Entry::Sent { packet, standard, .. } = &record.entry {
            let joined = self.network.join_media(packet, standard);
            self.trouble = self.trouble.take().or(joined.err());
        }
        if let Entry::Refused { command, refusal, .. } = &record.entry {
            let why =
                format!("{}: {} could not `{}`: {refusal}", self.name, record.user, safe(command));
            self.console.remark(why);
        }
        let is_told = self.story.len() < LONGEST_STORY && !matches!(record.entry, Entry::Unmet(_));
        if let Some(what) = LogEntry::of(&record.entry).filter(|_| is_told) {
            self.narrator.tell(&mut self.story, record.at, &record.user, what)?;
        }
        Ok(())
    }

    fn finish(mut self, began: Instant, args: &TestArgs) -> Finished {
        let lost = self.network.lost();
        let operator = self.operator.map(Operator::stop).unwrap_or_default();
        let mut failures: Vec<_> = operator.failure.into_iter().chain(self.trouble).collect();
        if lost > 0 {
            failures.push(format!("this host lost {lost} datagrams, so the test proves nothing"));
        }
        let verdict = self.test.finish();
        let never_heard = format!("the radio was never heard at {}", self.radio_address);
        match self.stranger.filter(|_| !self.is_radio_heard) {
            // That may be the radio, so not even silence is proved.
            Some(stranger) => failures.push(format!("{never_heard}, though {stranger} was")),
            None if verdict.is_unheard => failures.push(never_heard),
            None => {}
        }
        let Findings { errors, warnings, likely_cause } = Findings::of(&verdict, args);
        // A faulty message is often why an expectation is not met.
        failures.extend(errors);
        failures.extend(in_words(&verdict));
        let _ = self.narrator.flush(&mut self.story);
        let log = String::from_utf8_lossy(&self.story).into_owned() + &operator.output;
        Finished {
            name: self.name.into(),
            took: began.elapsed(),
            skipped: None,
            warnings,
            likely_cause,
            failures,
            log,
        }
    }
}

fn in_words(verdict: &Verdict) -> Vec<String> {
    let mut failures = Vec::new();
    if verdict.is_unfinished {
        failures.push(
            "the test did not reach its end, because too many datagrams were on their way".into(),
        );
    }
    if verdict.is_untried {
        failures.push("no command of the script sent anything, so the test proves nothing".into());
    }
    failures.extend(verdict.unmet.iter().map(ToString::to_string));
    failures
}
