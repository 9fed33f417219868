//! Runs with `cargo test -p monp-call`, where no other crate turns a service on.

#![cfg(not(any(feature = "mcvideo", feature = "mcdata")))]

use std::time::Duration;

use monp_call::{Client, Command, Now, Profile, Target};

#[test]
fn other_services_are_passed_over_and_their_commands_refused() {
    let profile = Profile::new("a", [192, 0, 2, 1]).group("g", [233, 252, 0, 1]);
    let mut client = Client::new(profile, 0).unwrap();
    let now = Now::new(Duration::ZERO, Duration::ZERO);
    for datagram in [&b"\x16\x81\x00\x01g"[..], b"\x81\x00\x01g", b"\x15\x11\x00\x01g\x00\x01b"] {
        assert_eq!((client.receive(now, datagram), client.poll()), (Ok(None), None));
    }
    for (command, feature) in [
        (Command::pull(Target::user("b")), "`mcvideo`"),
        (Command::text(Target::group("g"), "t"), "`mcdata`"),
    ] {
        assert!(client.command(now, command).unwrap_err().to_string().ends_with(feature));
    }
}
