//! Judges each SDP, and blames only the radio that wrote the fault.

mod answers;
mod connection;
mod lines;
mod syntax;

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::Duration;

use crate::call_internals::{sdp::Description, sdp::text};
use crate::check::engine::{Facts, Frame, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::LONGEST_RINGING;
use crate::recent::Recent;
use crate::words::{shown, shown_id};
use lines::{LineKind, Missing};
use syntax::BrokenLine;

const MOST_OFFERS: usize = 1024;
const MOST_OCTETS_OF_OFFERS: usize = 1 << 20;

#[derive(Debug, Default)]
pub(crate) struct Sdps {
    /// Whether the dialect prescribes an SDP without times and codecs.
    pub(crate) is_short: bool,
    /// How many had lines that end in LF alone.
    pub(crate) with_bare_line_feeds: u64,
    /// The faulty SDPs of group calls, and who wrote each, if that is known.
    authors: Recent<Option<IpAddr>>,
    /// The shapes of SDPs, and of offers with their answers, in which nothing was found.
    /// A radio sends the same again and again, and reading one costs more than all the other rules.
    sound: Recent<()>,
    /// The oldest is first.
    offers: VecDeque<Offer>,
    octets_of_offers: usize,
}

#[derive(Debug)]
struct Offer {
    call: u64,
    sender: Option<IpAddr>,
    time: Option<Duration>,
    may_be_upgrade: bool,
    sdp: String,
}

impl Sdps {
    /// The faults that an SDP shows by itself. `is_originator` tells if the sender surely started the call.
    pub(crate) fn check_alone(
        &mut self,
        frame: &Frame<'_>,
        is_originator: impl Fn() -> bool,
        findings: &mut Vec<Finding>,
    ) {
        let facts = frame.facts;
        let Some(octets) = facts.sdp else { return };
        let address = connection::expected(frame);
        let pattern = frame.keys.of((facts.service, facts.message_kind, address, pattern(octets)));
        if self.sound.contains(pattern) {
            return;
        }
        let sdp = text(octets);
        let has_bare_line_feed = syntax::has_bare_line_feed(&sdp);
        self.with_bare_line_feeds += u64::from(has_bare_line_feed);
        let faults = self.faults(&sdp, facts);
        let wrong_address = address.and_then(|address| wrong_address(frame, &sdp, address));
        let is_sound = wrong_address.is_none() && !has_bare_line_feed;
        if facts.message_kind != MessageKind::Announcement || is_originator() {
            findings.extend(wrong_address);
        }
        if faults.is_empty() {
            if is_sound {
                self.sound.insert(pattern, ());
            }
            return;
        }
        if facts.message_kind == MessageKind::Announcement && frame.sender().is_some() {
            // Every radio in a group call must announce the originator's SDP (10.2.2.4.4.1).
            let key = frame.keys.of((frame.call, facts.sdp));
            let earlier_author = self.authors.get(key).copied();
            let is_author = earlier_author == Some(frame.sender())
                || origin_address(&sdp) == frame.sender()
                || is_originator();
            if !is_author {
                if earlier_author.is_none() {
                    self.authors.insert(key, None);
                    findings.extend(faults.iter().map(|fault| passed_on(frame, fault)));
                }
                return;
            }
            self.authors.insert(key, frame.sender());
        }
        for fault in faults {
            findings.push(frame.finding(Rule::Sdp, clause(facts), fault));
        }
    }

    /// Remembers an offer, or holds an answer to it.
    pub(crate) fn check_exchange(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        match (frame.facts.message_kind, frame.facts.sdp) {
            (MessageKind::Setup, Some(sdp)) => self.remember_offer(frame, &text(sdp)),
            (MessageKind::Accept, Some(sdp)) => {
                findings.extend(self.check_answer(frame, &text(sdp)))
            }
            _ => {}
        }
    }

    fn faults(&self, sdp: &str, facts: &Facts<'_>) -> Vec<String> {
        let name = facts.table.name;
        if let Some(ending) = syntax::wrong_line_ending(sdp) {
            // No line can be read, so none is called missing.
            return vec![format!(
                "expected the lines of the SDP of {name} to end in CRLF, saw {ending}"
            )];
        }
        let mut faults = Vec::new();
        let mut missing = self.missing(Description::read(sdp), facts);
        let is_answer = facts.message_kind == MessageKind::Accept;
        // An answer's other lines depend on its offer.
        if is_answer {
            missing.retain(|line| line.kind == LineKind::Own);
        }
        faults.extend(lack(&missing, facts));
        let broken = syntax::broken_lines(sdp).find(|line| !(is_answer && line.may_be_repeated()));
        faults.extend(broken.map(|line| breach(&line, facts)));
        faults
    }

    fn missing(&self, sdp: Description<'_>, facts: &Facts<'_>) -> Vec<Missing> {
        let mut missing = lines::missing(sdp, facts);
        if self.is_short {
            missing.retain(|line| !matches!(line.kind, LineKind::Time | LineKind::Codec));
        }
        missing
    }

    fn remember_offer(&mut self, frame: &Frame<'_>, sdp: &str) {
        self.octets_of_offers += sdp.len();
        self.offers.push_back(Offer {
            call: frame.call,
            sender: frame.sender(),
            time: frame.time,
            may_be_upgrade: frame.facts.is_emergency_setup(),
            sdp: sdp.into(),
        });
        while (self.offers.len() > MOST_OFFERS || self.octets_of_offers > MOST_OCTETS_OF_OFFERS)
            && let Some(oldest) = self.offers.pop_front()
        {
            self.octets_of_offers -= oldest.sdp.len();
        }
    }

    fn check_answer(&mut self, frame: &Frame<'_>, sdp: &str) -> Option<Finding> {
        let facts = frame.facts;
        // A late copy of an ACCEPT may follow an upgrade, so it need only fit one of two offers.
        let mut offers = self.offers.iter().rev().filter(|offer| offer.is_open_to(frame));
        let latest = offers.next();
        let offer_shape = latest.map(|offer| pattern(offer.sdp.as_bytes()));
        let shapes = frame.keys.of((offer_shape, pattern(sdp.as_bytes()), facts.service));
        if self.sound.contains(shapes) || syntax::wrong_line_ending(sdp).is_some() {
            return None;
        }

        let answer = Description::read(sdp);
        let mut missing = self.missing(answer, facts);
        missing.retain(|line| line.kind != LineKind::Own);
        let has_every_line = missing.is_empty();
        if !has_every_line {
            let missing_in_offer =
                latest.map(|offer| self.missing(Description::read(&offer.sdp), facts));
            // A later offer keeps the streams of the first (RFC 3264 8), but may add some.
            let has_first_offer = latest.is_some_and(|offer| !offer.may_be_upgrade);
            missing.retain(|line| {
                !missing_in_offer.as_ref().is_some_and(|lines| lines.contains(line))
                    && (line.kind != LineKind::Stream || has_first_offer)
            });
        }
        let broken = syntax::broken_lines(sdp).find(BrokenLine::may_be_repeated);
        if let Some(text) = broken.map(|line| breach(&line, facts)).or(lack(&missing, facts)) {
            return match latest {
                Some(offer) if offer.is_unreadable() => None,
                Some(_) => Some(frame.finding(Rule::Sdp, clause(facts), text)),
                None => {
                    let text =
                        format!("{text}; the fault may be of an offer that the capture lacks");
                    Some(frame.finding(Rule::SdpAnswer, clause(facts), text))
                }
            };
        }

        let latest = latest?;
        let Some(misfit) = answers::misfit(Description::read(&latest.sdp), answer) else {
            if has_every_line {
                self.sound.insert(shapes, ());
            }
            return None;
        };
        let earlier = offers.find(|offer| offer.sdp != latest.sdp);
        let fits = |offer: &Offer| answers::misfit(Description::read(&offer.sdp), answer).is_none();
        if latest.is_unreadable() || earlier.is_some_and(fits) {
            return None;
        }
        let text = format!("expected the SDP of {} to have {misfit}", facts.table.name);
        Some(frame.finding(Rule::SdpAnswer, clause(facts), text))
    }
}

impl Offer {
    fn is_open_to(&self, answer: &Frame<'_>) -> bool {
        self.call == answer.call
            && (self.sender.is_none() || self.sender != answer.sender())
            && answer.is_within(LONGEST_RINGING, self.time)
    }

    /// No answer fits such an offer.
    fn is_unreadable(&self) -> bool {
        syntax::wrong_line_ending(&self.sdp).is_some()
            || syntax::broken_lines(&self.sdp).next().is_some()
            || Description::read(&self.sdp).streams().next().is_none()
    }
}

/// All that the rules look at: an SDP without the two numbers of its `o=` line, which differ in every call.
#[derive(Hash)]
enum SdpPattern<'s> {
    AfterNumbers(&'s [u8]),
    /// It does not start in the usual way.
    Whole(&'s [u8]),
}

fn pattern(sdp: &[u8]) -> SdpPattern<'_> {
    match sdp.strip_prefix(b"v=0\r\no=- ").and_then(after_number).and_then(after_number) {
        Some(rest) => SdpPattern::AfterNumbers(rest),
        None => SdpPattern::Whole(sdp),
    }
}

fn after_number(text: &[u8]) -> Option<&[u8]> {
    let digits = text.iter().take_while(|octet| octet.is_ascii_digit()).count();
    text[digits..].strip_prefix(b" ").filter(|_| digits > 0)
}

fn clause(facts: &Facts<'_>) -> &'static str {
    if facts.message_kind.is_private() { "11.2.1.1.2" } else { "10.2.1.1.2" }
}

fn lack(missing: &[Missing], facts: &Facts<'_>) -> Option<String> {
    if missing.is_empty() {
        return None;
    }
    let names: Vec<_> = missing.iter().map(|line| line.name).collect();
    Some(format!("expected the SDP of {} to have {}; saw none", facts.table.name, names.join(", ")))
}

fn breach(broken: &BrokenLine<'_>, facts: &Facts<'_>) -> String {
    let BrokenLine { line, form } = broken;
    format!("expected `{form}` in the SDP of {}, saw `{}`", facts.table.name, shown(line))
}

fn wrong_address(frame: &Frame<'_>, sdp: &str, expected: IpAddr) -> Option<Finding> {
    let seen = connection::other_address(Description::read(sdp), expected)?;
    let whose = if expected.is_multicast() { "group" } else { "sender" };
    let text = format!(
        "expected the SDP of {} to have the {whose}'s address {expected} in `c=`, saw {seen}",
        frame.facts.table.name
    );
    Some(frame.finding(Rule::SdpAddress, clause(frame.facts), text))
}

/// The address of the host that wrote the SDP.
fn origin_address(sdp: &str) -> Option<IpAddr> {
    let (_, origin) = sdp.split_once("o=")?;
    origin.split(['\r', '\n', ';']).next()?.split_ascii_whitespace().next_back()?.parse().ok()
}

/// A finding that is against no sender.
fn passed_on(frame: &Frame<'_>, fault: &str) -> Finding {
    let originator = shown_id(frame.facts.originator);
    let text = format!(
        "{fault}; the fault is of {originator}, whose SDP the sender may only be passing on"
    );
    let mut finding = frame.finding(Rule::SdpPassedOn, clause(frame.facts), text);
    finding.origin.src = None;
    finding
}
