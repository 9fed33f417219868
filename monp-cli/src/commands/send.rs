use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use monp_net::{Endpoint, SendError, Socket};

use crate::args::SendArgs;
use crate::console::{Console, Failure, Outcome};
use crate::input::Source;
use crate::json::for_each_message;

pub(super) fn run(args: &SendArgs, console: &Console<'_>) -> Outcome {
    let Endpoint(mut destination) = args.to;
    let failure = |error| Failure::Output(format!("cannot send to {}: {error}", args.to));
    let socket = Socket::bind((any_address_like(destination.ip()), 0)).map_err(failure)?;
    if let Some(interface) = args.interface {
        socket.set_multicast_interface(interface).map_err(failure)?;
        if let SocketAddr::V6(address) = &mut destination {
            address.set_scope_id(interface.index());
        }
    }
    for_each_message(Source::open(&args.file, console)?, console, |message| {
        match socket.__send_octets(&message.octets, destination.into()) {
            Err(SendError::Io(error)) => Err(failure(error)),
            outcome => Ok(outcome.map_err(|error| error.to_string())),
        }
    })
}

/// The unspecified address of the same IP version.
pub(super) fn any_address_like(address: IpAddr) -> IpAddr {
    if address.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
}
