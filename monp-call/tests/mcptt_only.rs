//! A service is served if its feature is on, and else passed over.
//!
//! `cargo test -p monp-call` runs this with MCPTT alone. In the workspace, other crates turn the
//! other two services on.

use std::time::Duration;

use monp_call::{Client, Command, Now, Output, Profile, Refusal, Service, Target};

const NOW: Now = Now::new(Duration::ZERO, Duration::ZERO);

fn client() -> Client {
    let profile = Profile::new("a", [192, 0, 2, 1]).group("g", [233, 252, 0, 1]);
    Client::new(profile, 0).unwrap()
}

fn is_compiled(service: Service) -> bool {
    service == Service::Mcptt
        || (service == Service::Mcvideo && cfg!(feature = "mcvideo"))
        || (service == Service::Mcdata && cfg!(feature = "mcdata"))
}

#[test]
fn an_alert_is_taken_only_in_a_service_that_is_compiled() {
    // Each is from the user `b` to the group `g`.
    for (service, alert) in [
        (Service::Mcptt, &b"\x11\x00\x01g\x00\x01b\x00\x01o"[..]),
        (Service::Mcvideo, b"\x16\x8f\x00\x01g\x00\x01b\x00\x01o"),
        (Service::Mcvideo, b"\x8f\x00\x01g\x00\x01b\x00\x01o"),
        (Service::Mcdata, b"\x15\x11\x00\x01g\x00\x01b"),
    ] {
        let mut client = client();
        let sender = client.receive(NOW, alert).unwrap();
        if is_compiled(service) {
            assert_eq!(sender, Some("b".into()));
            assert_eq!(client.alerts(), [(service, "g".into(), "b".into())]);
        } else {
            assert_eq!(sender, None);
            assert_eq!(client.poll(), None);
        }
    }
}

#[test]
fn a_command_is_sent_or_else_names_the_missing_feature() {
    for (service, command) in [
        (Service::Mcptt, Command::call(Target::user("b"))),
        (Service::Mcvideo, Command::pull(Target::user("b"))),
        (Service::Mcdata, Command::text(Target::group("g"), "t")),
    ] {
        let mut client = client();
        let outcome = client.command(NOW, command);
        if is_compiled(service) {
            assert_eq!(outcome, Ok(()));
            assert!(matches!(client.poll(), Some(Output::Send(sent)) if sent.service == service));
        } else {
            let refusal = outcome.unwrap_err();
            assert_eq!(refusal, Refusal::NoService(service));
            assert!(refusal.to_string().ends_with(&format!("`{}`", service.name())));
        }
    }
}
