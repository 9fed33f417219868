//! `as_octets` in the formats that cannot hold a message's own serde form.

use monp_net::mcdata::DeferredDataRequest;
use monp_net::{Datagram, Decode, as_octets};
use monp_tests::{hex, vectors};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Entry {
    #[serde(with = "as_octets")]
    datagram: Datagram<'static>,
    after: u8,
}

#[test]
fn every_vector_comes_back_from_each_format() {
    for vector in vectors("valid").iter().filter(|vector| vector.flags.is_empty()) {
        let entry =
            Entry { datagram: Datagram::decode(&hex(&vector.hex)).unwrap().into_owned(), after: 7 };
        let read: [Entry; 4] = [
            postcard::from_bytes(&postcard::to_allocvec(&entry).unwrap()).unwrap(),
            bincode::deserialize(&bincode::serialize(&entry).unwrap()).unwrap(),
            rmp_serde::from_slice(&rmp_serde::to_vec(&entry).unwrap()).unwrap(),
            serde_json::from_str(&serde_json::to_string(&entry).unwrap()).unwrap(),
        ];
        assert!(read.iter().all(|read| *read == entry), "{}", vector.name);
    }
}

#[test]
fn what_would_come_back_as_another_message_is_refused() {
    let datagram = Datagram::Mcdata { bare: true, message: DeferredDataRequest::new().into() };
    assert!(postcard::to_allocvec(&Entry { datagram, after: 0 }).is_err());
}
