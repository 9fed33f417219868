//! Messages that differ in one field, and so take another row or none.

use monp_call::{Event, Kind, Target, Trace};
use monp_lab::{Entry, Record, Team};
use serde_json::{Value, json};

use super::{MORE, USERS};

const ALICE: &str = "sip:alice@example.org";
const BOB: &str = "sip:bob@example.org";
const CAROL: &str = "sip:carol@example.org";

/// A run in which every user's first call ID is 7. A `;` ends a line of the script.
fn run(settings: &str, script: &str) -> Vec<Record> {
    let script = script.replace(';', "\n");
    let head = format!("until = '20s'\nsettings = {{ {settings} call_id = 7, jitter = 0 }}");
    let team: Team = format!("{head}\nscript = '''{script}'''{USERS}{MORE}").parse().unwrap();
    team.simulate(0).trace(Trace::Rows).map(Result::unwrap).collect()
}

/// The first message of a script whose type ends so.
fn sent(script: &str, ending: &str) -> Value {
    let records = run("obey_remote_push = true,", script);
    let record =
        records.iter().find(|record| record.sent_type().is_some_and(|name| name.ends_with(ending)));
    serde_json::to_value(record.expect(ending).sent()).unwrap()
}

fn changed(message: &Value, changes: &Value) -> Value {
    let mut message = message.clone();
    message.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    message
}

/// Bob's records from when he receives a message, after the script.
fn after(settings: &str, script: &str, message: &Value) -> Vec<Record> {
    let mut records = run(settings, &format!("{script};2s inject bob {message}"));
    records.retain(|record| record.user == "bob" && record.at.as_secs() >= 2);
    let injected = records.iter().rposition(|record| matches!(record.entry, Entry::Script(_)));
    records.split_off(injected.unwrap() + 1)
}

