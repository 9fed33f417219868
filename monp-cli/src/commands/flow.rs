use std::io::Write;

use crate::args::FlowArgs;
use crate::catalogue::{Catalogue, Hints, ReadMode, Reading};
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::floor::Floor;
use crate::input::packets::Packets;
use crate::output::flow::{Diagram, Filter, ladder, mermaid};

pub(super) fn run(args: &FlowArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let mut options = args.capture.options(ReadMode::default(), catalogue);
    let floor = if args.floor { Floor::MessagesAndTalk } else { Floor::LeftOut };
    let left_out = floor.choose(&mut options, catalogue)?;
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
        let Some(route @ (src, dst)) = packet.origin.src.zip(packet.origin.dst) else {
            return Err(no_capture(packets.name(packet.origin.file)));
        };
        let reading = Reading::new(&packet.payload, ReadMode::default(), catalogue);
        let has_port = [src, dst].iter().any(|end| args.capture.ports.contains(&end.port()));
        let added = if has_port || reading.is_floor() {
            hints.give(&packet.payload, ReadMode::default(), console);
            diagram.add(route, &packet.origin, &reading, &filter, &names)
        } else {
            diagram.add_rtp(route, &packet, &filter)
        };
        added.map_err(|why| {
            Failure::Input(format!("{names}: {why}; choose some with --call or --group"))
        })?;
    }
    drop(progress);
    left_out.report("flow", console);
    diagram.sort();
    if diagram.is_empty() && diagram.filtered == 0 && !packets.has_capture() {
        return Err(no_capture(names.to_string()));
    }

    if diagram.has_bad_datagram() {
        console.raise(Status::BadMessage);
    }
    if diagram.is_empty() {
        if let count @ 1.. = diagram.filtered {
            console
                .remark(format_args!("{names}: none of the {count} datagrams passes the filters"));
        }
    } else if args.mermaid {
        write_mermaid(&diagram, console)?;
    } else {
        ladder::write(&mut *console.out(), &diagram)?;
    }
    Ok(())
}

fn write_mermaid(diagram: &Diagram, console: &Console<'_>) -> Outcome {
    let mut text = Vec::new();
    mermaid::write(&mut text, diagram)?;
    console.out().write_all(&text)?;
    let length = String::from_utf8_lossy(&text).encode_utf16().count();
    let most = mermaid::MOST_CHARACTERS;
    if length > most {
        console.remark(format_args!(
            "the diagram has {length} characters, and Mermaid refuses more than {most}; choose \
             some messages with --call or --group"
        ));
    }
    Ok(())
}
