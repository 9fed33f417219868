//! The derive never accepts a table that it then misreads: of many random tables, good and bad,
//! each that compiles must give back the values that it was given.

mod source;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use monp_tests::{Random, repository};

const TABLES: u64 = 400;

const MAIN: &str = r#"
#![allow(unused)]
use monp_core::*;

fn holds<M>(message: M, may_overflow: bool) -> usize
where
    M: Encode + Decode<'static> + PartialEq + std::fmt::Debug,
{
    match message.to_bytes().map_err(|error| error.kind) {
        Ok(octets) => assert_eq!(M::decode(octets.to_vec().leak()).as_ref(), Ok(&message)),
        Err(EncodeErrorKind::BadLength { .. } | EncodeErrorKind::ReservedValue { value: 2 }) => return 0,
        Err(EncodeErrorKind::OutOfRange { max: 15, .. }) if may_overflow => return 0,
        Err(other) => panic!("{other}: {message:?}"),
    }
    assert_ne!(format!("{message:?}").contains("Retired"), true, "a check was skipped");
    1
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
#[ie(check = not_retired)]
pub enum Band { Low = 1, Retired = 2, High = 3 }

fn not_retired(band: &Band) -> Result<(), Violation> {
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

fn either<M>(_: &M) -> Condition { Condition::Either }
fn fine<M>(_: &M) -> Result<(), Violation> { Ok(()) }
"#;

fn cargo(project: &Path, command: &str, tables: &BTreeSet<u64>) -> Output {
    let modules: String = tables.iter().map(|n| format!("mod table{n};\n")).collect();
    let runs: String = tables.iter().map(|n| format!("table{n}::run(),")).collect();
    let main = format!(r#"fn main() {{ print!("{{}}", [{runs}].iter().sum::<usize>()) }}"#);
    fs::write(project.join("src/main.rs"), [MAIN, &modules, &main].concat()).unwrap();
    Command::new(env!("CARGO"))
        .args([command, "--offline", "--quiet", "--message-format=short", "--target-dir=target"])
        .current_dir(project)
        .output()
        .unwrap()
}

#[test]
fn every_table_that_compiles_gives_back_its_values() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    fs::create_dir_all(project.join("src")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = 'generated'\nedition = '2024'\n[profile.dev]\ndebug = 0\n\
         [dependencies]\nmonp-core.path = '{}'\n",
        repository("monp-core").display()
    );
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let mut tables: BTreeSet<u64> = (0..TABLES).collect();
    for &seed in &tables {
        let source = source::table(Random::new(seed));
        fs::write(project.join(format!("src/table{seed}.rs")), source).unwrap();
    }

    // Only the derive's own errors and asserts may refuse a table.
    let complaints = String::from_utf8(cargo(&project, "check", &tables).stderr).unwrap();
    for line in complaints.lines().filter(|line| line.contains(": error")) {
        assert!(line.contains(": error: ") || line.contains("[E0080]"), "{line}");
        let seed = line.strip_prefix("src/table").and_then(|rest| rest.split_once('.'));
        tables.remove(&seed.expect(line).0.parse().unwrap());
    }
    assert!((150..350).contains(&tables.len()), "{} tables compile", tables.len());

    let run = cargo(&project, "run", &tables);
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let round_trips: usize = String::from_utf8(run.stdout).unwrap().parse().unwrap();
    assert!(round_trips > 2 * tables.len(), "{round_trips} values were encoded");
}
