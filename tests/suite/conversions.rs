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
