//! Team files, and the start of their simulation.

#![no_main]

use monp_lab::{Checker, Level, Team};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let team = match Team::read(input) {
        Ok(team) => team,
        Err(error) => return assert!(!error.text.contains(char::is_control)),
    };
    let records: Vec<_> = team.simulate(0).take(500).map_while(Result::ok).collect();
    assert!(records.is_sorted_by_key(|record| record.at));
    let report =
        Checker::for_team(&team).judge(records.iter().filter_map(|record| record.packet()));
    // What a script injects or sends may have any fault.
    let has = |word: &[u8]| input.windows(word.len()).any(|found| found == word);
    if !has(b"inject") && !has(b"send") {
        assert_eq!(
            report.findings.iter().find(|finding| finding.rule.level() == Level::Error),
            None
        );
    }
});
