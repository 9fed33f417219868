use std::time::{Duration, SystemTime, UNIX_EPOCH};

use monp_mcvideo::{CallId, CallStartTime, LastCallTypeChangeTime, RefreshInterval};

#[test]
fn times_convert_within_40_bits() {
    let at = |milliseconds| UNIX_EPOCH + Duration::from_millis(milliseconds);
    assert_eq!(CallStartTime::try_from(at(1_768_469_400_999)), Ok(1_768_469_400.into()));
    assert_eq!(LastCallTypeChangeTime::try_from(at(0)), Ok(LastCallTypeChangeTime(0)));
    assert_eq!(SystemTime::try_from(CallStartTime((1 << 40) - 1)), Ok(at(1000 * ((1 << 40) - 1))));

    let error = CallStartTime::try_from(UNIX_EPOCH - Duration::from_secs(1)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the time is out of range: it must be from 1970 and less than 2^40 seconds after it"
    );
    assert_eq!(CallStartTime::try_from(at(1000 << 40)), Err(error.clone()));
    assert_eq!(SystemTime::try_from(CallStartTime(u64::MAX)), Err(error));
}

#[test]
fn now_is_the_systems_time() {
    let before = CallStartTime::try_from(SystemTime::now()).unwrap();
    let now = CallStartTime::now();
    assert!(before <= now && now <= SystemTime::now().try_into().unwrap());
}

#[test]
fn a_time_shows_as_its_date() {
    assert_eq!(CallStartTime(1_768_469_400).to_string(), "2026-01-15T09:30:00Z");
    assert_eq!(CallStartTime(253_402_300_799).to_string(), "9999-12-31T23:59:59Z");
    assert_eq!(CallStartTime(253_402_300_800).to_string(), "253402300800 seconds");
    assert_eq!(format!("{:>9}", RefreshInterval(10_000)), " 10000 ms");
    // A step that is no whole day, through the 400 years after which the calendar repeats.
    for seconds in (0..400 * 366 * 86_400).step_by(777_773) {
        let expected = monp_core::location::Timestamp::from_second(seconds).unwrap();
        assert_eq!(CallStartTime(seconds as u64).to_string(), expected.to_string());
    }
}

#[test]
fn values_and_sets_show_their_names() {
    use monp_mcvideo::{CallType, GroupCallProbe, McvideoMessage, Reason};
    assert_eq!(CallType::PrivateVideoPushCall.to_string(), "private_video_push_call");
    assert_eq!(Reason::E2eSecurityContextFailure.to_string(), "e2e_security_context_failure");
    assert_eq!(format!("{:6}|", monp_mcdata::PayloadContentType::Text), "text  |");
    let probe = McvideoMessage::from(GroupCallProbe { group_id: "g".into() });
    assert_eq!(probe.to_string(), "GROUP CALL PROBE");
}

#[test]
fn the_refresh_interval_is_16_bits_of_milliseconds() {
    assert_eq!(RefreshInterval::try_from(Duration::from_millis(65_535)), Ok(65_535.into()));
    assert_eq!(Duration::from(RefreshInterval(10_000)), Duration::from_secs(10));
    assert_eq!(
        RefreshInterval::try_from(Duration::from_millis(65_536)).unwrap_err().what,
        "the refresh interval"
    );
}

#[test]
fn a_call_id_prints_as_its_number() {
    assert_eq!(CallId::from(4660).to_string(), "4660");
}
