use std::io::{self, Write};
use std::ops::Not;

use monp_spec::{Change, Coverage};
use serde::Serialize;

use crate::args::DiffArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::{Compared, is_stdin};
use crate::output::escape;

const NO_RULES: &str = "rules were not compared, because a snapshot of format 1 cannot show them";

pub(super) fn run(args: &DiffArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    if is_stdin(&args.old) && is_stdin(&args.new) {
        return Err(Failure::Input("only one side can be standard input".into()));
    }
    let options = args.reading.options();
    let old = Compared::read(&args.old, None, &options, catalogue, console)?;
    let base = args.partial.then_some(&old.tables);
    let new = Compared::read(&args.new, base, &options, catalogue, console)?;
    if args.partial && !new.is_document {
        return Err(Failure::Input("with --partial, the new side must be a Word file".into()));
    }
    if !options.clauses.is_empty() && !old.is_document && !new.is_document {
        let why = "--clause chooses among a document's tables, and neither side is a document";
        return Err(Failure::Input(why.into()));
    }

    let changes = monp_spec::diff(&old.tables, &new.tables);
    let counted: Vec<_> =
        changes.iter().filter(|change| change.is_breaking() || !args.breaking).collect();
    if counted.iter().any(|change| !change.is_renaming) {
        console.raise(Status::BadMessage);
    }
    for change in counted {
        let out = &mut *console.out();
        if args.json {
            write_json(out, change)?;
        } else {
            writeln!(out, "{change}")?;
        }
    }
    let coverage = monp_spec::coverage(&old.tables, &new.tables);
    if coverage.looks_like_an_excerpt && !args.partial {
        console.remark("the new side may be an excerpt; for a change request, add --partial");
    }
    if coverage.is_empty {
        let why = "no message could be compared, because one side has none that can be used";
        return Err(Failure::Input(why.into()));
    }
    if !args.json {
        writeln!(console.out(), "{}", summary(&changes, &coverage))?;
    } else if coverage.lacks_rules {
        console.remark(NO_RULES);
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
    #[serde(skip_serializing_if = "Not::not")]
    renamed: bool,
}

fn write_json(out: &mut impl Write, change: &Change) -> io::Result<()> {
    let record = Record {
        type_name: &change.type_name,
        ie: change.ie.as_deref(),
        change: &change.change,
        old_reads_new: change.old_reads_new.name(),
        new_reads_old: change.new_reads_old.name(),
        renamed: change.is_renaming,
    };
    escape::write_record(out, &record)
}

fn summary(changes: &[Change], coverage: &Coverage) -> String {
    let breaking = changes.iter().filter(|change| change.is_breaking()).count();
    let mut parts = vec![match changes.len() {
        0 => "no changes".into(),
        1 => format!("1 change, {breaking} breaking"),
        count => format!("{count} changes, {breaking} breaking"),
    }];
    match coverage.unusable {
        0 => {}
        1 => parts.push("1 unusable row or message was compared only as text".into()),
        count => {
            parts.push(format!("{count} unusable rows or messages were compared only as text"))
        }
    }
    if coverage.lacks_rules {
        parts.push(NO_RULES.into());
    }
    parts.join("; ")
}
