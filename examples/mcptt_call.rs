//! With only `monp-mcptt`: place a private call, match on the reply, and keep it on another thread.

use std::error::Error;
use std::net::UdpSocket;
use std::thread;
use std::time::Duration;

use monp_mcptt::{
    CallId, CallType, CommencementMode, Decode, Encode, McpttMessage, PrivateCallAccept,
    PrivateCallSetupRequest, TTL,
};

/// It has no lifetime, so it outlives the receive buffer.
#[derive(Debug)]
struct Call {
    accept: PrivateCallAccept<'static>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let alice = open()?;
    let bob = open()?;

    let request = PrivateCallSetupRequest {
        call_id: CallId(4660),
        commencement_mode: CommencementMode::Automatic,
        call_type: CallType::PrivateCall,
        caller: "sip:alice@example.org".into(),
        callee: "sip:bob@example.org".into(),
        sdp_offer: "v=0\r\n".into(),
        user_location: None,
    };
    alice.send_to(&request.to_datagram()?, bob.local_addr()?)?;
    answer(&bob)?;

    let mut buffer = [0; 65_535];
    let length = alice.recv(&mut buffer)?;
    let call = match McpttMessage::from_datagram(&buffer[..length])? {
        McpttMessage::PrivateCallAccept(accept) => Call { accept: accept.into_owned() },
        McpttMessage::PrivateCallReject(reject) => Err(format!("rejected: {:?}", reject.reason))?,
        other => Err(format!("unexpected {}", other.table().name))?,
    };

    let keeper = thread::spawn(move || println!("{call:#?}\nanswered by {}", call.accept.callee));
    keeper.join().or(Err("the thread panicked".into()))
}

/// A radio would bind `monp_mcptt::PORT`. These two share a host, so each takes a free port.
fn open() -> std::io::Result<UdpSocket> {
    let socket = UdpSocket::bind("127.0.0.1:0")?;
    socket.set_ttl(TTL)?;
    socket.set_read_timeout(Some(Duration::from_secs(5)))?;
    Ok(socket)
}

/// The other radio. Its reply borrows the IDs from the request's octets.
fn answer(socket: &UdpSocket) -> Result<(), Box<dyn Error>> {
    let mut buffer = [0; 65_535];
    let (length, source) = socket.recv_from(&mut buffer)?;
    let PrivateCallSetupRequest { call_id, caller, callee, .. } =
        PrivateCallSetupRequest::from_datagram(&buffer[..length])?;
    let accept = PrivateCallAccept { call_id, caller, callee, sdp_answer: "v=0\r\n".into() };
    socket.send_to(&accept.to_datagram()?, source)?;
    Ok(())
}
