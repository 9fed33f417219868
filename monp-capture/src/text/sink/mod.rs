//! Decides what the octets from text are: a message, several, part of one, or a whole frame.

pub(crate) mod frame;

use super::dump::Dump;
use super::hex::Run;
use super::literal::ParsedLiteral;
use super::remarks::{Remark, Remarks};
use super::{Fault, Found};
use crate::findings::Findings;
use crate::limits;
use crate::net::{Frame, Scan};
use crate::options::Format;
use crate::packet::Origin;
use frame::{Evidence, Guess};

#[derive(Default)]
pub(super) struct Sink {
    scan: Scan,
    /// Lines that are no messages, and may be the start of one that was wrapped.
    run: Option<Run>,
    remarks: Remarks,
}

impl Sink {
    pub(super) fn passed_over(&mut self, line: u64, findings: &mut Findings) {
        self.end_run(findings);
        let is_auto = findings.options.format == Format::Auto;
        self.remarks.add(if is_auto { Remark::NoOctets } else { Remark::NoDump }, line);
    }

    pub(super) fn refuse(&mut self, line: u64, why: String, findings: &mut Findings) {
        self.end_run(findings);
        findings.refuse_line(line, why);
    }

    /// Takes a line that is all hex, and may be a part of something.
    pub(super) fn hex(&mut self, line: u64, octets: &[u8], findings: &mut Findings) {
        if findings.is_message(octets) {
            return self.whole(line, octets, findings);
        }
        if let Some(run) = &mut self.run
            && run.push(octets)
        {
            if run.has_ended() {
                self.end_run(findings);
            }
            return;
        }
        self.end_run(findings);
        self.run = Run::begin(line, octets).filter(|run| !frame::is_certain(&run.octets));
        if self.run.is_none() {
            self.whole(line, octets, findings);
        }
    }

    /// Takes the octets of a line that has other things too.
    pub(super) fn picked(&mut self, line: u64, octets: &[u8], findings: &mut Findings) {
        self.remarks.add(Remark::Picked, line);
        self.whole(line, octets, findings);
    }

    /// Takes octets that are not to be joined to others.
    pub(super) fn whole(&mut self, line: u64, octets: &[u8], findings: &mut Findings) {
        self.end_run(findings);
        self.deliver(line, octets, Evidence::Strong, findings);
    }

    pub(super) fn end_run(&mut self, findings: &mut Findings) {
        let Some(run) = self.run.take() else { return };
        if run.is_one(findings) {
            self.remarks.add(Remark::Joined, run.first_line);
            return self.whole(run.first_line, &run.octets, findings);
        }
        if run.may_be_one(findings) {
            self.remarks.add(Remark::NotJoined, run.first_line);
        }
        for (line, octets) in (run.first_line..).zip(run.lines()) {
            self.whole(line, octets, findings);
        }
    }

    /// `is_repeat` says that the dump's heading calls it reassembled data.
    pub(super) fn dump(&mut self, dump: Dump, is_repeat: bool, findings: &mut Findings) {
        self.end_run(findings);
        let blocks = match dump.finish(findings) {
            Ok(blocks) => blocks,
            Err(Fault { line, why }) => return findings.refuse_line(line, why),
        };
        for (index, Found { line, octets }) in blocks.into_iter().enumerate() {
            if is_repeat && self.scan.frames > 0 {
                return self.remarks.add(Remark::Repeat, line);
            }
            if index > 0 {
                self.remarks.add(Remark::Split, line);
            }
            // Sniffers print dumps, of frames of any link.
            self.deliver(line, &octets, Evidence::Fair, findings);
        }
    }

    pub(super) fn literal(
        &mut self,
        verdict: ParsedLiteral,
        last_line: u64,
        findings: &mut Findings,
    ) {
        self.end_run(findings);
        match verdict {
            ParsedLiteral::Octets(Found { line, octets }) => self.whole(line, &octets, findings),
            ParsedLiteral::Fault(Fault { line, why }) if line + 1 < last_line => {
                findings
                    .refuse_line(line, format!("{why}; nothing is read up to line {last_line}"));
            }
            ParsedLiteral::Fault(Fault { line, why }) => findings.refuse_line(line, why),
            ParsedLiteral::NoLiteral => self.passed_over(last_line, findings),
            ParsedLiteral::Comment => {}
        }
    }

    /// Hands over a message or a frame. To guess at a frame takes the `needed` evidence.
    fn deliver(&mut self, line: u64, octets: &[u8], needed: Evidence, findings: &mut Findings) {
        if octets.len() > limits::MESSAGE {
            return findings.refuse_line(line, limits::over("the message", limits::MESSAGE));
        }
        let link = match findings.options.format {
            Format::Auto => self.guess_link(line, octets, needed, findings),
            Format::Frames => match frame::link_of(octets) {
                Some(guess) => Some(guess.link),
                None => {
                    return findings.refuse_line(line, "this is no frame with a whole IP packet");
                }
            },
            _ => None,
        };
        let origin = Origin::at_line(line);
        match link {
            Some(link) => {
                self.scan.frame(&Frame { origin, link, data: octets, missing: 0 }, findings)
            }
            None => findings.payload(origin, octets),
        }
    }

    fn guess_link(
        &mut self,
        line: u64,
        octets: &[u8],
        needed: Evidence,
        findings: &Findings,
    ) -> Option<u16> {
        let Guess { link, evidence } = frame::link_of(octets)?;
        let is_message = || findings.options.is_message.is_some() && findings.is_message(octets);
        // Strong evidence beats the decoder, because a frame to a group starts like a GROUP CALL PROBE.
        if evidence == Evidence::Weak || (evidence == Evidence::Fair && is_message()) {
            return None;
        }
        let is_frame = evidence >= needed;
        self.remarks.add(if is_frame { Remark::Frame } else { Remark::NotFrame }, line);
        is_frame.then_some(link)
    }

    pub(super) fn finish(&mut self, findings: &mut Findings) {
        self.scan.finish(findings);
        if self.scan.frames > 0 {
            self.scan.note_silence(findings);
        }
        let is_empty = !findings.has_any && self.scan.frames == 0;
        self.remarks.report(is_empty, findings);
    }
}
