use std::io::{self, Write};

use monp_spec::Change;
use serde::Serialize;

use crate::args::DiffArgs;
use crate::catalogue::Catalogue;
use crate::compared::Compared;
use crate::console::{Console, Failure, Outcome, Status};
use crate::output::escape;
use crate::source::is_stdin;

pub(super) fn run(args: &DiffArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    if is_stdin(&args.old) && is_stdin(&args.new) {
        return Err(Failure::Input("only one side can be standard input".into()));
    }
    let options = args.reading.options();
    let old = Compared::read(&args.old, &options, catalogue, console)?;
    let new = Compared::read(&args.new, &options, catalogue, console)?;
    if !options.clauses.is_empty() && !old.is_document && !new.is_document {
        let why = "--clause chooses among a document's tables, and neither side is a document";
        return Err(Failure::Input(why.into()));
    }

    let changes = monp_spec::diff(&old.tables, &new.tables);
    let counted: Vec<_> =
        changes.iter().filter(|change| change.is_breaking() || !args.breaking).collect();
    if !counted.is_empty() {
        console.raise(Status::BadMessage);
    }
    let out = &mut *console.out();
    for change in counted {
        if args.json {
            write_json(out, change)?;
        } else {
            writeln!(out, "{change}")?;
        }
    }
    let coverage = monp_spec::coverage(&old.tables, &new.tables);
    if coverage.is_empty {
        let why = "no message could be compared, because one side has none that can be used";
        return Err(Failure::Input(why.into()));
    }
    if !args.json {
        writeln!(out, "{}", summary(&changes, coverage.unusable))?;
    }
    Ok(())
}

#[derive(Serialize)]
struct Record<'c> {
    #[serde(rename = "type")]
    type_name: &'c str,
    ie: Option<&'c str>,
    change: &'c str,
    old_reads_new: &'static str,
    new_reads_old: &'static str,
}

fn write_json(out: &mut impl Write, change: &Change) -> io::Result<()> {
    let record = Record {
        type_name: &change.type_name,
        ie: change.ie.as_deref(),
        change: &change.change,
        old_reads_new: change.old_reads_new.name(),
        new_reads_old: change.new_reads_old.name(),
    };
    escape::write_record(out, &record)
}

fn summary(changes: &[Change], unusable: usize) -> String {
    let breaking = changes.iter().filter(|change| change.is_breaking()).count();
    let found = match changes.len() {
        0 => "no changes".into(),
        1 => format!("1 change, {breaking} breaking"),
        count => format!("{count} changes, {breaking} breaking"),
    };
    match unusable {
        0 => found,
        1 => format!("{found}; 1 unusable row or message was compared only as text"),
        count => format!("{found}; {count} unusable rows or messages were compared only as text"),
    }
}
