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
