//! Carries out what is typed, and shows what the radio tells.

use std::fmt::Display;
use std::io::Write;
use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, Instant, SystemTime};

use monp_call::net::{News, Radio};
use monp_call::{Kind, Target, UserId, floor};
use monp_capture::Origin;
use monp_lab::Team;
use monp_net::__private::{Spare, endpoint_on, interface_with};
use monp_net::{Interface, Received};

use super::audio::Audio;
use super::flood::Flood;
use super::input::Typed;
use super::output::Output;
use super::prompt::Prompt;
use super::status;
use crate::catalogue::{Catalogue, Hints, ReadMode, Reading};
use crate::console::{Failure, Outcome};
use crate::input::team_file::{Order, Playable};
use crate::output::capture_file::CaptureFile;
use crate::output::narration::{LogEntry, Narrator, Wording};
use crate::output::origin;

pub(super) struct Session<'c, 's> {
    pub(super) radio: Radio,
    pub(super) audio: Audio,
    pub(super) team: &'c Team,
    pub(super) user: &'c str,
    pub(super) catalogue: &'c Catalogue,
    pub(super) hints: Hints<'c>,
    pub(super) output: Output<'c, 's>,
    pub(super) flood: Flood,
    /// None if the capture has standard output.
    pub(super) narrator: Option<Narrator<'c>>,
    pub(super) is_json: bool,
    pub(super) prompt: Option<Prompt>,
    pub(super) capture: Option<CaptureFile<Box<dyn Write + 'c>>>,
    pub(super) started: Instant,
}

impl Session<'_, '_> {
    pub(super) fn take(&mut self, typed: Typed) -> Outcome {
        match typed {
            Typed::Line(line) => match line.trim() {
                "help" => self.answer(&status::help()),
                "calls" => {
                    let calls = status::calls(self.radio.client(), Wording(self.team));
                    self.answer(&calls);
                }
                line => self.take_order(line)?,
            },
            Typed::Unreadable(why) => self.complain(why),
        }
        Ok(())
    }

