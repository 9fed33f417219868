//! `diff` between snapshots and sets, and its verdicts against the codec.

mod cases;
mod derived;
mod generated;
mod radio;

use monp_spec::{Tables, diff};

use crate::sets::{Mcdata, Mcptt, Mcvideo};

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn snapshot(text: &str) -> Tables {
    Tables::from_snapshot(text).unwrap()
}

#[test]
fn each_set_agrees_with_its_snapshot() {
    let sets = [
        ("mcptt", Tables::of::<Mcptt>()),
        ("mcvideo", Tables::of::<Mcvideo>()),
        ("mcdata", Tables::of::<Mcdata>()),
    ];
    for (name, set) in sets {
        let text = read(&format!("snapshots/{name}.snap"));
        let bare = text.rsplit("---\n").next().unwrap();
        for form in [&text, bare, &text.replace('\n', "\r\n")] {
            assert_eq!(diff(&snapshot(form), &set), [], "{name}");
        }
    }
}

#[test]
fn other_text_is_no_snapshot() {
    let error = |text: &str| Tables::from_snapshot(text).unwrap_err().to_string();
    assert!(error("").contains("empty"));
    assert!(error(&read("snapshots/mcptt.group_call_probe.snap")).contains("one message's"));
    assert!(error("hello").contains("no table snapshot"));
    assert!(error("A, type 01\n      a  M  V  one  u8: a").contains("line 2"));
    assert!(error("A, type 01\n  a  M  V  1  B: a\n\nB\n  b  M  V  1  B: b").contains("nest"));
}

#[test]
fn hidden_rules_and_inner_types_make_a_difference() {
    let text = read("suite/derive/snapshots/editions.snap");
    let editions: Vec<_> =
        text.split("== ").skip(1).filter_map(|part| part.split_once('\n')).collect();
    let mut alike = Vec::new();
    for (index, (name, one)) in editions.iter().enumerate() {
        for (other_name, other) in &editions[..index] {
            if one != other && diff(&snapshot(one), &snapshot(other)).is_empty() {
                alike.push(format!("{other_name} {name}"));
            }
        }
    }
    // Both hold one octet and ignore any more. Only their Length columns are spelt differently.
    assert_eq!(alike, ["octet grows"]);
}
