use monp_mcdata::UserLocation;
use monp_mcdata::location::{LocationError, LocationInfo};

use crate::seeded::check;

const SAMPLE: &str = "<LocationInfo><latitude>48.8584</latitude><longitude>2.2945</longitude>\
                      <accuracy>12</accuracy><timestamp>2026-01-15T09:30:00Z</timestamp></LocationInfo>";

fn sample() -> LocationInfo {
    LocationInfo::new(48.8584, 2.2945, 12, "2026-01-15T09:30:00Z".parse().unwrap()).unwrap()
}

fn edited(from: &str, to: &str) -> Result<LocationInfo, LocationError> {
    UserLocation::from(SAMPLE.replace(from, to)).info()
}

#[test]
fn it_writes_the_form_of_the_conformance_vector() {
    assert_eq!(UserLocation::from(sample()), SAMPLE);
    let read = UserLocation::from(SAMPLE).info().unwrap();
    assert_eq!(
        (read.latitude(), read.longitude(), read.altitude(), read.accuracy()),
        (48.8584, 2.2945, None, 12)
    );
    assert_eq!(read.timestamp().as_second(), 1_768_469_400);
}

#[test]
fn every_position_reads_back_exactly() {
    check(
        200,
        (-90.0..=90.0, -180.0..=180.0, -1e4..1e4, 0..=u32::MAX),
        |(latitude, longitude, altitude, accuracy)| {
            let info =
                LocationInfo::new(latitude, longitude, accuracy, sample().timestamp()).unwrap();
            let info = info.with_altitude(altitude).unwrap();
            assert_eq!(info.altitude(), Some(altitude));
            assert_eq!(UserLocation::from(info).info(), Ok(info));
        },
    );
}

#[test]
fn it_reads_any_root_prefix_order_and_zone() {
    let xml = "\u{feff}<?xml version='1.0'?><!-- c --><loc:result xmlns:loc='urn:x'>
        <loc:timestamp>2026-01-15T10:30:00+01:00</loc:timestamp> <loc:other/>
        <loc:accuracy> +12 </loc:accuracy> <loc:longitude><![CDATA[2.2945]]></loc:longitude>
        <latitude>4.88<!-- c -->584E&#49;</latitude></loc:result>";
    assert_eq!(UserLocation::from(xml).info(), Ok(sample()));
    assert_eq!(edited("00Z", "00"), Ok(sample()));
}

#[test]
fn it_refuses_what_is_not_one_location() {
    assert_eq!(
        edited("<LocationInfo>", "<!DOCTYPE a [<!ENTITY e 'x'>]><LocationInfo>"),
        Err(LocationError::Dtd)
    );
    assert_eq!(edited("<LocationInfo>", "<!DOCTYPE a><LocationInfo>"), Err(LocationError::Dtd));
    assert_eq!(edited("accuracy", "other"), Err(LocationError::Missing("accuracy")));
    assert_eq!(edited(">12<", ">-1<"), Err(LocationError::Malformed("accuracy")));
    assert_eq!(edited(">12<", ">1<b/>2<"), Err(LocationError::Malformed("accuracy")));
    assert_eq!(edited("T09:30:00Z", ""), Err(LocationError::Malformed("timestamp")));
    assert_eq!(
        edited("<longitude>", "<latitude>1</latitude><longitude>"),
        Err(LocationError::Malformed("latitude"))
    );
    for (from, to) in [
        ("48.8584", "90.1"),
        ("48.8584", "NaN"),
        ("2.2945", "-180.1"),
        ("<accuracy>", "<altitude>INF</altitude><accuracy>"),
    ] {
        assert!(matches!(edited(from, to), Err(LocationError::OutOfRange(_))), "{to}");
    }
    for other in [&b"\xff"[..], b"", b"<a>", b"48.8,2.2"] {
        assert!(matches!(UserLocation::from(other).info(), Err(LocationError::NotXml(_))));
    }
}

#[test]
fn markup_has_a_limit() {
    let with_tags = |count| edited("<accuracy>", &format!("{}<accuracy>", "<a/>".repeat(count)));
    assert_eq!((with_tags(118), with_tags(119)), (Ok(sample()), Err(LocationError::TooLarge)));
    assert!(matches!(UserLocation::from("<a>".repeat(128)).info(), Err(LocationError::NotXml(_))));
}

#[test]
fn the_equator_and_the_meridian_print_as_north_and_east() {
    let origin = LocationInfo::new(0.0, 0.0, 1, sample().timestamp()).unwrap();
    assert!(origin.to_string().starts_with("0.00000° N, 0.00000° E"), "{origin}");
}
