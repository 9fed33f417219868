//! The words for a service, a reason and a report in a team file.

use monp_call::{Reason, Reports, Service};

use crate::suggestion::unknown;

pub(crate) const SERVICES: [Service; 3] = [Service::Mcptt, Service::Mcvideo, Service::Mcdata];

const REASONS: [(&str, Reason); 5] = [
    ("reject", Reason::Reject),
    ("media_failure", Reason::MediaFailure),
    ("busy", Reason::Busy),
    ("e2e_security_context_failure", Reason::E2eSecurityContextFailure),
    ("failed", Reason::Failed),
];

const REPORTS: [(&str, Reports); 3] =
    [("delivery", Reports::Delivery), ("read", Reports::Read), ("both", Reports::Both)];

pub(crate) fn service(word: &str) -> Result<Service, String> {
    choose("service", word, &SERVICES.map(|service| (service.name(), service)))
}

pub(crate) fn reason(word: &str) -> Result<Reason, String> {
    choose("reason", word, &REASONS)
}

pub(crate) fn reports(word: &str) -> Result<Reports, String> {
    choose("report", word, &REPORTS)
}

fn choose<T: Copy>(thing: &str, word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    match choices.iter().find(|(name, _)| *name == word) {
        Some(&(_, choice)) => Ok(choice),
        None => Err(unknown(thing, word, choices.iter().map(|(name, _)| *name))),
    }
}
