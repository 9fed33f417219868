//! The exact lines that `diff` gives for the pairs of tables in the folder `cases`.
//!
//! A case is a paragraph: any lines of comment, `old:` and `new:` with the two sides, and each change.
//! A side is one line, with `;` between its parts. [`snapshot`] and [`standard`] say what those are.

use std::io::Cursor;

use monp_spec::{Change, Options, Tables, Verdict, diff};

use crate::spec::docx::{bits_table, document, heading, message_table};

/// The enumerations that every snapshot has.
const ENUMS: &str = "Mode; 01 low; 02 high; Loose; 01 low; 02 high; ..  kept as a number";

/// The parts are a snapshot's lines. The title `M, type 01` and the name of a row may be left out.
fn snapshot(side: &str) -> Tables {
    let is_title = |part: &str| part.contains(", type ") || !part.contains(' ');
    let is_row = |part: &str| {
        part.split(' ').any(|word| word.ends_with('V') || word == "T" || word.ends_with("V-E"))
    };
    let mut text = String::new();
    for part in side.split("; ").chain(ENUMS.split("; ")) {
        if text.is_empty() && !part.contains(", type ") {
            text += "M, type 01\n";
        }
        if is_title(part) {
            text += &format!("{part}\n");
        } else if is_row(part) && !part.contains(':') {
            let field = part.split(' ').find(|word| word.starts_with(char::is_lowercase)).unwrap();
            text += &format!("  {part}: {field}\n");
        } else {
            text += &format!("  {part}\n");
        }
    }
    let text = format!("(snapshot format 2)\n{text}");
    Tables::from_snapshot(&text).unwrap_or_else(|error| panic!("{side}: {error}"))
}

/// A part is one of these:
///
/// - `types Title`, which begins a table of types
/// - `01 NAME`, a message of that table, with `/` before each of its rows. Its type may be `TBD`
/// - `values Title`, with `/` before each pattern and its meaning. Rows refer to it as clause 9.1
fn standard(side: &str) -> Tables {
    let mut blocks = Vec::new();
    let parts: Vec<_> = side.split("; ").collect();
    let groups = parts.chunk_by(|_, next| !next.starts_with(char::is_lowercase));
    for (chapter, group) in (1..).zip(groups) {
        let (first, messages) = group.split_first().unwrap();
        if let Some(values) = first.strip_prefix("values ") {
            let mut lines = values.split(" / ");
            let title = lines.next().unwrap();
            let values: Vec<_> = lines.map(|line| line.split_once(' ').unwrap()).collect();
            blocks.extend([heading("9.1", title), bits_table(title, &values)]);
            continue;
        }
        let type_row = format!("|Message type|Message type {chapter}.99|M|V|1");
        let mut types = Vec::new();
        for (number, message) in (1..).zip(messages) {
            let mut rows: Vec<_> = message.split(" / ").collect();
            let (code, name) = rows[0].split_once(' ').unwrap();
            rows[0] = &type_row;
            blocks.extend([
                heading(&format!("{chapter}.{number}"), name),
                message_table(name, &rows),
            ]);
            if let Ok(code) = u8::from_str_radix(code, 16) {
                types.push((format!("{code:08b}"), name));
            }
        }
        let title = first.strip_prefix("types ").unwrap();
        let types: Vec<_> = types.iter().map(|(bits, name)| (bits.as_str(), *name)).collect();
        blocks.extend([heading(&format!("{chapter}.99"), title), bits_table("Types", &types)]);
    }
    Tables::from_document(Cursor::new(document(&blocks)), &Options::default()).unwrap()
}

fn tables(side: &str) -> Tables {
    if side.starts_with("types ") { standard(side) } else { snapshot(side) }
}

/// The worst verdict of the old radio, and that of the new.
fn worst(changes: &[Change]) -> [Option<Verdict>; 2] {
    [
        changes.iter().map(|change| change.old_reads_new).max(),
        changes.iter().map(|change| change.new_reads_old).max(),
    ]
}

#[track_caller]
/// The cases number their chapters by their order, so that references change with it.
fn changes(old: &Tables, new: &Tables) -> Vec<Change> {
    let mut changes = diff(old, new);
    changes.retain(|change| !change.change.contains("message type, reference"));
    changes
}

fn assert_cases(file: &str) {
    let text = super::read(&format!("suite/spec/verdicts/cases/{file}.txt")).replace('\r', "");
    let mut wrong = Vec::new();
    for case in text.split("\n\n") {
        let mut lines = case.lines().filter(|line| !line.starts_with('#'));
        let old = tables(lines.next().unwrap().strip_prefix("old: ").unwrap());
        let new = tables(lines.next().unwrap().strip_prefix("new: ").unwrap());
        let changes = changes(&old, &new);
        let found: Vec<_> = changes.iter().map(Change::to_string).collect();
        if !found.iter().eq(lines) {
            wrong.push(format!("{case}\nbut it gives\n{}", found.join("\n")));
        }
        for (change, line) in changes.iter().zip(&found) {
            assert_eq!(
                change.is_breaking(),
                line.contains(" fails ") || line.contains(" misreads ")
            );
        }
        let mut backwards = worst(&self::changes(&new, &old));
        backwards.reverse();
        if backwards != worst(&changes) {
            wrong.push(format!("{case}\nbut backwards it gives {backwards:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn families() {
    assert_cases("families");
}

#[test]
fn messages() {
    assert_cases("messages");
}

#[test]
fn rows() {
    assert_cases("rows");
}

#[test]
fn lengths() {
    assert_cases("lengths");
}

#[test]
fn values() {
    assert_cases("values");
}

#[test]
fn structures() {
    assert_cases("structures");
}

#[test]
fn out_of_step() {
    assert_cases("out_of_step");
}
