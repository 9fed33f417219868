//! The report that CI systems read.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::Finished;

/// Whether a file that starts so is a report, or what a full disk has left of one.
pub(super) fn is_start_of_report(start: &[u8]) -> bool {
    let own_start = b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite";
    let text = String::from_utf8_lossy(start);
    let is_xml = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
    own_start.starts_with(start) || (is_xml && text.contains("<testsuite"))
}

/// The tests that were `not_run` are errors, with this `cause`.
pub(super) fn report(
    radio: &str,
    finished: &[Finished],
    not_run: &[String],
    cause: &str,
) -> io::Result<Vec<u8>> {
    let failures = finished.iter().filter(|test| !test.failures.is_empty()).count();
    let skipped = finished.iter().filter(|test| test.skipped.is_some()).count();
    let seconds = finished.iter().map(|test| test.took).sum::<Duration>().as_secs_f64();
    let totals = [
        ("name", "monp".into()),
        ("tests", (finished.len() + not_run.len()).to_string()),
        ("failures", failures.to_string()),
        ("errors", not_run.len().to_string()),
        ("skipped", skipped.to_string()),
        ("time", format!("{seconds:.3}")),
    ];
    let totals = totals.each_ref().map(|(key, value)| (*key, value.as_str()));
    let mut xml = Writer::new_with_indent(Vec::new(), ' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(totals).write_inner_content(|xml| {
        xml.create_element("testsuite").with_attributes(totals).write_inner_content(|xml| {
            finished.iter().try_for_each(|test| write_finished(xml, radio, test))?;
            not_run.iter().try_for_each(|name| write_not_run(xml, radio, name, cause))
        })?;
        Ok(())
    })?;
    let mut report = xml.into_inner();
    report.push(b'\n');
    Ok(report)
}

fn write_finished(xml: &mut Writer<Vec<u8>>, radio: &str, test: &Finished) -> io::Result<()> {
    let case = xml.create_element("testcase").with_attributes([
        ("name", &*allowed(&test.name)),
        ("classname", &*allowed(radio)),
        ("time", &*format!("{:.3}", test.took.as_secs_f64())),
    ]);
    if let Some(reason) = &test.skipped {
        case.write_inner_content(|xml| {
            let skipped = xml.create_element("skipped");
            skipped.with_attribute(("message", &*allowed(reason))).write_empty().map(drop)
        })?;
        return Ok(());
    }
    if test.failures.is_empty() && test.warnings.is_empty() {
        return case.write_empty().map(drop);
    }
    case.write_inner_content(|xml| {
        let mut output = test.warnings.clone();
        if let Some(first) = test.failures.first() {
            let failure =
                xml.create_element("failure").with_attribute(("message", &*allowed(first)));
            failure.write_text_content(BytesText::new(&allowed(&test.failures.join("\n"))))?;
            output.push(test.log.clone());
        }
        let output = allowed(&output.join("\n"));
        xml.create_element("system-out").write_text_content(BytesText::new(&output)).map(drop)
    })?;
    Ok(())
}

fn write_not_run(
    xml: &mut Writer<Vec<u8>>,
    radio: &str,
    name: &str,
    cause: &str,
) -> io::Result<()> {
    let case = xml
        .create_element("testcase")
        .with_attributes([("name", &*allowed(name)), ("classname", &*allowed(radio))]);
    case.write_inner_content(|xml| {
        let cause = allowed(cause);
        let error = xml.create_element("error").with_attribute(("message", &*cause));
        error.write_text_content(BytesText::new(&cause)).map(drop)
    })?;
    Ok(())
}

/// XML cannot hold these characters, even escaped.
fn allowed(text: &str) -> String {
    let is_forbidden = |c: char| (c < ' ' && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, "\u{fffd}")
}
