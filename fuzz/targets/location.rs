//! A location that is read is on the globe, and comes back from the XML that we write for it.

#![no_main]

use monp_core::ie::UserLocation;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    match UserLocation::from(input).info() {
        Ok(info) => {
            assert!(info.latitude().abs() <= 90.0 && info.longitude().abs() <= 180.0, "{info}");
            assert_eq!(UserLocation::from(info).info(), Ok(info));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
