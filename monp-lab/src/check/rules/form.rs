//! The rules that one frame decides.

use std::net::Ipv4Addr;

use monp_call::{Kind, Service};
use monp_capture::Origin;
use monp_core::table::Row;
use monp_net::{DecodeError, PORT, TTL};

use crate::call_internals::wire::CallKind;
use crate::check::engine::{Facts, Frame, MessageKind};
use crate::check::report::{Finding, Rule};

/// In milliseconds (TS 24.379 10.2.2.4.3.1).
const REFRESH_INTERVAL: u16 = 10_000;

pub(crate) fn malformed(origin: &Origin, payload: &[u8], error: &DecodeError) -> Finding {
    let tables = monp_net::Service::of_datagram(payload).map_or(&[][..], monp_net::Service::tables);
    let table = tables.iter().find(|table| Some(table.name) == error.message);
    let source = table.and_then(|table| table.spec.zip(table.clause));
    let (spec, clause) = source.unwrap_or(("TS 24.379", "15.2.2"));
    let text = format!("expected a message, saw octets that do not decode: {error}");
    Finding {
        rule: Rule::Malformed,
        origin: *origin,
        spec,
        clause: clause.into(),
        text,
        is_against_receiver: false,
    }
}

pub(crate) fn offload(origin: &Origin, count: usize) -> Finding {
    let text = format!(
        "expected one message in a datagram, saw {count}; segmentation offload on the \
         capturing host can join datagrams like this, so turn it off or capture elsewhere"
    );
    Finding::new(Rule::Offload, origin, Service::Mcptt, "10.2.1.1.1", text)
}

pub(crate) fn doubled_ie(frame: &Frame<'_>, row: &Row) -> Finding {
    let text = format!("expected `{}` once in {}, saw it again", row.field, frame.facts.table.name);
    let clause = if frame.facts.service == Service::Mcvideo { "17.2.1" } else { "15.2.1" };
    Finding { clause: clause.into(), ..frame.finding(Rule::DoubledIe, clause, text) }
}

pub(crate) fn check(frame: &Frame<'_>, may_broadcast: bool, findings: &mut Vec<Finding>) {
    let facts = frame.facts;
    check_transport(frame.origin, Some(facts), findings);
    findings.extend(wrong_kind_of_address(frame, may_broadcast));
    if facts.is_bare {
        let text =
            "expected the carrier octet 0x16 first, saw MCVideo without it, as before Release 16";
        findings.push(frame.finding(Rule::Bare, transport_clause(facts), text.into()));
    }
    findings.extend(no_addressee(frame));
    findings.extend(wrong_call_type(frame));
    findings.extend(unknown_call_type(frame));
    let is_of_the_team =
        frame.settings.refresh_interval.as_millis() == facts.refresh_interval.into();
    if facts.message_kind == MessageKind::Announcement
        && facts.refresh_interval != REFRESH_INTERVAL
        && !is_of_the_team
    {
        let seen = facts.refresh_interval;
        let text = format!("expected a refresh interval of {REFRESH_INTERVAL} ms, saw {seen}");
        findings.push(frame.finding(Rule::RefreshInterval, "10.2.2.4.3.1", text));
    }
}

pub(crate) fn check_transport(
    origin: &Origin,
    facts: Option<&Facts<'_>>,
    findings: &mut Vec<Finding>,
) {
    let mut report = |rule, text| {
        let service = facts.map_or(Service::Mcptt, |facts| facts.service);
        let clause = facts.map_or("10.2.1.1.1", transport_clause);
        findings.push(Finding::new(rule, origin, service, clause, text));
    };
    if let Some(ttl) = origin.ttl.filter(|&ttl| u32::from(ttl) != TTL) {
        let is_ipv6 = origin.dst.is_some_and(|dst| dst.is_ipv6());
        let field = if is_ipv6 { "hop limit" } else { "time to live" };
        report(Rule::Ttl, format!("expected a {field} of {TTL}, saw {ttl}"));
    }
    if let Some(port) = origin.dst.map(|dst| dst.port()).filter(|&port| port != PORT) {
        report(Rule::Port, format!("expected the destination port {PORT}, saw {port}"));
    }
}

pub(crate) fn transport_clause(facts: &Facts<'_>) -> &'static str {
    match (facts.service, facts.is_for_a_group() == Some(true)) {
        (Service::Mcdata, true) => "9.3.1.2",
        (Service::Mcdata, false) => "9.3.1.1",
        (_, true) => "10.2.1.1.1",
        (_, false) => "11.2.1.1.1",
    }
}

fn wrong_kind_of_address(frame: &Frame<'_>, may_broadcast: bool) -> Option<Finding> {
    let facts = frame.facts;
    let receiver = frame.receiver()?;
    let is_for_a_group = facts.is_for_a_group()?;
    let fits = if receiver == Ipv4Addr::BROADCAST {
        may_broadcast
    } else {
        receiver.is_multicast() == is_for_a_group
    };
    if fits {
        return None;
    }
    let expected = if is_for_a_group { "the group's multicast" } else { "the user's unicast" };
    let text = format!("expected {} at {expected} address, saw it at {receiver}", facts.table.name);
    Some(frame.finding(Rule::Address, transport_clause(facts), text))
}

/// The table lets a short data message lack either IE, but its procedure sets one of them.
fn no_addressee(frame: &Frame<'_>) -> Option<Finding> {
    let facts = frame.facts;
    let has_none = facts.message_kind == MessageKind::Message && facts.is_for_a_group().is_none();
    has_none.then(|| {
        let text =
            format!("expected {} to name a recipient or a group, saw neither", facts.table.name);
        frame.finding(Rule::MissingField, "9.3.2.2", text)
    })
}

fn unknown_call_type(frame: &Frame<'_>) -> Option<Finding> {
    let call_type = frame.facts.unknown_call_type?;
    let text = format!(
        "expected a call type whose procedure the rules know, saw {call_type} in {}; \
         its addresses, SDP and timing are not judged",
        frame.facts.table.name
    );
    let clause = frame.facts.table.clause.unwrap_or_default();
    Some(Finding { clause: clause.into(), ..frame.finding(Rule::UnknownCallType, clause, text) })
}

fn wrong_call_type(frame: &Frame<'_>) -> Option<Finding> {
    let call_type = frame.facts.call_type?;
    let CallKind { kind, is_private } = call_type;
    let (clause, expected) = match frame.facts.message_kind {
        MessageKind::Setup if is_private => return None,
        MessageKind::Setup => ("11.2.2.4.2.1", "a private call's type"),
        MessageKind::Broadcast if kind == Kind::Broadcast => return None,
        MessageKind::Broadcast => ("10.3.2.4.1", "the broadcast type"),
        _ if call_type.is_of_a_group_call() => return None,
        _ => ("10.2.3.4.2", "a basic, imminent peril or emergency group call"),
    };
    let name = frame.facts.table.name;
    let call = if is_private { "private call" } else { "group call" };
    let text = format!("expected {expected} in {name}, saw the type of a {call} ({kind})");
    Some(frame.finding(Rule::CallType, clause, text))
}
