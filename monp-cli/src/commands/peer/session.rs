//! Carries out what is typed, and shows what the radio tells.

use std::fmt::Display;
use std::io::Write;
use std::time::Instant;

use monp_call::net::{News, Radio};
use monp_call::{Target, UserId};
use monp_capture::Origin;
use monp_core::Octets;
use monp_lab::__private::Order;
use monp_lab::Team;

use super::input::Typed;
use super::prompt::Prompt;
use super::status;
use crate::capture_file::CaptureFile;
use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome};
use crate::hints::Hints;
use crate::narration::{Happening, Narrator, Words};
use crate::reading::{Manner, Reading};

pub(super) struct Session<'c, 's> {
    pub(super) radio: Radio,
    pub(super) team: &'c Team,
    pub(super) user: &'c str,
    pub(super) known: &'c Catalogue,
    pub(super) hints: Hints<'c>,
    pub(super) console: &'c Console<'s>,
    /// None if the capture has standard output.
    pub(super) narrator: Option<Narrator<'c>>,
    pub(super) is_json: bool,
    pub(super) prompt: Option<Prompt>,
    pub(super) capture: Option<CaptureFile<Box<dyn Write + 'c>>>,
    pub(super) started: Instant,
}

impl Session<'_, '_> {
    pub(super) fn take(&mut self, typed: Typed) -> Outcome {
        let line = match typed {
            Typed::Line(line) => line,
            Typed::Unreadable(why) => return self.complain(why),
        };
        match line.trim() {
            "help" => self.answer(status::help()),
            "calls" => {
                let calls = status::calls(self.radio.client(), Words(self.team));
                self.answer(calls)
            }
            line => {
                // As it is, or as it was shown.
                let is = |id: &UserId<'_>, word: &str| {
                    [&id[..], id.to_string().as_bytes()].contains(&word.as_bytes())
                };
                let stranger = |word: &str| {
                    self.radio.strangers().find(|id| is(id, word)).cloned().map(Target::from)
                };
                match self.team.order(line, &stranger) {
                    Ok(Some(order)) => self.obey(&order, self.prompt.is_none()),
                    Ok(None) => Ok(()),
                    Err(why) => self.complain(format_args!("{why} (`help` lists the commands)")),
                }
            }
        }
    }

    pub(super) fn obey(&mut self, order: &Order, is_echoed: bool) -> Outcome {
        if is_echoed {
            self.tell(Happening::Script(&order.words))?;
        }
        match self.radio.command(order.command.clone()) {
            Ok(()) => Ok(()),
            Err(refusal) => self.tell(Happening::Refused { command: &order.words, refusal }),
        }
    }

    pub(super) fn show(&mut self, news: &News) -> Outcome {
        let mut origin = Origin::default();
        match news {
            News::Event(event) => self.tell(Happening::Event(event)),
            News::Step(step) => self.tell(Happening::State(step)),
            News::Sent { to, octets, time, source, destination, .. } => {
                (origin.time, origin.src, origin.dst) =
                    (Some(*time), Some(*source), Some(*destination));
                self.keep(&origin, octets)?;
                self.tell(Happening::Sent { to, octets, receivers: 1, missed: 0 })
            }
            News::Received(it) => {
                (origin.time, origin.src, origin.dst, origin.ttl) =
                    (Some(it.time), Some(it.source), Some(it.destination), it.ttl);
                self.keep(&origin, &it.octets)?;
                if let Err(error) = Reading::new(&it.octets, Manner::default(), self.known).decode()
                {
                    self.complain(format_args!("a bad datagram from {}: {error}", it.source))?;
                }
                for hint in self.hints.about(&it.octets, Manner::default()) {
                    self.complain(hint)?;
                }
                self.tell(Happening::Received { origin: &origin, octets: &it.octets })
            }
            News::NotSent { to, error, .. } => {
                self.complain(format_args!("cannot send to {}: {error}", Words(self.team).name(to)))
            }
            News::Deaf { error, .. } => self.tell(Happening::Deaf(error)),
            News::Hearing => self.tell(Happening::Hearing),
            News::Lost(count) => {
                self.complain(format_args!("{count} datagrams came too fast, and were lost"))
            }
            _ => Ok(()),
        }
    }

    fn keep(&mut self, origin: &Origin, octets: &[u8]) -> Outcome {
        match self.capture.as_mut().map(|capture| capture.write(origin, octets)).transpose()? {
            Some(Err(why)) => {
                self.complain(format_args!("a datagram is not in the capture: {why}"))
            }
            _ => Ok(self.console.out().flush()?),
        }
    }

    fn tell(&mut self, what: Happening<'_>) -> Outcome {
        let mut lines = Vec::new();
        if let Some(narrator) = &mut self.narrator {
            narrator.tell(&mut lines, self.started.elapsed(), self.user, what)?;
            narrator.flush(&mut lines)?;
        }
        self.print(String::from_utf8_lossy(&lines).into())
    }

    /// Words for a person, which stay out of JSON and of a capture.
    fn answer(&mut self, lines: String) -> Outcome {
        if self.prompt.is_none() && (self.is_json || self.narrator.is_none()) {
            lines.lines().for_each(|line| self.console.say(line));
            return Ok(());
        }
        self.print(lines)
    }

    fn complain(&mut self, why: impl Display) -> Outcome {
        match &mut self.prompt {
            Some(prompt) => prompt.print(format!("monp: {}\n", Octets::from(why.to_string()))),
            None => self.console.say(format_args!("monp: {why}")),
        }
        Ok(())
    }

    fn print(&mut self, lines: String) -> Outcome {
        match &mut self.prompt {
            _ if lines.is_empty() => {}
            Some(prompt) => prompt.print(lines),
            None => {
                let mut out = self.console.out();
                out.write_all(lines.as_bytes()).and_then(|()| out.flush())?;
            }
        }
        Ok(())
    }
}
