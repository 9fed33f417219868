//! With `monp-net`: one peer raises an emergency alert on loopback, and the other confirms it.

use std::error::Error;
use std::net::Ipv4Addr;
use std::thread;
use std::time::Duration;

use monp_net::mcptt::{GroupEmergencyAlert, GroupEmergencyAlertAck, McpttMessage};
use monp_net::{Datagram, Decode, Socket};

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Outcome {
    let alice = open()?;
    let bob = open()?;
    let bob_address = bob.local_addr();
    let bob = thread::spawn(move || confirm_one_alert(&bob));

    let alert = GroupEmergencyAlert {
        group_id: "sip:fire@example.org".into(),
        originating_user_id: "sip:alice@example.org".into(),
        organization_name: "Engine 7".into(),
        user_location: None,
    };
    alice.send_to(&alert, bob_address)?;

    let reply = alice.recv()?;
    print!("{} answers with {}", reply.source, Datagram::dissect(&reply.octets));
    bob.join().or(Err("the thread panicked"))?
}

/// A radio would bind `Ipv4Addr::UNSPECIFIED`, which means port 8809, and `join` its groups.
fn open() -> Outcome<Socket> {
    let mut socket = Socket::bind((Ipv4Addr::LOCALHOST, 0))?;
    socket.set_timeout(Some(Duration::from_secs(5)))?;
    Ok(socket)
}

fn confirm_one_alert(socket: &Socket) -> Outcome {
    let received = socket.recv()?;
    let Datagram::Mcptt(McpttMessage::GroupEmergencyAlert(alert)) = received.datagram? else {
        return Err("expected an emergency alert".into());
    };
    println!("{} is in an emergency", alert.originating_user_id);
    let ack = GroupEmergencyAlertAck {
        group_id: alert.group_id,
        originating_user_id: alert.originating_user_id,
        sending_user_id: "sip:bob@example.org".into(),
    };
    Ok(socket.send_to(&ack, received.source)?)
}
