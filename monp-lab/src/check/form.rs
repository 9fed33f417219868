//! The rules that one frame decides.

use monp_call::{Kind, Service};
use monp_capture::Origin;
use monp_net::{DecodeError, PORT, TTL};

use super::facts::{Facts, MessageKind};
use super::finding::{Finding, Rule};
use super::frame::{Frame, finding};
use super::sdp;

pub(super) fn malformed(origin: &Origin, payload: &[u8], error: &DecodeError) -> Finding {
    let tables = monp_net::Service::of_datagram(payload).map_or(&[][..], monp_net::Service::tables);
    let table = tables.iter().find(|table| Some(table.name) == error.message);
    let (spec, clause) =
        table.and_then(|it| it.spec.zip(it.clause)).unwrap_or(("TS 24.379", "15.2.2"));
    let text = format!("expected a message, saw octets that do not decode: {error}");
    Finding { rule: Rule::Malformed, origin: *origin, spec, clause: clause.into(), text }
}

pub(super) fn check(frame: &Frame<'_>, findings: &mut Vec<Finding>) {
    let facts = frame.facts;
    let name = facts.table.name;
    check_transport(frame.origin, Some(facts), findings);
    if facts.is_bare {
        let text =
            "expected the carrier octet 0x16 first, saw MCVideo without it, as before Release 16";
        findings.push(frame.finding(Rule::Bare, transport_clause(facts), text.into()));
    }
    if let Some((clause, expected, (kind, is_private))) = wrong_call_type(facts) {
        let call = if is_private { "private call" } else { "group call" };
        let text = format!("expected {expected} in {name}, saw the type of a {call} ({kind})");
        findings.push(frame.finding(Rule::CallType, clause, text));
    }
    if let Some(missing) =
        facts.sdp.map(|text| sdp::missing_lines(text, facts)).filter(|it| !it.is_empty())
    {
        let clause = if facts.sort.is_private() { "11.2.1.1.2" } else { "10.2.1.1.2" };
        let text = format!("expected the SDP of {name} to have {}; saw none", missing.join(", "));
        findings.push(frame.finding(Rule::Sdp, clause, text));
    }
    if facts.sort == MessageKind::Announcement && facts.refresh_interval != 10_000 {
        let text =
            format!("expected a refresh interval of 10000 ms, saw {}", facts.refresh_interval);
        findings.push(frame.finding(Rule::RefreshInterval, "10.2.2.4.3.1", text));
    }
}

pub(super) fn check_transport(
    origin: &Origin,
    facts: Option<&Facts<'_>>,
    findings: &mut Vec<Finding>,
) {
    let mut report = |rule, text| {
        let (service, clause) =
            facts.map_or((Service::Mcptt, "10.2.1.1.1"), |it| (it.service, transport_clause(it)));
        findings.push(finding(rule, origin, service, clause, text));
    };
    if let Some(ttl) = origin.ttl.filter(|&ttl| u32::from(ttl) != TTL) {
        let what =
            if origin.dst.is_some_and(|it| it.is_ipv6()) { "hop limit" } else { "time to live" };
        report(Rule::Ttl, format!("expected a {what} of {TTL}, saw {ttl}"));
    }
    let Some(dst) = origin.dst else { return };
    if dst.port() != PORT {
        report(Rule::Port, format!("expected the destination port {PORT}, saw {}", dst.port()));
    }
    if let Some(facts) = facts.filter(|it| it.is_for_a_group() == Some(!dst.ip().is_multicast())) {
        let expected =
            if dst.ip().is_multicast() { "the user's unicast" } else { "the group's multicast" };
        report(
            Rule::Address,
            format!("expected {} at {expected} address, saw it at {}", facts.table.name, dst.ip()),
        );
    }
}

fn transport_clause(facts: &Facts<'_>) -> &'static str {
    match (facts.service, facts.is_for_a_group() == Some(true)) {
        (Service::Mcdata, true) => "9.3.1.2",
        (Service::Mcdata, false) => "9.3.1.1",
        (_, true) => "10.2.1.1.1",
        (_, false) => "11.2.1.1.1",
    }
}

/// The clause, what it expects, and the call type that is there instead.
fn wrong_call_type(facts: &Facts<'_>) -> Option<(&'static str, &'static str, (Kind, bool))> {
    let (kind, is_private) = facts.call_type?;
    let (fits, clause, expected) = match facts.sort {
        MessageKind::Setup => (is_private, "11.2.2.4.2.1", "a private call's type"),
        MessageKind::Broadcast => (kind == Kind::Broadcast, "10.3.2.4.1", "the broadcast type"),
        _ => (
            !is_private && kind != Kind::Broadcast,
            "10.2.3.4.2",
            "a basic, imminent peril or emergency group call",
        ),
    };
    (!fits).then_some((clause, expected, (kind, is_private)))
}
