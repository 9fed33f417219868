//! A test binary of its own, because the counter replaces the global allocator.

use allocation_counter::measure;
use monp_net::mcdata::McdataMessage;
use monp_net::{Bytes, Datagram, Decode, Encode};
use monp_tests::{all_vectors, hex, vectors};

fn allocations<T>(work: impl FnOnce() -> T) -> u64 {
    measure(|| drop(std::hint::black_box(work()))).count_total
}

#[test]
fn borrowed_decoding_allocates_only_for_a_repeated_ie() {
    let mut allocating = 0;
    for vector in all_vectors() {
        let wire = hex(&vector.hex);
        let has_repeated_ie = Datagram::dissect(&wire)
            .elements
            .iter()
            .any(|element| matches!(element.role, monp_core::Role::Ie(row) if row.repeated));
        let count = allocations(|| (Datagram::decode(&wire), Datagram::decode_lenient(&wire)));
        assert_eq!(count > 0, has_repeated_ie, "{}", vector.name);
        allocating += u32::from(has_repeated_ie);
    }
    assert!(allocating > 0, "the counter counts nothing");
}

#[test]
fn encoding_to_a_slice_allocates_nothing() {
    let mut buffer = [0; 4096];
    for vector in all_vectors() {
        let wire = hex(&vector.hex);
        if let Ok(datagram) = Datagram::decode(&wire) {
            assert_eq!(
                allocations(|| datagram.encode_to_slice(&mut buffer).unwrap()),
                0,
                "{}",
                vector.name
            );
        }
    }
    let request = McdataMessage::decode(&[0x0b]).unwrap();
    assert_eq!(allocations(|| request.encode_to_slice(&mut []).unwrap_err()), 0);
}

#[test]
fn shared_decoding_copies_nothing() {
    for vector in vectors("bench") {
        let wire = Bytes::from(hex(&vector.hex));
        // The first clone gives a `Bytes` its reference count.
        let _shared = wire.clone();
        assert_eq!(allocations(|| Datagram::decode_shared(&wire).unwrap()), 0, "{}", vector.name);
    }
}

#[test]
fn a_floor_message_without_a_list_allocates_nothing() {
    use monp_floor::FloorMessage;

    let mut checked = 0;
    let text = std::fs::read_to_string("floor/vectors.jsonl").unwrap();
    for line in text.lines() {
        let vector: serde_json::Value = serde_json::from_str(line).unwrap();
        let mut fields = vector["json"].as_object().unwrap().iter();
        let has_a_list = fields.any(|(key, value)| {
            key == "track_info" || (value.is_array() && key != "floor_indicator")
        });
        if !has_a_list {
            let wire = hex(vector["hex"].as_str().unwrap());
            assert_eq!(allocations(|| FloorMessage::decode(&wire).unwrap()), 0, "{line}");
            checked += 1;
        }
    }
    assert!(checked > 10);
}
