//! Whatever floor message is read can be written and read again, and no series of them upsets a participant.

#![no_main]

use std::time::Duration;

use monp_floor::{
    Decode, Encode, Event, FloorMessage, Host, Input, Participant, Scope, Settings, Timer, Urgency,
};

#[derive(Default)]
struct Radio {
    timers: Vec<Timer>,
}

impl Host for Radio {
    fn send(&mut self, message: FloorMessage<'_>) {
        assert!(message.to_bytes().expect("a participant's message is valid").len() <= 65_507);
    }

    fn start(&mut self, timer: Timer, _: Duration) {
        self.stop(timer);
        self.timers.push(timer);
    }

    fn stop(&mut self, timer: Timer) {
        self.timers.retain(|running| *running != timer);
    }

    fn tell(&mut self, _: Event) {}
}

libfuzzer_sys::fuzz_target!(|datagram: &[u8]| {
    let mut settings = Settings::default();
    settings.queueing = true;
    let mut floor = Participant::new("a".into(), 1, Scope::Group, Urgency::Normal, settings);
    let mut radio = Radio::default();
    floor.handle(Input::Start { is_originator: datagram.len().is_multiple_of(8) }, &mut radio);

    for message in monp_floor::messages(datagram).flatten() {
        let written = message.to_bytes().expect("what was read can be written");
        assert_eq!(FloorMessage::decode(&written).as_ref(), Ok(&message));
        assert!(!FloorMessage::dissect(&written).to_string().is_empty());
        floor.handle(Input::Message(&message), &mut radio);

        // The sender's SSRC also chooses what else happens.
        let next = match message.ssrc() % 5 {
            0 => Input::Talk,
            1 => Input::Over,
            2 => Input::Position,
            3 if !radio.timers.is_empty() => Input::Expired(radio.timers.remove(0)),
            _ => Input::Rtp(message.ssrc()),
        };
        floor.handle(next, &mut radio);
    }
});
