//! Finds the document in 3GPP's zip, and the parts of a document through their relationships.

use super::archive::Archive;
use super::element::Element;
use super::{damaged, other_formats};
use crate::limits;
use crate::read_error::ReadError;
use crate::text::shown;

const USUAL_MAIN_PART: &str = "word/document.xml";

/// Whether the zip is itself a document, rather than a wrapping for one.
pub(super) fn is_package(archive: &Archive) -> bool {
    ["_rels/.rels", USUAL_MAIN_PART].iter().any(|part| archive.find(part).is_some())
}

pub(super) fn only_document(archive: &Archive) -> Result<String, ReadError> {
    const NAMED: usize = 5;
    let with_extension = |extensions: &[&str]| -> Vec<&str> {
        archive.names().filter(|name| is_file_with(name, extensions)).collect()
    };
    let documents = with_extension(&["docx", "docm", "doc"]);
    match documents[..] {
        [name] => Ok(name.into()),
        [] if archive.find("content.xml").is_some() => Err(other_formats::open_document()),
        // Opening one of these says what it is.
        [] => match with_extension(&["pdf", "rtf", "odt"])[..] {
            [name] => Ok(name.into()),
            _ => Err(other_formats::no_document()),
        },
        _ => {
            let names: Vec<_> = documents.iter().take(NAMED).map(|name| shown(name)).collect();
            let more = if documents.len() > NAMED { ", ..." } else { "" };
            Err(ReadError(format!(
                "the zip holds {} Word documents ({}{more}); unpack it and give the one with the \
                 message tables, or join the parts of one standard in Word",
                documents.len(),
                names.join(", ")
            )))
        }
    }
}

fn is_file_with(name: &str, extensions: &[&str]) -> bool {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    // macOS and Word leave such files beside a document.
    let is_litter = file.starts_with("._") || file.starts_with("~$");
    let extension = file.rsplit_once('.').map_or("", |(_, extension)| extension);
    !is_litter && extensions.iter().any(|wanted| extension.eq_ignore_ascii_case(wanted))
}

pub(super) fn main_part(archive: &mut Archive) -> Result<String, ReadError> {
    match related(archive, "", "/officeDocument")? {
        Some(part) => archive.find(&part).ok_or_else(|| damaged("its main part is missing")),
        None => archive.find(USUAL_MAIN_PART).ok_or_else(other_formats::other_package),
    }
}

pub(super) fn styles_part(
    archive: &mut Archive,
    main_part: &str,
) -> Result<Option<String>, ReadError> {
    let part = related(archive, &main_part.replace('\\', "/"), "/styles")?;
    Ok(part.and_then(|part| archive.find(&part)))
}

/// The first part to which `source` has a relationship of this kind.
/// Strict and transitional OOXML differ only in what comes before `kind`.
fn related(archive: &mut Archive, source: &str, kind: &str) -> Result<Option<String>, ReadError> {
    let (folder, file) = source.rsplit_once('/').unwrap_or(("", source));
    let Some(list) = archive.find(&resolve(folder, &format!("_rels/{file}.rels"))) else {
        return Ok(None);
    };
    archive.read_xml(&list, limits::SIDE_PART, |xml| {
        let mut target = None;
        xml.root()?;
        while let Some(element) = xml.child()? {
            if element == Element::Relationship
                && target.is_none()
                && xml.attribute("Type")?.is_some_and(|name| name.ends_with(kind))
            {
                target = xml.attribute("Target")?;
            }
            xml.skip()?;
        }
        Ok(target.map(|target| resolve(folder, &target)))
    })
}

fn resolve(folder: &str, target: &str) -> String {
    let base = if target.starts_with('/') { "" } else { folder };
    let mut path = Vec::new();
    for step in base.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => {
                path.pop();
            }
            _ => path.push(step),
        }
    }
    path.join("/")
}
