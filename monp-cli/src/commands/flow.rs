use crate::args::FlowArgs;
use crate::capture::{for_each_datagram, is_capture};
use crate::console::{Console, Failure, Outcome, Status};
use crate::flow::{Diagram, Filter, ladder, mermaid};
use crate::input::Source;

pub(super) fn run(args: &FlowArgs, console: &Console<'_>) -> Outcome {
    let source = Source::open(&args.file, console)?;
    let progress = console.show_progress(source.size);
    let mut source = source.unzipped()?;
    if !is_capture(&mut source)? {
        return Err(source.refuse(
            "this is not a pcap or pcapng capture; `monp encode --pcap` makes one from JSON",
        ));
    }
    let name = source.name.clone();
    let (mut diagram, mut is_too_large) = (Diagram::default(), false);
    let filter = Filter { calls: &args.calls, groups: &args.groups };
    let outcome = for_each_datagram(source, &args.capture.ports, console, |origin, octets| {
        diagram.add(origin, octets, &filter).map_err(|why| {
            is_too_large = true;
            Failure::Input(format!("{name}: {why}; choose some with --call or --group"))
        })
    });
    drop(progress);

    if diagram.has_bad_datagram() {
        console.raise(Status::BadMessage);
    }
    // What came before a damaged record is still drawn.
    if is_too_large {
        return outcome;
    } else if diagram.is_empty() && diagram.filtered > 0 {
        let why = format!("{name}: none of the {} datagrams passes the filters", diagram.filtered);
        console.complain(Status::Good, why);
    } else if !diagram.is_empty() {
        let out = &mut *console.out();
        if args.mermaid { mermaid::write(out, &diagram) } else { ladder::write(out, &diagram) }?;
    }
    outcome
}
