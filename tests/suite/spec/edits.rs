//! Any edit to a cell, other than to its spelling, shows in the diff.

use std::fs;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::path::Path;

use monp_spec::{Options, Tables, diff};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use zip::ZipArchive;

use super::docx::{main_part, package, run};

/// A document's XML, and the cells that may be edited.
pub struct Subject {
    xml: String,
    tables: Tables,
    cells: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
enum Edit {
    Append(&'static str),
    Prepend(&'static str),
    Clear,
    Strike,
    /// Changes one letter or digit.
    Retype(Index),
}

fn edits() -> impl Strategy<Value = (Index, Edit)> {
    let words = || select(&["1", "0", "x", "+", "-", ".", "A", " not", " (NOTE 2)", "\t7"][..]);
    let edit = prop_oneof![
        words().prop_map(Edit::Append),
        words().prop_map(Edit::Prepend),
        Just(Edit::Clear),
        Just(Edit::Strike),
        any::<Index>().prop_map(Edit::Retype),
    ];
    (any::<Index>(), edit)
}

fn read(xml: &str) -> Option<Tables> {
    Tables::from_document(Cursor::new(package(xml)), &Options::default()).ok()
}

impl Subject {
    /// The part from the last paragraph that has `from`, up to the next that has `to`.
    pub fn new(path: &Path, from: &str, to: Option<&str>) -> Self {
        let mut whole = String::new();
        let mut archive = ZipArchive::new(fs::File::open(path).unwrap()).unwrap();
        archive.by_name("word/document.xml").unwrap().read_to_string(&mut whole).unwrap();
        let paragraph_at =
            |at: usize| whole[..at].rfind("<w:p>").max(whole[..at].rfind("<w:p ")).unwrap();
        let start = paragraph_at(whole.rfind(from).unwrap());
        let end = match to {
            Some(to) => paragraph_at(start + whole[start..].find(to).unwrap()),
            None => whole.rfind("</w:body>").unwrap(),
        };
        let xml = main_part(&[whole[start..end].into()]);
        let cell = |(end, _): (usize, &str)| xml[..end].rfind("<w:tc>").unwrap()..end;
        let cells = xml.match_indices("</w:tc>").map(cell);
        let is_shown = |cell: &Range<usize>| {
            let row = xml[..cell.start].rfind("<w:tr>").max(xml[..cell.start].rfind("<w:tr "));
            !xml[row.unwrap()..cell.end].contains("<w:del ")
        };
        let cells: Vec<_> = cells.filter(is_shown).collect();
        assert!(cells.len() > 50, "{path:?}");
        Self { tables: read(&xml).unwrap(), xml, cells }
    }

    /// Whether the edit changed anything. It panics if `diff` misses that.
    fn assert_shows(&self, cell: Index, edit: &Edit) -> bool {
        let cell = cell.get(&self.cells).clone();
        let Some(edited) = apply(edit, &self.xml[cell.clone()]) else { return false };
        let xml = [&self.xml[..cell.start], &edited, &self.xml[cell.end..]].concat();
        // A document that is refused hides nothing.
        if let Some(new) = read(&xml) {
            assert_ne!(diff(&self.tables, &new), [], "{edit:?} gives {edited}");
            assert_ne!(diff(&new, &self.tables), [], "{edit:?} gives {edited}");
        }
        true
    }
}

/// The cell's new XML, unless the edit needs text and it has none.
fn apply(edit: &Edit, cell: &str) -> Option<String> {
    let starts =
        cell.match_indices("</w:t>").map(|(end, _)| cell[..end].rfind('>').unwrap() + 1..end);
    let characters = starts.filter(|text| !cell[text.clone()].contains('&')).flatten();
    let letters: Vec<_> =
        characters.filter(|&at| cell.as_bytes()[at].is_ascii_alphanumeric()).collect();
    let paragraph = |text| format!("<w:p>{}</w:p>", run(text));
    let splice =
        |range: Range<usize>, text: &str| [&cell[..range.start], text, &cell[range.end..]].concat();
    let first = letters.first().copied();
    Some(match edit {
        Edit::Append(text) => match letters.last() {
            Some(&at) => splice(at + 1..at + 1, text),
            None => cell.to_owned() + &paragraph(text),
        },
        Edit::Prepend(text) => first.map(|at| splice(at..at, text))?,
        Edit::Clear => first.map(|_| "<w:tc><w:p/>".into())?,
        Edit::Strike => {
            let at = first?;
            let struck =
                format!("<w:r><w:rPr><w:strike/></w:rPr><w:t>{}</w:t></w:r>", &cell[at..=at]);
            splice(at..at + 1, &format!("</w:t></w:r>{struck}<w:r><w:t>"))
        }
        Edit::Retype(index) => {
            let at = *first.map(|_| index.get(&letters))?;
            splice(at..at + 1, if cell.as_bytes()[at] == b'1' { "0" } else { "1" })
        }
    })
}

/// Gives the number of edits that were made.
pub fn assert_edits_show(subject: &Subject, cases: u32) -> u32 {
    let made = std::cell::Cell::new(0);
    crate::seeded::check(cases, edits(), |(cell, edit)| {
        made.set(made.get() + u32::from(subject.assert_shows(cell, &edit)));
    });
    made.get()
}

#[test]
fn any_edit_to_a_cell_of_the_samples_shows() {
    for (path, from, cases) in [
        ("documents/base.docx", "Tide protocol", 400),
        ("../samples/beacon-v1.docx", "Beacon messages", 60),
        ("../samples/beacon-v2.docx", "Beacon messages", 30),
    ] {
        let subject = Subject::new(Path::new(path), from, None);
        assert!(assert_edits_show(&subject, cases) > cases / 2);
    }
}
