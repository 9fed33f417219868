//! What `check --json` says.

use std::io::{self, Write};
use std::net::SocketAddr;

use jiff::Timestamp;
use monp_lab::{CallSummary, Finding, Level};
use serde::Serialize;

use crate::input::FileNames;
use crate::output::{escape, kind_in_json};

#[derive(Serialize)]
struct FindingRecord<'r> {
    level: &'static str,
    rule: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'r str>,
    frame: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    src: Option<SocketAddr>,
    spec: &'static str,
    clause: &'r str,
    text: &'r str,
}

pub(crate) fn write_finding(
    out: &mut dyn Write,
    finding: &Finding,
    level: Level,
    names: &FileNames,
) -> io::Result<()> {
    let Finding { rule, origin, spec, clause, text, .. } = finding;
    let record = FindingRecord {
        level: level.name(),
        rule: rule.name(),
        file: names.get(origin.file),
        frame: origin.frame,
        line: origin.line,
        src: origin.src,
        spec,
        clause,
        text,
    };
    escape::write_record(out, &record)
}

#[derive(Serialize)]
struct CallRecord<'r> {
    call: &'static str,
    service: &'static str,
    call_id: Option<u16>,
    kind: String,
    from: &'r str,
    to: &'r str,
    start: Option<String>,
    setup_s: Option<f64>,
    length_s: Option<f64>,
    ending: &'r str,
}

pub(crate) fn write_call(out: &mut dyn Write, call: &CallSummary) -> io::Result<()> {
    let start = call.start.and_then(|time| Timestamp::try_from(time).ok());
    let record = CallRecord {
        call: call.what,
        service: call.service.name(),
        call_id: call.call_id,
        kind: kind_in_json(call.kind),
        from: &call.from,
        to: &call.to,
        start: start.map(|time| time.to_string()),
        setup_s: call.setup.map(|time| time.as_secs_f64()),
        length_s: start.map(|_| call.length.as_secs_f64()),
        ending: &call.ending,
    };
    escape::write_record(out, &record)
}
