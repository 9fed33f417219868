mod inbox;
mod sockets;

use std::io::Write;
use std::sync::Arc;

use crate::args::ListenArgs;
use crate::catalogue::{Catalogue, ReadMode, Reading};
use crate::console::{Console, Outcome, Status};
use crate::output::Printer;
use crate::output::capture_file::{CaptureFile, Pace, is_stdout};
use inbox::{Inbox, News};

pub(super) fn run(args: &ListenArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let sockets: Vec<_> = sockets::open(args)?.into_iter().map(Arc::new).collect();
    let mut piped = None;
    let mut saved = None;
    match &args.pcap {
        Some(path) if is_stdout(path) => {
            piped.insert(CaptureFile::new(path, Pace::EachFrame, console)).prepare()?
        }
        Some(path) => saved.insert(CaptureFile::unbuffered(path)).prepare()?,
        None => {}
    }
    let mut inbox = Inbox::start(&sockets, args.count, saved);
    for socket in &sockets {
        console.say(format_args!("listening on {}", socket.local_addr()));
    }

    let mode = ReadMode { is_lenient: args.show.lenient, is_bare_mcdata: false };
    let mut printer = Printer::new(args.show.json, catalogue, console);
    while let Some(news) = inbox.next()? {
        match (news, &mut piped) {
            (News::Loss(what), _) => console.complain(Status::BadMessage, what),
            (News::Datagram(origin, octets), None) => {
                printer.print(&origin, &Reading::new(&octets, mode, catalogue))?;
            }
            (News::Datagram(origin, octets), Some(capture)) => {
                if let Err(why) = capture.write(&origin, &octets)? {
                    console.complain(Status::BadMessage, inbox::not_captured(&origin, &why));
                }
            }
        }
        console.out().flush()?;
        console.check_reader()?;
    }
    Ok(())
}
