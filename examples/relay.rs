//! With `monp-net`: a relay edits an alert, and forwards it with the IEs that it does not know.

use std::error::Error;
use std::net::Ipv4Addr;
use std::time::Duration;

use monp_net::mcptt::McpttMessage;
use monp_net::{Datagram, Decode, Socket, WithUnknown};

/// An alert from `sip:a` of `E7` to the group `g`, and a vendor's IE 30.
const ALERT: &[u8] = b"\x11\x00\x01g\x00\x05sip:a\x00\x02E7\x30\x01\x50";

fn main() -> Result<(), Box<dyn Error>> {
    let radio = open()?;
    let relay = open()?;
    let command_post = open()?;
    radio.send_octets_to(ALERT, relay.local_addr())?;

    let received = relay.recv()?;
    let mut datagram = WithUnknown::<Datagram>::decode(&received.octets)?;
    if let Datagram::Mcptt(McpttMessage::GroupEmergencyAlert(alert)) = &mut datagram.message {
        alert.organization_name = "Engine 7".into();
    }
    relay.send_to(&datagram, command_post.local_addr())?;

    let forwarded = command_post.recv()?.octets;
    assert!(forwarded.ends_with(b"Engine 7\x30\x01\x50"));
    print!("{}", Datagram::dissect(&forwarded));
    Ok(())
}

/// These three share a host, so each takes a free port.
fn open() -> std::io::Result<Socket> {
    let mut socket = Socket::bind((Ipv4Addr::LOCALHOST, 0))?;
    socket.set_timeout(Some(Duration::from_secs(5)))?;
    Ok(socket)
}
