//! Captures, through `monp check`.

#![no_main]

use std::sync::LazyLock;

use monp_cli::__private::Invocation;

static CHECK: LazyLock<Invocation> = LazyLock::new(|| Invocation::new(&["check"]));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (status, out, _) = CHECK.run(input);
    let verdict = String::from_utf8(out).expect("UTF-8");
    assert!(!verdict.contains(|c: char| c.is_control() && c != '\n'));
    assert!(status > 0 || !verdict.lines().any(|line| line.starts_with("error[")));
});
