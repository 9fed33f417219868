use std::cell::Cell;
use std::io::Read;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::{Path, PathBuf};

use monp_capture::{Format, Options};
use monp_core::Octets;
use monp_floor::is_floor_message;
use monp_net::{Endpoint, PORT, SendError, Socket};

use crate::args::SendArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::json::for_each_message;
use crate::input::packets::Packets;
use crate::input::{Source, is_stdin};

pub(super) fn run(args: &SendArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let sender = Sender::open(args, console)?;
    if let Some(octets) = hex_arguments(&args.inputs).filter(|_| !args.raw) {
        return sender.send_or_complain(&octets);
    }
    for path in &args.inputs {
        let mut source = Source::open(path, console)?;
        let failure = |error| Failure::reading(path.display(), &error);
        if args.raw {
            // One more than a datagram holds, so that too much is refused.
            let mut octets = Vec::new();
            source.take(1 << 16).read_to_end(&mut octets).map_err(failure)?;
            sender.send_or_complain(&octets)?;
        } else if starts_with_hex(&source.first_line().map_err(failure)?) {
            let mut options = Options::default();
            options.format = Format::Hex;
            let mut packets = Packets::of(source, options);
            while let Some(packet) = packets.next()? {
                sender.send_or_complain(&packet.payload)?;
            }
        } else {
            for_each_message(source, catalogue, console, |message| sender.send(&message.octets))?;
        }
    }
    Ok(())
}

/// The octets that the arguments spell, unless they name files.
fn hex_arguments(inputs: &[PathBuf]) -> Option<Octets<'static>> {
    let names_a_file = |input: &Path| is_stdin(input) || input.exists();
    let words = inputs.iter().map(|input| input.to_str().filter(|_| !names_a_file(input)));
    let words = words.collect::<Option<Vec<_>>>()?.join(" ");
    let digits = words.split([' ', ':']).map(|word| word.trim_start_matches("0x"));
    Octets::from_hex(&digits.collect::<String>())
}

/// A byte-order mark and the zeros of UTF-16 are passed over.
fn starts_with_hex(line: &[u8]) -> bool {
    let mut visible = line.iter().filter(|octet| octet.is_ascii_graphic()).peekable();
    visible.peek().is_some()
        && visible.all(|octet| octet.is_ascii_hexdigit() || b"x:".contains(octet))
}

struct Sender<'c, 's> {
    socket: Socket,
    destination: SocketAddr,
    console: &'c Console<'s>,
    has_warned: Cell<bool>,
}

impl<'c, 's> Sender<'c, 's> {
    fn open(args: &SendArgs, console: &'c Console<'s>) -> Outcome<Self> {
        let Endpoint(mut destination) = args.to;
        let mut local = SocketAddr::from((any_address_like(destination.ip()), 0));
        if let (SocketAddr::V6(local), SocketAddr::V6(to)) = (&mut local, &mut destination) {
            local.set_scope_id(to.scope_id());
            to.set_scope_id(args.interface.map_or(to.scope_id(), |interface| interface.index()));
        }
        let socket = Socket::bind_on(local, args.interface.unwrap_or_default());
        let socket = socket.map_err(|error| cannot_send(destination, &error))?;
        Ok(Self { socket, destination, console, has_warned: Cell::new(false) })
    }

    /// Gives why these octets cannot be a datagram, if they cannot.
    fn send(&self, octets: &[u8]) -> Outcome<Result<(), String>> {
        if self.destination.port() == PORT
            && is_floor_message(octets)
            && !self.has_warned.replace(true)
        {
            self.console.remark(format_args!(
                "a radio takes no floor message on port {PORT}; give --to the port in its call's SDP"
            ));
        }
        match self.socket.send_octets_to(octets, self.destination) {
            Err(SendError::Io(error)) => Err(cannot_send(self.destination, &error)),
            outcome => Ok(outcome.map_err(|error| error.to_string())),
        }
    }

    fn send_or_complain(&self, octets: &[u8]) -> Outcome {
        if let Err(why) = self.send(octets)? {
            self.console.complain(Status::BadMessage, why);
        }
        Ok(())
    }
}

fn cannot_send(destination: SocketAddr, error: &std::io::Error) -> Failure {
    Failure::Output(format!("cannot send to {}: {error}", Endpoint(destination)))
}

/// The unspecified address of the same IP version.
fn any_address_like(address: IpAddr) -> IpAddr {
    if address.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}
