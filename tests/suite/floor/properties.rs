//! What holds for seeded random teams. The last two weaknesses in `docs/floor.md` set its limits.

use monp_call::{Call, Settings};

use super::radios::{Radios, fire, user};

/// Two to four radios in a group call, or two in a private call. A team of up to
/// `most_with_priorities` has random priorities, so its users pre-empt each other.
fn in_one_call(seed: u64, queueing: bool, most_with_priorities: usize) -> Radios {
    let is_private = seed.is_multiple_of(4);
    let count = if is_private { 2 } else { 2 + seed as usize % 3 };
    let mut radios = Radios::new(count, seed, |settings, random| {
        settings.queueing = queueing;
        if count <= most_with_priorities {
            settings.floor_priority = random.pick(&[0, 0, 1, 2]);
        }
    });
    radios.call(0, if is_private { user(1) } else { fire() });
    radios
}

fn press_at_random(radios: &mut Radios) {
    for _ in 0..60 {
        let me = radios.random.below(radios.clients.len() as u64) as usize;
        let commands: [fn(&Call) -> _; 2] = [Call::talk, Call::over];
        let command = radios.random.pick(&commands);
        radios.press(me, command);
        let gap = radios.random.pick(&[0, 0, 5, 10, 35, 40, 115, 120, 400]);
        radios.run_for(gap);
    }
}

#[test]
fn without_loss_or_queueing_two_radios_never_have_the_floor_at_once() {
    for seed in 0..200 {
        // Among more than two, a pre-emption that no one takes up can lead to two talkers.
        let mut radios = in_one_call(seed, false, 2);
        press_at_random(&mut radios);
        assert_eq!(radios.most_talkers, 1, "seed {seed}");
    }
}

#[test]
fn after_any_loss_and_twice_t203_each_radio_can_talk_and_is_heard_by_all() {
    let mut clashes = 0;
    for seed in 0..100 {
        let queueing = seed % 5 < 3;
        let mut radios = in_one_call(seed, queueing, 4);
        let everyone = 0..radios.clients.len();
        radios.loss = radios.random.pick(&[10, 40, 80]);
        press_at_random(&mut radios);
        everyone.clone().for_each(|me| radios.press(me, Call::over));
        radios.run_for(5);
        radios.loss = 0;
        // Among four, a queue can hold two users who have left it before the last is granted the floor.
        let times = if queueing && everyone.len() == 4 { 3 } else { 2 };
        radios.run_for(times * Settings::default().t203.as_millis() as u64);
        clashes += usize::from(radios.most_talkers > 1);

        for talker in everyone.clone() {
            radios.played.fill(None);
            radios.press(talker, Call::talk);
            radios.run_for(200);
            assert!(radios.floor(talker).may_send(), "seed {seed}");
            for me in everyone.clone().filter(|&me| me != talker) {
                assert_eq!(radios.played[me], Some(talker), "seed {seed}");
            }
            radios.press(talker, Call::over);
            radios.run_for(20);
        }
    }
    assert!(clashes > 10, "the loss does too little harm");
}
