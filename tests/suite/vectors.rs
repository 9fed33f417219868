use monp_net::{Datagram, Decode, Encode};
use monp_tests::{all_vectors, hex, vectors};
use serde_json::Value;

use crate::cli::monp;

#[test]
fn every_vector_decodes_to_its_json() {
    for vector in all_vectors() {
        let mut args = vec!["decode", "--json", &vector.hex];
        args.extend(vector.flags.iter().map(String::as_str));
        let run = monp(&args, "");
        let mut json = run.json().remove(0);
        for key in ["error", "warning"] {
            if let Some(Value::Object(fault)) = json.get_mut(key) {
                assert!(fault.remove("text").unwrap().as_str().unwrap().contains("offset"));
                if vector.json[key]["offset"].is_null() {
                    fault["offset"] = Value::Null;
                }
            }
        }
        let is_bad = json.get("error").is_some();
        assert_eq!(
            json.as_object_mut().unwrap().remove("hex"),
            is_bad.then(|| vector.hex.clone().into())
        );
        assert_eq!((json, run.status), (vector.json, is_bad.into()), "{}", vector.name);
    }
}

#[test]
fn valid_vectors_encode_back_to_the_same_octets() {
    assert_eq!(vectors("conformance").len(), 29);
    for vector in ["conformance", "valid", "bench"].into_iter().flat_map(vectors) {
        let datagram: Datagram = serde_json::from_value(vector.json.clone()).unwrap();
        assert_eq!(datagram.to_bytes().unwrap(), hex(&vector.hex), "{}", vector.name);
        assert_eq!(serde_json::to_value(&datagram).unwrap(), vector.json);
        assert_eq!(monp(&["encode"], vector.json.to_string()).good().trim(), vector.hex);
    }
}

#[test]
fn skipped_ies_survive_decode_then_encode() {
    let with_skipped: Vec<_> =
        vectors("edge").into_iter().filter(|vector| vector.json.get("skipped").is_some()).collect();
    assert!(with_skipped.len() >= 8);
    for vector in with_skipped {
        let again = monp(&["encode"], vector.json.to_string()).good();
        assert_eq!(again.trim().len(), vector.hex.len(), "{}", vector.name);
        assert_eq!(Datagram::decode(&hex(again.trim())), Datagram::decode(&hex(&vector.hex)));
    }
}
