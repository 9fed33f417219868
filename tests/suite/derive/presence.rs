use monp_core::{Condition, Decode, Encode, Message, Violation};

use super::{fault, pin, place, refused, wire};

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x33, check = Self::totals)]
struct Report {
    #[ie(format = "V")]
    mode: u8,
    #[ie(format = "TV", iei = 0x20)]
    total: u8,
    #[ie(format = "T", iei = 0x80)]
    marker: bool,
    #[ie(format = "TV", iei = 0x21, conditional = by_mode)]
    detail: Option<u8>,
    #[ie(format = "TLV", iei = 0x22, repeated)]
    notes: Vec<String>,
}

fn by_mode(report: &Report) -> Condition {
    match report.mode {
        0 => Condition::Forbidden,
        1 => Condition::Required,
        _ => Condition::Either,
    }
}

impl Report {
    fn totals(&self) -> Result<(), Violation> {
        match (self.total.into(), self.notes.len() as u64) {
            (99, _) => Err(Violation::reserved(99).in_field("total")),
            (98, _) => Err(Violation::invalid("98 is no total")),
            (stated, actual) if stated == actual => Ok(()),
            (stated, actual) => {
                Err(Violation::mismatch("it must count the notes", stated, actual)
                    .in_field("total"))
            }
        }
    }
}

fn report(mode: u8, detail: Option<u8>) -> Report {
    Report { mode, total: 0, marker: true, detail, notes: vec![] }
}

#[test]
fn a_tagged_ie_without_a_presence_key_is_mandatory() {
    pin(report(0, None), "33 00 2000 80");
    assert_eq!(fault::<Report>("33 00 80"), ("missing_mandatory", Some("total"), 3));
    assert_eq!(fault::<Report>("33 00 2000"), ("missing_mandatory", Some("marker"), 4));
    assert_eq!(
        refused(&Report { marker: false, ..report(0, None) }),
        "REPORT: marker: this mandatory IE is missing"
    );
}

#[test]
fn a_condition_holds_both_ways() {
    pin(report(1, Some(5)), "33 01 2000 80 2105");
    pin(report(2, Some(5)), "33 02 2000 80 2105");
    pin(report(2, None), "33 02 2000 80");
    assert_eq!(fault::<Report>("33 01 2000 80"), ("missing_conditional", Some("detail"), 5));
    assert_eq!(
        fault::<Report>("33 00 2105 2000 80"),
        ("unexpected_conditional", Some("detail"), 2)
    );
    assert_eq!(
        refused(&report(1, None)),
        "REPORT: detail: this IE is missing, but the other fields require it"
    );
    assert_eq!(
        refused(&report(0, Some(5))),
        "REPORT: detail: this IE is present, but the other fields forbid it"
    );
}

#[test]
fn repeated_ies_keep_their_order() {
    let report = Report { total: 2, notes: vec!["a".into(), "b".into()], ..report(0, None) };
    assert_eq!(Report::decode(wire("33 00 220161 80 2002 220162")).as_ref(), Ok(&report));
    pin(report, "33 00 2002 80 220161 220162");
}

#[test]
fn a_check_runs_both_ways() {
    let error = Report::decode(wire("33 00 80 2003")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "REPORT: total at offset 3: it must count the notes (3 stated, 0 found)"
    );
    assert_eq!(
        refused(&Report { total: 3, ..report(0, None) }),
        "REPORT: total: it must count the notes (3 stated, 0 found)"
    );
    assert_eq!(fault::<Report>("33 00 2063 80"), ("reserved_value", Some("total"), 2));
    assert_eq!(fault::<Report>("33 00 2062 80"), ("invalid", None, 5));
    assert_eq!(refused(&Report { total: 98, ..report(0, None) }), "REPORT: 98 is no total");
}

#[test]
fn lenient_decoding_excuses_damage_but_not_absence() {
    let read = Report::decode_lenient(wire("33 00 2002 80 220161 2209")).unwrap();
    assert_eq!(read.message.notes, ["a"]);
    assert_eq!(read.fault.map(place), Some(("truncated", Some("notes"), 8)));
    assert!(read.message.to_bytes().is_err());

    let refusal = |digits| place(Report::decode_lenient(wire(digits)).unwrap_err());
    assert_eq!(refusal("33 00 80 2209"), ("missing_mandatory", Some("total"), 3));
    assert_eq!(refusal("33 00 80 20"), ("truncated", Some("total"), 3));
    assert_eq!(refusal("33 01 2000 80 2209"), ("missing_conditional", Some("detail"), 5));
    assert_eq!(refusal("33 00 2001 80 2201ff"), ("invalid", Some("notes"), 5));
    assert_eq!(refusal("33 00 2001 80"), ("invalid", Some("total"), 2));
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x34)]
struct Paired {
    #[ie(format = "T", iei = 0x81, conditional = required)]
    flag: bool,
    #[ie(format = "TV", iei = "9-", conditional = required, repeated)]
    levels: Vec<u8>,
}

fn required(_: &Paired) -> Condition {
    Condition::Required
}

#[test]
fn flags_and_repeated_ies_can_be_conditional() {
    pin(Paired { flag: true, levels: vec![1, 2] }, "34 81 91 92");
    assert_eq!(fault::<Paired>("34 91"), ("missing_conditional", Some("flag"), 2));
    assert_eq!(fault::<Paired>("34 81"), ("missing_conditional", Some("levels"), 2));
}
