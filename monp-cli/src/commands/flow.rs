use std::io::Write;

use crate::args::FlowArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::flow::{Diagram, Filter, ladder, mermaid};
use crate::hints::Hints;
use crate::reading::{Manner, Reading};
use crate::source::Packets;

pub(super) fn run(args: &FlowArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let options = args.capture.options(Manner::default(), catalogue);
    let (mut packets, progress) = Packets::of_files(&args.files, options, console)?;
    let names = packets.names.clone();
    let mut diagram = Diagram::default();
    let mut hints = Hints::new(catalogue);
    let filter = Filter { calls: &args.calls, groups: &args.groups };
    let no_capture = |name: String| {
        let fix = "`monp encode --pcap` makes one from JSON";
        Failure::Input(format!(
            "{name}: this is not a pcap or pcapng capture, nor a dump of whole frames; {fix}"
        ))
    };
    // What came before a damaged record is still drawn.
    while let Some(packet) = packets.next()? {
        packet.origin.src.ok_or_else(|| no_capture(packets.name(packet.origin.file)))?;
        hints.give(&packet.payload, Manner::default(), console);
        let added = diagram.add(
            &packet.origin,
            &Reading::new(&packet.payload, Manner::default(), catalogue),
            &filter,
            &names,
        );
        added.map_err(|why| {
            Failure::Input(format!("{names}: {why}; choose some with --call or --group"))
        })?;
    }
    drop(progress);
    if diagram.is_empty() && diagram.filtered == 0 && !packets.has_capture() {
        return Err(no_capture(names.to_string()));
    }

    if diagram.has_bad_datagram() {
        console.raise(Status::BadMessage);
    }
    if diagram.is_empty() && diagram.filtered > 0 {
        let why = format!("{names}: none of the {} datagrams passes the filters", diagram.filtered);
        console.complain(Status::Good, why);
    } else if !diagram.is_empty() && args.mermaid {
        let mut text = Vec::new();
        mermaid::write(&mut text, &diagram)?;
        console.out().write_all(&text)?;
        let length = String::from_utf8_lossy(&text).encode_utf16().count();
        let most = mermaid::MOST_CHARACTERS;
        if length > most {
            let fix = "choose some messages with --call or --group";
            let why = format!(
                "the diagram has {length} characters, and Mermaid refuses more than {most}; {fix}"
            );
            console.complain(Status::Good, why);
        }
    } else if !diagram.is_empty() {
        ladder::write(&mut *console.out(), &diagram)?;
    }
    Ok(())
}
