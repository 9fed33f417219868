//! Hex, dumps and literals, through `monp decode`. Nothing that it prints can steer a terminal.

#![no_main]

use std::sync::LazyLock;

use monp_cli::__private::Invocation;

static DECODERS: LazyLock<[Invocation; 3]> = LazyLock::new(|| {
    [
        Invocation::new(&["decode", "--lenient"]),
        Invocation::new(&["decode", "--mcdata"]),
        Invocation::new(&["decode", "--raw"]),
    ]
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for decoder in DECODERS.iter() {
        let (status, out, err) = decoder.run(input);
        let printed = String::from_utf8(out).expect("UTF-8") + &err;
        assert!(status <= 2 && !printed.contains(|c: char| c.is_control() && c != '\n'));
    }
});
