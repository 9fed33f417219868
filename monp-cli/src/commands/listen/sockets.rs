//! The sockets that `listen`'s flags ask for.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};

use monp_net::__private::check_free;
use monp_net::{Endpoint, Interface, Socket};

use crate::args::ListenArgs;
use crate::console::{Failure, Outcome};

/// Each group has a socket bound to its own address, which takes no other program's private calls.
pub(super) fn open(args: &ListenArgs) -> Outcome<Vec<Socket>> {
    let interface = args.interface.unwrap_or_default();
    let everywhere = args.groups.is_empty().then(|| Ipv4Addr::UNSPECIFIED.into());
    let mut sockets = Vec::new();
    if let Some(address) = args.bind.or(everywhere) {
        let failure = |error| Failure::Input(format!("cannot listen on {address}: {error}"));
        check_not_taken(address, interface)?;
        sockets.push(Socket::bind_on(address, interface).map_err(failure)?);
    }
    let bound = sockets.first().map(Socket::local_addr);
    for (index, &Endpoint(group)) in args.groups.iter().enumerate() {
        if args.groups[..index].contains(&Endpoint(group))
            || bound.is_some_and(|bound| bound.ip() == group.ip())
        {
            continue;
        }
        let failure = |error: io::Error| {
            let is_the_systems = error.raw_os_error().is_some() && args.interface.is_none();
            let hint = if is_the_systems { "; --interface says where" } else { "" };
            Failure::Input(format!("cannot join {}: {error}{hint}", group.ip()))
        };
        let joined = if !group.ip().is_multicast() {
            Err(io::Error::other(format!("{} is not a multicast address", group.ip())))
        } else {
            let mut address = group;
            address.set_port(bound.map_or(group.port(), |bound| bound.port()));
            Socket::bind_on(address, interface_of(bound, interface))
        };
        sockets.push(joined.map_err(failure)?);
    }
    Ok(sockets)
}

fn check_not_taken(Endpoint(mut address): Endpoint, interface: Interface) -> Outcome {
    if let SocketAddr::V6(address) = &mut address
        && address.scope_id() == 0
        && address.ip().is_unicast_link_local()
    {
        address.set_scope_id(interface.index());
    }
    check_free(address).map_err(|_| {
        Failure::Input(format!(
            "cannot listen on {address}: it is in use, and listening would take the other \
             program's datagrams; end that program, or record with `monp peer --pcap` or tcpdump"
        ))
    })
}

/// Without `--interface`, groups are joined where the address of `--bind` is.
fn interface_of(bound: Option<SocketAddr>, given: Interface) -> Interface {
    let name = match bound {
        _ if given != Interface::DEFAULT => return given,
        Some(SocketAddr::V6(zoned)) if zoned.scope_id() != 0 => zoned.scope_id().to_string(),
        Some(address) => address.ip().to_string(),
        None => return given,
    };
    name.parse().unwrap_or(given)
}
