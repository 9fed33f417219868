//! What `--allow` and `--deny` make of a test's findings.

use monp_lab::{Finding, Level, Rule, Verdict};

use crate::args::{Rules, TestArgs};
use crate::console::{Failure, Outcome};

/// The findings in words.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) errors: Vec<String>,
    pub(super) warnings: Vec<String>,
    /// A wrong clock, which also spoils tests in which it does not show.
    pub(super) likely_cause: Option<String>,
}

pub(super) fn check_flags(args: &TestArgs) -> Outcome {
    let name = match args.allow.iter().find(|rules| args.deny.contains(rules)) {
        Some(Rules::One(rule)) => rule.name(),
        Some(Rules::Warnings) => "warnings",
        None => return Ok(()),
    };
    Err(Failure::Input(format!("both --allow and --deny name `{name}`")))
}

impl Findings {
    pub(super) fn of(verdict: &Verdict, args: &TestArgs) -> Self {
        let errors = verdict.errors.iter().map(|finding| (finding, Level::Error));
        let warnings = verdict.warnings.iter().map(|finding| (finding, Level::Warning));
        let mut findings = Self::default();
        for (finding, own_level) in errors.chain(warnings) {
            match chosen_level(finding.rule, own_level, args) {
                Some(level @ Level::Error) => findings.errors.push(in_words(finding, level)),
                Some(level @ Level::Warning) => findings.warnings.push(in_words(finding, level)),
                None => {}
            }
            if finding.rule == Rule::Clock && !args.allow.contains(&Rules::One(Rule::Clock)) {
                findings.likely_cause.get_or_insert_with(|| {
                    format!("likely cause: the radio's clock is not this host's: {}", finding.text)
                });
            }
        }
        findings
    }
}

/// A rule's own name counts before `warnings`.
fn chosen_level(rule: Rule, own_level: Level, args: &TestArgs) -> Option<Level> {
    let warnings = (own_level == Level::Warning).then_some(Rules::Warnings);
    for rules in [Rules::One(rule)].into_iter().chain(warnings) {
        if args.allow.contains(&rules) {
            return None;
        }
        if args.deny.contains(&rules) {
            return Some(Level::Error);
        }
    }
    Some(own_level)
}

/// A finding's own line starts with its rule's level.
fn in_words(finding: &Finding, level: Level) -> String {
    finding.to_string().replacen(finding.rule.level().name(), level.name(), 1)
}