    fn take_order(&mut self, line: &str) -> Outcome {
        // A stranger's ID may be typed as it is, or as it was shown.
        let is_spelt = |id: &UserId<'_>, word: &str| {
            let shown = id.to_string();
            &id[..] == word.as_bytes() || shown == word
        };
        let stranger = |word: &str| {
            self.radio.strangers().find(|id| is_spelt(id, word)).cloned().map(Target::from)
        };
        match self.team.order(line, &stranger) {
            Ok(Some(order)) => self.obey(&order, self.prompt.is_none())?,
            Ok(None) => {}
            Err(why) => self.complain(format_args!("{why} (`help` lists the commands)")),
        }
        Ok(())
    }

    pub(super) fn obey(&mut self, order: &Order, is_echoed: bool) -> Outcome {
        if is_echoed {
            self.tell(LogEntry::Script(&order.words))?;
        }
        match self.radio.command(order.command.clone()) {
            Ok(()) => Ok(()),
            Err(refusal) => self.tell(LogEntry::Refused { command: &order.words, refusal }),
        }
    }

    /// Plays a `send` line. It leaves from the radio's own port, so the radio ignores its echo.
    pub(super) fn send_past_client(
        &mut self,
        to: &Target,
        address: IpAddr,
        octets: &[u8],
    ) -> Outcome {
        let source = self.radio.local_addr();
        let time = SystemTime::now();
        let sent = interface_with(source.ip()).and_then(|interface| {
            let destination = endpoint_on(address, interface);
            Spare::open(source, Interface::default())?.send(octets, destination, interface)?;
            Ok(destination)
        });
        match sent {
            Ok(destination) => {
                self.keep(&origin_of_sent(time, source, destination), octets)?;
                self.tell(LogEntry::Sent { to, octets, receivers: 1, missed: 0 })
            }
            Err(error) => Err(Failure::Input(format!("cannot `send` to {address}: {error}"))),
        }
    }

    pub(super) fn show(&mut self, news: &News) -> Outcome {
        match news {
            News::Event(event) => self.tell(LogEntry::Event(event))?,
            News::Step(step) => self.tell(LogEntry::State(step))?,
            News::Sent { to, octets, time, source, destination, .. } => {
                self.keep(&origin_of_sent(*time, *source, *destination), octets)?;
                self.tell(LogEntry::Sent { to, octets, receivers: 1, missed: 0 })?;
            }
            News::Received(received) => self.show_received(received)?,
            News::FloorReceived(received) => self.show_floor_message(received)?,
            News::RtpSent { octets, time, source, destination, .. } => {
                self.keep(&origin_of_sent(*time, *source, *destination), octets)?;
            }
            News::RtpReceived(received) => {
                self.keep(&origin::of_received(received), &received.octets)?;
            }
            News::Audio { call, packet, .. } => {
                self.audio.play(&mut self.radio, call, packet, self.started.elapsed());
            }
            News::AudioLost(count) => self.audio.count_losses(*count, self.started.elapsed()),
            News::NoMedia { call, error, .. } => {
                let call = Wording(self.team).call(call, Kind::Basic);
                self.output.report_loss(format_args!("the {call} has no floor or audio: {error}"));
            }
            News::NotSent { to, error, .. } => {
                self.complain(format_args!(
                    "cannot send to {}: {error}",
                    Wording(self.team).name(to)
                ));
            }
            News::Deaf { error, .. } if self.narrator.is_none() => {
                self.complain(format_args!("the radio hears nothing: {error}"));
            }
            News::Hearing if self.narrator.is_none() => self.complain("the radio hears again"),
            News::Deaf { error, .. } => self.tell(LogEntry::Deaf(error))?,
            News::Hearing => self.tell(LogEntry::Hearing)?,
            News::Lost(count) => {
                self.output
                    .report_loss(format_args!("{count} datagrams came too fast, and were lost"));
            }
            _ => {}
        }
        Ok(())
    }

    fn show_received(&mut self, received: &Received) -> Outcome {
        let origin = origin::of_received(received);
        let octets = &received.octets[..];
        self.keep(&origin, octets)?;
        if let Err(error) = Reading::new(octets, ReadMode::default(), self.catalogue).decode() {
            self.complain_of(received, error);
        }
        for hint in self.hints.about(octets, ReadMode::default()) {
            self.complain(hint);
        }
        self.tell_received(received, &origin)
    }

    fn show_floor_message(&mut self, received: &Received) -> Outcome {
        let origin = origin::of_received(received);
        self.keep(&origin, &received.octets)?;
        if let Some(error) = floor::messages(&received.octets).find_map(Result::err) {
            self.complain_of(received, error);
        }
        // Anything else would be told as a message of call control, which it was not taken for.
        if floor::is_floor_message(&received.octets) {
            self.tell_received(received, &origin)?;
        }
        Ok(())
    }

    fn complain_of(&mut self, received: &Received, fault: impl Display) {
        let source_and_fault = format!("{}: {fault}", received.source);
        if let Some(complaint) = self.flood.add(self.started.elapsed(), source_and_fault) {
            self.complain(complaint);
        }
    }

    fn tell_received(&mut self, received: &Received, origin: &Origin) -> Outcome {
        let waited = received.time.elapsed().unwrap_or_default();
        let arrival = self.started.elapsed().saturating_sub(waited);
        self.tell_at(arrival, LogEntry::Received { origin, octets: &received.octets })
    }

    /// Tells how many bad datagrams were folded and how much audio was lost, if that is due at `now`.
    pub(super) fn tell_counts(&mut self, now: Duration) {
        if let Some(count) = self.flood.take_count(now) {
            self.complain(count);
        }
        if let Some(fault) = self.audio.watch.take_fault() {
            self.output.report_loss(format_args!("--audio-in: {fault}"));
        }
        if let Some(count) = self.audio.take_losses(now) {
            let why = "they came too fast, or could not be sent";
            self.output.report_loss(format_args!("{count} packets of audio were lost: {why}"));
        }
    }

    fn keep(&mut self, origin: &Origin, octets: &[u8]) -> Outcome {
        if let Some(capture) = &mut self.capture
            && let Err(why) = capture.write(origin, octets)?
        {
            self.output.report_loss(format_args!("a datagram is not in the capture: {why}"));
        }
        Ok(())
    }

    fn tell(&mut self, what: LogEntry<'_>) -> Outcome {
        self.tell_at(self.started.elapsed(), what)
    }

    fn tell_at(&mut self, at: Duration, what: LogEntry<'_>) -> Outcome {
        let mut lines = Vec::new();
        if let Some(narrator) = &mut self.narrator {
            narrator.tell(&mut lines, at, self.user, what)?;
            narrator.flush(&mut lines)?;
        }
        if !lines.is_empty() {
            self.output.print(&lines);
        }
        Ok(())
    }

    /// Words for a person, which stay out of JSON and of a capture.
    fn answer(&self, lines: &str) {
        if self.prompt.is_none() && (self.is_json || self.narrator.is_none()) {
            lines.lines().for_each(|line| self.output.say(line));
        } else {
            self.output.print(lines.as_bytes());
        }
    }

    fn complain(&self, why: impl Display) {
        self.output.say(format_args!("monp: {why}"));
    }
}

fn origin_of_sent(time: SystemTime, source: SocketAddr, destination: SocketAddr) -> Origin {
    let mut origin = Origin::default();
    origin.time = Some(time);
    origin.src = Some(source);
    origin.dst = Some(destination);
    origin
}
