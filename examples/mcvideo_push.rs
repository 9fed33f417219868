//! With only `monp-mcvideo`: ask for a video push, match on the reply, and keep it on another thread.

use std::error::Error;
use std::net::UdpSocket;
use std::thread;
use std::time::Duration;

use monp_mcvideo::{
    CallId, Decode, Encode, McvideoMessage, NotifyVideoPush, PrivateRemoteVideoPushRequest,
    PushResult, TTL,
};

/// It has no lifetime, so it outlives the receive buffer.
#[derive(Debug)]
struct Push {
    outcome: NotifyVideoPush<'static>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let chief = open()?;
    let camera = open()?;

    let request = PrivateRemoteVideoPushRequest {
        call_id: CallId(7),
        requester: "sip:chief@example.org".into(),
        originator: "sip:camera@example.org".into(),
        recipient: "sip:medic@example.org".into(),
        video_information: None,
    };
    // `to_datagram` adds the MCVIDEO MESSAGE CARRIER, and `from_datagram` removes it.
    chief.send_to(&request.to_datagram()?, camera.local_addr()?)?;
    answer(&camera)?;

    let mut buffer = [0; 65_535];
    let length = chief.recv(&mut buffer)?;
    let push = match McvideoMessage::from_datagram(&buffer[..length])? {
        McvideoMessage::NotifyVideoPush(notify) => Push { outcome: notify.into_owned() },
        other => Err(format!("unexpected {}", other.table().name))?,
    };

    let keeper =
        thread::spawn(move || println!("{push:#?}\nreported by {}", push.outcome.notifier));
    keeper.join().or(Err("the thread panicked".into()))
}

/// A radio would bind `monp_mcvideo::PORT`. These two share a host, so each takes a free port.
fn open() -> std::io::Result<UdpSocket> {
    let socket = UdpSocket::bind("127.0.0.1:0")?;
    socket.set_ttl(TTL)?;
    socket.set_read_timeout(Some(Duration::from_secs(5)))?;
    Ok(socket)
}

/// The other radio.
fn answer(socket: &UdpSocket) -> Result<(), Box<dyn Error>> {
    let mut buffer = [0; 65_535];
    let (length, source) = socket.recv_from(&mut buffer)?;
    let request = PrivateRemoteVideoPushRequest::from_datagram(&buffer[..length])?;
    let notify = NotifyVideoPush {
        call_id: request.call_id,
        result: PushResult::Success,
        notifier: request.originator,
        notification_recipient: request.requester,
        recipient_user: Some(request.recipient),
        recipient_group: None,
        reason: None,
    };
    socket.send_to(&notify.to_datagram()?, source)?;
    Ok(())
}