/// The rows that a message makes Bob take.
fn rows(settings: &str, script: &str, message: &Value) -> String {
    let records = after(settings, script, message);
    let at_once = records.iter().filter(|record| record.at.as_micros() == 2_000_000);
    let rows = at_once.filter_map(|record| match &record.entry {
        Entry::State(step) => Some(step.clause.chars().chain(step.row).collect::<String>()),
        _ => None,
    });
    rows.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_message_that_is_not_for_this_user_or_call_is_discarded() {
    let call = "0s alice call fire";
    let broadcast = "0s alice broadcast fire";
    let emergency = "0s alice call fire --emergency";
    let push = "0s alice remote-push bob fire";
    let ended = format!("{emergency};1s alice downgrade fire");
    let released = format!("{broadcast};1s alice release fire --broadcast");
    let own = json!({"originating_user_id": BOB});
    for (state, (source, ending), changes, row) in [
        ("", (broadcast, "broadcast"), json!({"call_type": "basic_group_call"}), "10.3.2.4.2b"),
        ("", (broadcast, "broadcast"), own.clone(), "10.3.2.4.2b"),
        (broadcast, (&released, "_end"), own.clone(), "10.3.2.4.8"),
        ("", ("0s alice alert fire", "alert"), own, "12.2.3.3"),
        (
            call,
            ("0s carol call fire --confirm", "accept"),
            json!({"sending_user_id": BOB}),
            "10.2.2.4.3.6",
        ),
        (emergency, (&ended, "_end"), json!({"call_id": 8}), "10.2.3.4.8.3"),
        (
            "",
            ("0s alice call bob", "request"),
            json!({"caller": BOB, "callee": ALICE}),
            "11.2.2.4.3.2 11.2.3.4.3",
        ),
        ("", ("0s alice text bob hi", "message"), json!({"sender": BOB}), "9.3.2.4a 14.3.2a"),
        (
            "0s bob text alice hi",
            ("0s bob text alice hi --notify delivery", "notification"),
            json!({"sender": BOB}),
            "D6",
        ),
        ("", (push, "request"), json!({"originator": CAROL}), "V9"),
        ("", (push, "request"), json!({"requester": BOB}), "V9"),
        (
            "",
            ("0s bob remote-push alice fire", "notify_video_push"),
            json!({"notification_recipient": CAROL}),
            "13.3.2.2.7",
        ),
    ] {
        let message = sent(source, ending);
        assert_eq!(rows("", state, &message), row);
        assert_eq!(rows("", state, &changed(&message, &changes)), "", "{changes}");
    }
}

#[test]
fn only_news_of_the_stored_call_changes_its_type() {
    let script = "0s alice call fire --emergency";
    let news = json!({"call_type": "basic_group_call", "last_user_to_change_call_type": CAROL});
    let news = changed(&sent(script, "announcement"), &news);
    for (settings, row) in [("", "10.2.3.4.7.2d"), ("ask_user = true,", "R8 10.2.3.4.4")] {
        assert_eq!(rows(settings, script, &news), row);
        assert_eq!(rows(settings, script, &changed(&news, &json!({"call_id": 8}))), "");
    }
}

#[test]
fn a_copy_takes_the_row_of_its_state() {
    let probe = sent("0s alice call fire", "probe");
    let script = "0s alice call fire;1s away alice;1s away carol";
    assert_eq!(rows("", script, &probe), "10.2.2.4.2.3 10.2.2.4.4.1");
    assert_eq!(rows("", &format!("{script};2s inject bob {probe}"), &probe), "10.2.2.4.4.1");

    let script = "0s alice broadcast fire";
    let left = "1s bob release fire --broadcast";
    assert_eq!(rows("", script, &sent(script, "broadcast")), "10.3.2.4.12");
    assert_eq!(rows("", &format!("{script};{left}"), &sent(script, "broadcast")), "10.3.2.4.10");

    let script = "0s alice call bob";
    let setup = sent("0s alice call bob --emergency", "request");
    assert_eq!(rows("", script, &setup), "11.2.3.4.5.6a");
    assert_eq!(rows("", "0s alice call bob --emergency", &setup), "11.2.3.4.5.6b");
    assert_eq!(rows("", &format!("{script};1.5s alice release bob"), &setup), "");
}

#[test]
fn a_winning_call_is_stored_whatever_it_shares_with_the_loser() {
    let script = "0s alice call fire;1s away alice;1s away carol";
    let earlier =
        changed(&sent(script, "announcement"), &json!({"call_start_time": 1_768_469_399}));
    for changes in [json!({"originating_user_id": CAROL}), json!({"call_id": 8, "sdp": "another"})]
    {
        let winner = changed(&earlier, &changes);
        let announced = after("", script, &winner);
        assert_eq!(serde_json::to_value(announced.iter().find_map(Record::sent)).unwrap(), winner);
    }
    assert_eq!(rows("", script, &earlier), "");
}

#[test]
fn a_pull_is_an_offer_whose_first_video_is_only_received() {
    let setup = sent("0s alice call bob --service mcvideo", "request");
    for (sdp, expected) in [
        ("m=audio 1\na=x\nm=video 2 RTP/AVP 98\na=x\na=recvonly\n", Kind::Pull),
        ("m=audio 1\na=recvonly\nm=video 2 RTP/AVP 98\na=x\n", Kind::Basic),
        ("m=video 2 RTP/AVP 98\na=x\nm=video 3\na=recvonly\n", Kind::Basic),
    ] {
        let records = after("", "", &changed(&setup, &json!({"sdp_offer": sdp})));
        let first = records.iter().find_map(Record::event);
        assert!(matches!(first, Some(Event::Incoming { kind, .. }) if *kind == expected), "{sdp}");
    }
}

#[test]
fn a_remote_push_names_its_source_and_its_broadcast() {
    for (name, expected) in
        [("medic", Target::group("sip:medic@example.org")), ("carol", Target::user(CAROL))]
    {
        let request = sent(&format!("0s alice remote-push bob fire --source {name}"), "request");
        let records = after("obey_remote_push = true,", "", &request);
        let events: Vec<_> = records.iter().filter_map(Record::event).collect();
        let [Event::Pushing { call, source, .. }, Event::Connected { call: up, .. }, ..] =
            events[..]
        else {
            panic!("{events:?}")
        };
        assert_eq!(call, up);
        assert_eq!(*source, Some(expected));
    }
}

#[test]
fn an_unread_message_is_reported_once_and_then_repeated() {
    let message = sent("0s alice text bob hi --notify both", "message");
    let clauses = after("", "", &message).into_iter().filter_map(|record| match record.entry {
        Entry::State(step) if record.at.as_micros() > 2_000_000 => Some(step.clause),
        _ => None,
    });
    assert_eq!(clauses.collect::<Vec<_>>(), ["9.3.2.6", "12.3.5", "12.3.5", "12.3.5", "12.3.5"]);
}
