use std::io::Write;

use crate::args::ImportArgs;
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::Seekable;

pub(super) fn run(args: &ImportArgs, console: &Console<'_>) -> Outcome {
    let Seekable { name, content } = Seekable::open(&args.document, console)?;
    let import = if args.serde { monp_spec::import_with_serde } else { monp_spec::import };
    let module = import(content, &args.reading.options(), args.name.as_deref())
        .map_err(|error| Failure::Input(format!("{name}: {error}")))?;
    // The remarks come last, where a terminal still shows them, and even if the pipe has closed.
    let written = console.out().write_all(module.source.as_bytes());
    for remark in &module.remarks {
        let status = if remark.is_guess { Status::Good } else { Status::BadMessage };
        console.complain(status, format_args!("{name}, {remark}"));
    }
    Ok(written?)
}
