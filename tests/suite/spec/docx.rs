//! Builds small Word files. Each function gives a piece of XML, and `document` packs the pieces.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub const NAMESPACE: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

/// A `.docx` whose body is these paragraphs and tables.
pub fn document(blocks: &[String]) -> Vec<u8> {
    package(&main_part(blocks))
}

pub fn main_part(blocks: &[String]) -> String {
    let body = blocks.concat();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?><w:document xmlns:w="{NAMESPACE}"><w:body>{body}</w:body></w:document>"#
    )
}

/// A `.docx` with this `word/document.xml`.
pub fn package(main_part: &str) -> Vec<u8> {
    let types = concat!(
        r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">"#,
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#,
        r#"<Override PartName="/word/document.xml" "#,
        r#"ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>"#,
        "</Types>"
    );
    zip(&[
        ("[Content_Types].xml", types.as_bytes()),
        ("_rels/.rels", relationship("officeDocument", "word/document.xml").as_bytes()),
        ("word/document.xml", main_part.as_bytes()),
    ])
}

/// A part's list of relationships, with only this one.
pub fn relationship(kind: &str, target: &str) -> String {
    let schemas = "http://schemas.openxmlformats.org";
    format!(
        r#"<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="rId1" Type="{schemas}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
    )
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        writer.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A run of text, in which `\t` is a tab.
pub fn run(text: &str) -> String {
    let start = r#"<w:t xml:space="preserve">"#;
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let text = text.replace('\t', &format!("</w:t><w:tab/>{start}"));
    format!("<w:r>{start}{text}</w:t></w:r>")
}

pub fn paragraph(text: &str) -> String {
    format!("<w:p>{}</w:p>", run(text))
}

pub fn styled(style: &str, text: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{}</w:p>"#, run(text))
}

pub fn heading(number: &str, title: &str) -> String {
    styled(&format!("Heading{}", number.split('.').count()), &format!("{number}\t{title}"))
}

/// A cell with a paragraph for each line.
pub fn cell(text: &str) -> String {
    format!("<w:tc>{}</w:tc>", text.split('\n').map(paragraph).collect::<String>())
}

/// A row, with `|` between its cells.
pub fn row(cells: &str) -> String {
    format!("<w:tr>{}</w:tr>", cells.split('|').map(cell).collect::<String>())
}

/// A table of rows as `row` takes them.
pub fn table(rows: &[&str]) -> String {
    format!("<w:tbl>{}</w:tbl>", rows.iter().map(|cells| row(cells)).collect::<String>())
}

/// A caption and a message's table, with rows like `21|Note|Note\n8.3|O|TLV|3-n` under the usual header.
/// The row of the type octet is the caller's to give.
pub fn message_table(name: &str, rows: &[&str]) -> String {
    let header = "IEI|Information Element|Type/Reference|Presence|Format|Length";
    let caption = styled("TH", &format!("Table 1: {name} message content"));
    caption + &table(&[&[header], rows].concat())
}

/// A caption and a table with a cell for each bit, from values like `("00000001", "PING")`.
pub fn bits_table(title: &str, values: &[(&str, &str)]) -> String {
    let in_cells = |bits: &str| bits.chars().map(|bit| format!("{bit}|")).collect::<String>();
    let width = values.first().map_or(8, |(bits, _)| bits.len().min(8));
    let mut rows = vec!["Bits".to_owned(), in_cells(&"87654321"[8 - width..]) + "|"];
    rows.extend(values.iter().map(|(bits, name)| format!("{}|{name}", in_cells(bits))));
    rows.push("All other values are reserved.".into());
    let rows: Vec<_> = rows.iter().map(String::as_str).collect();
    styled("TH", &format!("Table 2: {title}")) + &table(&rows)
}
