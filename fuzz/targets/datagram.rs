//! The three ways of reading agree, what decodes comes back from its octets and its JSON, and no
//! accessor panics.

#![no_main]

use std::fmt::Debug;
use std::hint::black_box;
use std::time::SystemTime;

use monp_core::ie::{DateAndTime, UserLocation};
use monp_core::{Bytes, Decode, Encode, Role};
use monp_net::Datagram;
use monp_net::mcdata::{McdataMessage, Payload};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(datagram) = read::<Datagram<'_>>(input) {
        let octets = datagram.to_bytes().expect("what decodes encodes");
        assert_eq!(Datagram::decode(&octets).as_ref(), Ok(&datagram));
        assert_eq!(
            Datagram::decode_shared(&Bytes::copy_from_slice(input)),
            Ok(datagram.clone().into_owned())
        );
        use_datagram(&datagram);
    }
    if let Some(message) = read::<McdataMessage<'_>>(input) {
        let octets = message.to_bytes().expect("what decodes encodes");
        assert_eq!(McdataMessage::decode(&octets).as_ref(), Ok(&message));
        use_datagram(&Datagram::Mcdata { bare: true, message });
    }
});

fn read<'a, M: Decode<'a> + Encode + PartialEq + Debug>(input: &'a [u8]) -> Option<M> {
    let strict = M::decode(input);
    let lenient = M::decode_lenient(input);
    let dissection = M::dissect(input);
    assert_eq!(dissection.fault.as_ref(), strict.as_ref().err());
    black_box(dissection.to_string());
    match (&strict, &lenient) {
        (Ok(message), Ok(lenient)) => {
            assert_eq!((message, &None), (&lenient.message, &lenient.fault))
        }
        (Err(error), Ok(lenient)) => assert_eq!(Some(error), lenient.fault.as_ref()),
        (strict, Err(error)) => assert_eq!(strict.as_ref().err(), Some(error)),
    }
    for element in &dissection.elements {
        if let Role::Ie(row) = element.role {
            let value =
                input[element.range.clone()].get(row.format.header_len()..).unwrap_or_default();
            black_box(UserLocation::from(value).info().map_err(|error| error.to_string()).ok());
        }
    }
    let message = strict.ok()?;
    assert_eq!(dissection.elements.last().map(|last| last.range.end), Some(input.len()));
    assert_eq!(message.encode_to_slice(&mut vec![0; input.len() + 2]), Ok(message.encoded_len()));
    Some(message)
}

fn use_datagram(datagram: &Datagram<'_>) {
    black_box(format!("{datagram:?} {}", datagram.table()));
    let json = serde_json::to_value(datagram).expect("JSON");
    let payloads = json["payloads"].as_array().into_iter().flatten().chain(json.get("payload"));
    for payload in payloads {
        use_payload(&serde_json::from_value(payload.clone()).expect("a payload"));
    }
    black_box(
        json["date_and_time"].as_u64().map(|seconds| SystemTime::try_from(DateAndTime(seconds))),
    );
    assert_eq!(serde_json::from_value::<Datagram<'_>>(json).ok().as_ref(), Some(datagram));
}

fn use_payload(payload: &Payload<'_>) {
    let texts = [payload.as_text(), payload.as_hyperlinks(), payload.as_file_url()];
    black_box(texts.map(|text| text.map_err(|error| error.to_string()).ok()));
    black_box((payload.as_altitude().ok(), payload.as_location_timestamp().ok()));
    if let Ok(place) = payload.as_location() {
        let again = Payload::location(place.latitude, place.longitude).expect("on the globe");
        assert_eq!(again.as_location(), Ok(place));
    }
}
