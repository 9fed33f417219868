use std::fmt::{self, Debug, Formatter};
use std::io::{BufRead, Read};

use crate::file::{Capture, Frames};
use crate::findings::Findings;
use crate::input::{self, Form, Input, sniff};
use crate::limits;
use crate::options::{Format, Options};
use crate::packet::{Origin, Packet};
use crate::problem::Problem;
use crate::text::Lines;

/// An iterator over the datagrams of a capture, dump or paste. It goes on after a [`Problem`] if it can.
pub struct Reader<'r> {
    state: State<'r>,
    findings: Findings,
    is_capture: bool,
}

enum State<'r> {
    Unopened(Input<'r>),
    Capture(Box<Capture<'r>>),
    Text(Box<Lines<'r>>),
    Ended,
}

impl<'r> Reader<'r> {
    /// Reads `input` with the default options.
    pub fn new(input: impl Read + 'r) -> Self {
        Self::with_options(input, Options::default())
    }

    /// Reads `input`, which need not be buffered.
    pub fn with_options(input: impl Read + 'r, options: Options) -> Self {
        let state = State::Unopened(input::buffered(input));
        Self { state, findings: Findings::new(options), is_capture: false }
    }

    /// Whether the input is a pcap or pcapng file. This reads its first octets.
    pub fn is_capture(&mut self) -> bool {
        if matches!(self.state, State::Unopened(_)) {
            self.step();
        }
        self.is_capture
    }

    /// The frames of an unread capture, for whoever merges them with others.
    pub(crate) fn take_frames(&mut self) -> Option<Frames<'r>> {
        if !self.is_capture() {
            return None;
        }
        match std::mem::replace(&mut self.state, State::Ended) {
            State::Capture(capture) => Some(capture.frames),
            _ => None,
        }
    }

    fn open(&mut self, input: Input<'r>) -> Result<State<'r>, Problem> {
        let format = self.findings.options.format;
        if self.findings.options.raw || format == Format::Raw {
            return self.read_whole(input);
        }
        let (form, input) = sniff::form(input)?;
        form.agree_with(format)?;
        self.is_capture = form == Form::Capture;
        Ok(match form {
            Form::Capture => State::Capture(Box::new(Capture::new(input))),
            Form::Sip if self.findings.options.sip_bodies => return self.read_whole(input),
            Form::Sip => {
                let why =
                    "this is a SIP message; `monp decode --mcdata` reads the MCData in its body";
                return Err(Problem::unreadable(why));
            }
            Form::Text => State::Text(Box::new(Lines::new(input)?)),
        })
    }

    fn read_whole(&mut self, input: impl BufRead) -> Result<State<'r>, Problem> {
        let mut octets = Vec::new();
        input.take(limits::MESSAGE as u64 + 1).read_to_end(&mut octets).map_err(Problem::of_io)?;
        if octets.len() > limits::MESSAGE {
            return Err(Problem::unreadable(limits::over("the message", limits::MESSAGE)));
        }
        self.findings.payload(Origin::default(), &octets);
        Ok(State::Ended)
    }

    /// Opens the input, and says whether there is more to read.
    fn start(&mut self) -> bool {
        if let State::Unopened(input) = std::mem::replace(&mut self.state, State::Ended) {
            match self.open(input) {
                Ok(state) => self.state = state,
                Err(problem) => self.findings.problem(problem),
            }
        }
        !matches!(self.state, State::Ended)
    }

    fn step(&mut self) {
        let goes_on = match &mut self.state {
            State::Capture(capture) => capture.step(&mut self.findings),
            State::Text(lines) => lines.step(&mut self.findings),
            State::Unopened(_) => self.start(),
            State::Ended => false,
        };
        if !goes_on {
            self.state = State::Ended;
            self.findings.finish();
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Packet, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.findings.queue.is_empty() && !matches!(self.state, State::Ended) {
            self.step();
        }
        self.findings.queue.pop_front()
    }
}

impl Debug for Reader<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("options", &self.findings.options).finish_non_exhaustive()
    }
}
