//! JSON, through `monp encode`. A capture that it writes is one that `monp decode` reads.

#![no_main]

use std::sync::LazyLock;

use monp_cli::__private::Invocation;

static ENCODE: LazyLock<Invocation> = LazyLock::new(|| Invocation::new(&["encode", "--pcap", "-"]));
static DECODE: LazyLock<Invocation> = LazyLock::new(|| Invocation::new(&["decode", "--json"]));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (status, capture, complaints) = ENCODE.run(input);
    assert!(status == 0 || !complaints.is_empty());
    let (status, _, complaints) = DECODE.run(&capture);
    assert!(status < 2 && !complaints.contains("frame 1:"), "{complaints}");
});
