//! The derive never accepts a table that it then misreads: of many random tables, good and bad,
//! each that compiles must give back the values that it was given.

mod project;
mod shape;
mod source;

pub use project::Project;
pub use source::Purpose;

const TABLES: u64 = 400;

const MAIN: &str = r#"
fn holds<M>(message: M, may_overflow: bool) -> usize
where
    M: Encode + Decode<'static> + PartialEq + std::fmt::Debug,
{
    match message.to_bytes().map_err(|error| error.kind) {
        Ok(octets) => assert_eq!(M::decode(octets.to_vec().leak()).as_ref(), Ok(&message)),
        Err(EncodeErrorKind::BadLength { .. } | EncodeErrorKind::ReservedValue { value: 2 }) => return 0,
        Err(EncodeErrorKind::OutOfRange { max: 15, .. }) if may_overflow => return 0,
        Err(EncodeErrorKind::Invalid { reason, .. }) if reason.ends_with("would be read as absent") => return 0,
        Err(other) => panic!("{other}: {message:?}"),
    }
    assert_ne!(format!("{message:?}").contains("Retired"), true, "a check was skipped");
    1
}

fn band_rule(band: &Band) -> Result<(), Violation> {
    if *band == Band::Retired { Err(Violation::reserved(2)) } else { Ok(()) }
}

/// A type that only `with` can read.
#[derive(Debug, PartialEq)]
pub struct Port(u16);

mod port {
    use monp_core::{table::Row, *};
    use super::Port;
    pub fn read(r: &mut Reader, row: &Row) -> Result<Port, DecodeErrorKind> { framed::read(r, row).map(Port) }
    pub fn encoded_len(p: &Port, row: &Row) -> usize { framed::encoded_len(&p.0, row) }
    pub fn check(p: &Port, row: &Row) -> Result<(), EncodeErrorKind> { framed::check(&p.0, row) }
    pub fn write(p: &Port, row: &Row, w: &mut Writer) { framed::write(&p.0, row, w) }
}
"#;

#[test]
#[ignore = "it builds a crate of its own; CI runs it"]
fn every_table_that_compiles_gives_back_its_values() {
    let project = Project::new(Purpose::RoundTrips, TABLES, MAIN);
    let tables = &project.tables;
    assert!((150..350).contains(&tables.len()), "{} tables compile", tables.len());

    let runs: String = tables.iter().map(|seed| format!("table{seed}::run(),")).collect();
    project.set_main(&format!(r#"fn main() {{ print!("{{}}", [{runs}].iter().sum::<usize>()) }}"#));
    let round_trips: usize = project.run(&[]).parse().unwrap();
    assert!(round_trips > 2 * tables.len(), "{round_trips} values were encoded");
}
