use std::io::Write;
use std::net::Ipv4Addr;

use jiff::Timestamp;
use monp_net::Socket;

use super::send::any_address_like;
use crate::args::ListenArgs;
use crate::capture::CaptureFile;
use crate::console::{Console, Failure, Outcome, Status};
use crate::origin::Origin;
use crate::output::Printer;
use crate::reading::Reading;

pub(super) fn run(args: &ListenArgs, console: &Console<'_>) -> Outcome {
    let socket = open(args)?;
    let mut capture = args.pcap.as_deref().map(|path| CaptureFile::new(path, console));
    capture.as_mut().map(CaptureFile::prepare).transpose()?;
    let is_printing = !capture.as_ref().is_some_and(CaptureFile::is_stdout);
    let mut printer = Printer::new(args.show.json, console);
    console.say(format_args!("listening on {}", socket.local_addr()));

    for frame in 1..=args.count.unwrap_or(u64::MAX) {
        let received =
            socket.recv().map_err(|error| Failure::reading(socket.local_addr(), &error))?;
        let (src, dst) = (Some(received.source), Some(received.destination));
        let origin = Origin { frame: Some(frame), time: Some(Timestamp::now()), src, dst };
        // The file comes first, so that whatever was shown is in it.
        if let Some(capture) = &mut capture
            && let Err(why) = capture.write(&origin, &received.octets)?
        {
            console.complain(
                Status::BadMessage,
                format_args!("frame {frame} is not in the capture: {why}"),
            );
        }
        if is_printing {
            printer.print(&origin, &Reading::new(&received.octets, args.show.lenient, false))?;
        }
        console.out().flush()?;
    }
    Ok(())
}

fn open(args: &ListenArgs) -> Outcome<Socket> {
    let everywhere =
        args.groups.first().map_or(Ipv4Addr::UNSPECIFIED.into(), |&group| any_address_like(group));
    let address = args.bind.unwrap_or(everywhere.into());
    let socket = Socket::bind(address)
        .map_err(|error| Failure::Input(format!("cannot listen on {address}: {error}")))?;
    for &group in &args.groups {
        socket.join(group, args.interface.unwrap_or_default()).map_err(|error| {
            let is_the_systems = error.raw_os_error().is_some() && args.interface.is_none();
            let hint = if is_the_systems { "; --interface says where" } else { "" };
            Failure::Input(format!("cannot join {group}: {error}{hint}"))
        })?;
    }
    Ok(socket)
}
