use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use monp_net::{Endpoint, SendError, Socket};

use crate::args::SendArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Failure, Outcome};
use crate::json::for_each_message;
use crate::source::Source;

pub(super) fn run(args: &SendArgs, known: &Catalogue, console: &Console<'_>) -> Outcome {
    let Endpoint(mut destination) = args.to;
    let failure = |error| Failure::Output(format!("cannot send to {}: {error}", args.to));
    let mut local = SocketAddr::from((any_address_like(destination.ip()), 0));
    if let (SocketAddr::V6(local), SocketAddr::V6(to)) = (&mut local, &mut destination) {
        local.set_scope_id(to.scope_id());
        to.set_scope_id(args.interface.map_or(to.scope_id(), |interface| interface.index()));
    }
    let socket = Socket::bind_on(local, args.interface.unwrap_or_default()).map_err(failure)?;
    for_each_message(Source::open(&args.file, console)?, known, console, |message| {
        match socket.send_octets_to(&message.octets, destination) {
            Err(SendError::Io(error)) => Err(failure(error)),
            outcome => Ok(outcome.map_err(|error| error.to_string())),
        }
    })
}

/// The unspecified address of the same IP version.
fn any_address_like(address: IpAddr) -> IpAddr {
    if address.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}
