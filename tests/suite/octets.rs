use std::collections::{HashMap, HashSet};

use monp_mcptt::*;
use serde_json::{from_value, json};

#[test]
fn octets_compare_and_hash_by_content() {
    let borrowed = Octets::from("ab");
    let shared = Octets::from(b"ab".to_vec());
    assert_eq!(HashSet::from([borrowed.clone(), shared.clone(), Octets::from("ac")]).len(), 2);
    assert!(
        borrowed == "ab"
            && borrowed != "ac"
            && shared < Octets::borrowed(b"ac")
            && Octets::default().is_empty()
    );
    assert_eq!((Bytes::from(borrowed), Bytes::from(shared)), ("ab".into(), "ab".into()));
    assert_eq!(Octets::from(&String::from("ab")).into_owned(), "ab");
    let id = GroupId::from(String::from("g"));
    assert!(id == "g" && id == *"g" && id != "h" && id != *"h" && id.as_ref() == b"g");
}

#[test]
fn decode_borrows_decode_shared_shares_and_into_owned_copies() {
    let wire = Bytes::from(b"\x01\x00\x01g".to_vec());
    let borrowed = GroupCallProbe::decode(&wire).unwrap();
    assert_eq!(borrowed.group_id.as_ptr(), wire[3..].as_ptr());
    assert_ne!(borrowed.into_owned().group_id.as_ptr(), wire[3..].as_ptr());

    let shared = GroupCallProbe::<'static>::decode_shared(&wire).unwrap().into_owned();
    assert_eq!(shared.group_id.as_ptr(), wire[3..].as_ptr());
    drop(wire);
    assert_eq!(std::thread::spawn(move || shared).join().unwrap().group_id.as_str(), Ok("g"));
}

#[test]
fn a_map_with_owned_keys_is_searched_by_a_borrowed_id() {
    let wire = b"g".to_vec();
    let id = GroupId::from(&wire);
    let mut calls: HashMap<GroupId<'static>, u8> = HashMap::from([(id.clone().into_owned(), 1)]);
    assert_eq!(calls.remove(id.as_bytes()), Some(1));
    assert!(HashSet::from([Octets::from("g")]).contains(id.as_bytes()));
}

#[test]
fn octets_that_only_overlap_the_source_are_copied() {
    let whole = Bytes::from(b"abcd".to_vec());
    for part in [&whole[..2], &whole[2..]] {
        assert_eq!(Octets::from(part).into_shared(&whole.slice(1..3)), part);
    }
}

#[test]
fn printing_escapes_what_could_steer_a_terminal() {
    let id = UserId::from(b"\xc3\xa9\"\\\x1b[2J\r\n\xe2\x80\xae\xc2\x9b\xe2\x81\xa6\xd8\x9c\xff");
    assert_eq!(id.to_string(), r#"é"\\x1b[2J\r\n\u{202e}\u{9b}\u{2066}\u{61c}\xff"#);
    assert_eq!(format!("{id:?}"), r#"UserId("é\"\\\x1b[2J\r\n\u{202e}\u{9b}\u{2066}\u{61c}\xff")"#);
    assert_eq!(format!("{:>3}|{:x}", Octets::from("a"), Octets::from(&[0, 0xab])), "  a|00ab");
}

#[test]
fn json_is_a_string_only_for_plain_text() {
    for (octets, json) in [
        ("é\t\r\n".as_bytes(), json!("é\t\r\n")),
        (b"\x00", json!({"hex": "00"})),
        (b"\x7f", json!({"hex": "7f"})),
        (b"\xc2\x85", json!({"hex": "c285"})),
        (b"\xff", json!({"hex": "ff"})),
    ] {
        assert_eq!(json!(Octets::from(octets)), json);
        assert_eq!(from_value::<Octets>(json).unwrap(), octets);
    }
    for bad in [json!({"hex": "0"}), json!({"hex": "+1"}), json!({"hex": "00", "x": 1}), json!({})]
    {
        assert!(from_value::<Octets>(bad).is_err());
    }
    assert!(
        from_value::<Octets>(json!(1)).unwrap_err().to_string().contains(r#"a string or {"hex""#)
    );
}
