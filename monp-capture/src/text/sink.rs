//! Decides what the octets from text are: a message, several, part of one, or a whole frame.

use super::dump::Dump;
use super::literal::Verdict;
use crate::findings::Findings;
use crate::limits;
use crate::net::link::{self, Contents};
use crate::net::{Frame, Scan, has_packet, starts_with_packet};
use crate::packet::Origin;
use crate::problem::Severity;

/// The octets per line of `od`, `xxd -p`, and hex folded at a usual width.
const WRAP_WIDTHS: [usize; 9] = [8, 12, 16, 24, 30, 32, 36, 40, 64];

/// How many passed-over lines are named.
const NAMED: usize = 8;

/// How ARP for IPv4 over Ethernet starts.
const ARP: [u8; 6] = [0, 1, 8, 0, 6, 4];

#[derive(Default)]
pub(super) struct Sink {
    scan: Scan,
    /// Lines that are no messages, and may be the start of one that was wrapped.
    wrapped: Option<Wrapped>,
    passed_over: u64,
    first_passed_over: Vec<String>,
}

struct Wrapped {
    first_line: u64,
    width: usize,
    octets: Vec<u8>,
}

impl Sink {
    pub(super) fn passed_over(&mut self, line: u64, findings: &mut Findings) {
        self.end_wrapped(findings);
        self.passed_over += 1;
        if self.first_passed_over.len() < NAMED {
            self.first_passed_over.push(line.to_string());
        }
    }

    pub(super) fn line(
        &mut self,
        line: u64,
        read: Result<Vec<u8>, String>,
        findings: &mut Findings,
    ) {
        let octets = match read {
            Ok(octets) => octets,
            Err(why) => {
                self.end_wrapped(findings);
                return findings.refuse_line(line, why);
            }
        };
        if let Some(wrapped) = &mut self.wrapped
            && octets.len() <= wrapped.width
            && wrapped.octets.len() < limits::MESSAGE
        {
            let before = wrapped.octets.len();
            wrapped.octets.extend(&octets);
            // A line that is a message by itself is only the end of another if that is whole with it.
            let is_last = octets.len() < wrapped.width;
            if !findings.is_message(&octets) || findings.is_message(&wrapped.octets) {
                if is_last {
                    self.end_wrapped(findings);
                }
                return;
            }
            wrapped.octets.truncate(before);
        }
        self.end_wrapped(findings);
        if WRAP_WIDTHS.contains(&octets.len()) && !is_whole(&octets, findings) {
            self.wrapped = Some(Wrapped { first_line: line, width: octets.len(), octets });
        } else {
            self.octets(line, &octets, findings);
        }
    }

    pub(super) fn end_wrapped(&mut self, findings: &mut Findings) {
        let Some(Wrapped { first_line, width, octets }) = self.wrapped.take() else { return };
        if octets.len() == width || is_whole(&octets, findings) {
            return self.octets(first_line, &octets, findings);
        }
        (first_line..)
            .zip(octets.chunks(width))
            .for_each(|(line, part)| self.octets(line, part, findings));
        let why = "this may be wrapped hex, but its lines make no message together; each was read by itself";
        findings.report(Severity::Note, &Origin::at_line(first_line), why);
    }

    pub(super) fn dump(&mut self, dump: Dump, is_repeat: bool, findings: &mut Findings) {
        self.end_wrapped(findings);
        match dump.finish(findings) {
            Ok(_) if is_repeat && self.scan.frames > 0 => {}
            Ok(blocks) => {
                blocks.iter().for_each(|(line, octets)| self.octets(*line, octets, findings))
            }
            Err((line, why)) => findings.refuse_line(line, why),
        }
    }

    pub(super) fn literal(&mut self, verdict: Verdict, last_line: u64, findings: &mut Findings) {
        self.end_wrapped(findings);
        match verdict {
            Verdict::Octets(line, octets) => self.octets(line, &octets, findings),
            Verdict::Fault(line, why) if line + 1 < last_line => {
                findings
                    .refuse_line(line, format!("{why}; nothing is read up to line {last_line}"));
            }
            Verdict::Fault(line, why) => findings.refuse_line(line, why),
            Verdict::NoLiteral => self.passed_over(last_line, findings),
            Verdict::Comment => {}
        }
    }

    fn octets(&mut self, line: u64, octets: &[u8], findings: &mut Findings) {
        let origin = Origin::at_line(line);
        if octets.len() > limits::MESSAGE {
            return findings.refuse_line(line, limits::over("the message", limits::MESSAGE));
        }
        match link_of(octets, findings) {
            Some(link) => {
                self.scan.frame(&Frame { origin, link, data: octets, missing: 0 }, findings)
            }
            None => findings.payload(origin, octets),
        }
    }

    pub(super) fn finish(&mut self, findings: &mut Findings) {
        self.scan.finish(findings);
        if self.scan.frames > 0 {
            self.scan.note_silence(findings);
        }
        let is_empty = !findings.has_any && self.scan.frames == 0;
        let (count, lines) = (self.passed_over, self.first_passed_over.join(", "));
        let more = if count > NAMED as u64 {
            format!(" and {} more", count - NAMED as u64)
        } else {
            String::new()
        };
        let what = match count {
            0 if is_empty => return findings.summarise(Severity::Note, "there are no messages"),
            0 => return,
            1 => format!("line {lines} has no octets, and was passed over"),
            _ => format!("lines {lines}{more} have no octets, and were passed over"),
        };
        findings.summarise(if is_empty { Severity::Unreadable } else { Severity::Note }, what);
    }
}

/// Whether the octets are all of a message or of a frame.
fn is_whole(octets: &[u8], findings: &Findings) -> bool {
    findings.is_message(octets) || has_packet(octets)
}

/// The link type of octets that are a whole frame.
fn link_of(octets: &[u8], findings: &Findings) -> Option<u16> {
    // The usual layouts come first, because a frame to a group starts like a GROUP CALL PROBE.
    let usual = [link::RAW, link::ETHERNET, link::SLL, link::SLL2].into_iter().find(|&link| {
        matches!(link::contents(link, octets), Contents::Ip(packet) if starts_with_packet(packet))
    });
    let has_arp_at = |at: usize| octets.get(at..).is_some_and(|rest| rest.starts_with(&ARP));
    match usual {
        Some(_) => usual,
        None if findings.options.is_message.is_some() && findings.is_message(octets) => None,
        None if has_packet(octets) => Some(link::UNKNOWN),
        // With this link type it counts as other traffic.
        None if [0, 14, 16, 20].into_iter().any(has_arp_at) => Some(link::WITHOUT_IP),
        None => None,
    }
}
