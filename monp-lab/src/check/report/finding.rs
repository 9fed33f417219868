//! One fault, and whose it is.

use std::fmt::{self, Display, Formatter};
use std::net::{IpAddr, Ipv4Addr};

use monp_call::Service;
use monp_capture::Origin;

use super::rule::Rule;
use crate::call_internals::clause_in;

/// One place where a radio breaks the standard, or may. `Display` gives one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule, which has the level.
    pub rule: Rule,
    /// The frame, and its sender.
    pub origin: Origin,
    /// The standard, such as `TS 24.379`.
    pub spec: &'static str,
    /// Its clause.
    pub clause: String,
    /// What was expected and what was seen, safe to print.
    pub text: String,
    /// Whether the frame is a good request, and the fault is of those who were asked.
    pub(crate) is_against_receiver: bool,
}

impl Finding {
    /// `clause` is TS 24.379's, if that has the procedure.
    pub(crate) fn new(
        rule: Rule,
        origin: &Origin,
        service: Service,
        clause: &str,
        text: String,
    ) -> Self {
        let spec = match service {
            Service::Mcvideo => "TS 24.281",
            Service::Mcdata => "TS 24.282",
            _ => "TS 24.379",
        };
        let clause = clause_in(service, clause);
        Self { rule, origin: *origin, spec, clause, text, is_against_receiver: false }
    }

    /// `clause` is TS 24.380's.
    pub(crate) fn of_floor(rule: Rule, origin: &Origin, clause: &str, text: String) -> Self {
        let clause = clause.into();
        Self { rule, origin: *origin, spec: "TS 24.380", clause, text, is_against_receiver: false }
    }

    /// Whether the radio at this address may be the one at fault. That is the frame's sender,
    /// except that a missing answer is against those who were asked.
    pub fn is_against(&self, radio: IpAddr) -> bool {
        let is_sender = self.origin.src.is_some_and(|src| src.ip() == radio);
        if !self.is_against_receiver {
            return is_sender;
        }
        match self.origin.dst.map(|dst| dst.ip()) {
            Some(asked) if asked.is_multicast() || asked == Ipv4Addr::BROADCAST => !is_sender,
            asked => asked == Some(radio),
        }
    }
}

/// For findings that come out of a map, whose order differs from run to run.
pub(crate) fn in_capture_order(findings: impl Iterator<Item = Finding>) -> Vec<Finding> {
    let mut findings: Vec<_> = findings.collect();
    findings.sort_by_key(|finding| (finding.origin.time, finding.origin.frame));
    findings
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { rule, origin, spec, clause, text, .. } = self;
        write!(f, "{}[{}]", rule.level().name(), rule.name())?;
        if let Some(frame) = origin.frame {
            write!(f, " frame {frame}")?;
        }
        if let Some(src) = origin.src {
            write!(f, " from {}", src.ip())?;
        }
        write!(f, ": {text} ({spec} {clause})")
    }
}
