//! Captures with reassembly, through `monp decode` and `monp flow`.

#![no_main]

use std::sync::LazyLock;

use monp_cli::__private::Invocation;

static DECODE: LazyLock<Invocation> = LazyLock::new(|| Invocation::new(&["decode", "--json"]));
static FLOWS: LazyLock<[Invocation; 2]> =
    LazyLock::new(|| [Invocation::new(&["flow"]), Invocation::new(&["flow", "--mermaid"])]);

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (status, out, _) = DECODE.run(input);
    assert!(status <= 2);
    for line in String::from_utf8(out).expect("UTF-8").lines() {
        serde_json::from_str::<serde_json::Value>(line).expect("JSON");
    }
    for flow in FLOWS.iter() {
        let diagram = String::from_utf8(flow.run(input).1).expect("UTF-8");
        assert!(!diagram.contains(|c: char| c.is_control() && c != '\n'));
    }
});
