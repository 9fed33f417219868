//! Where and when a datagram was seen, in words and as JSON.

use std::io::Write;
use std::net::SocketAddr;

use jiff::Timestamp;
use jiff::fmt::temporal::DateTimePrinter;
use monp_capture::Origin;
use monp_net::Received;

pub(crate) fn of_received(received: &Received) -> Origin {
    let mut origin = Origin::default();
    origin.time = Some(received.time);
    origin.src = Some(received.source);
    origin.dst = Some(received.destination);
    origin.ttl = received.ttl;
    origin
}

pub(crate) fn timestamp(origin: &Origin) -> Option<Timestamp> {
    origin.time?.try_into().ok()
}

/// Empty if nothing is known.
pub(super) fn words(origin: &Origin) -> String {
    let frame = origin.frame.map(|frame| format!("frame {frame}"));
    let time = timestamp(origin).map(|time| time.to_string());
    let route = origin.src.zip(origin.dst).map(|(src, dst)| format!("{src} > {dst}"));
    [frame, time, route].into_iter().flatten().collect::<Vec<_>>().join("  ")
}

/// Appends each key that is known, with a comma after it. It is by hand, because `fmt` took a fifth
/// of the time of `decode --json`. None of the values needs escaping.
pub(super) fn write_json(json: &mut Vec<u8>, origin: &Origin) {
    let mut digits = itoa::Buffer::new();
    if let Some(frame) = origin.frame {
        json.extend(b"\"frame\":");
        json.extend(digits.format(frame).as_bytes());
        json.push(b',');
    }
    // Writing to a vector cannot fail.
    if let Some(time) = timestamp(origin) {
        json.extend(b"\"time\":\"");
        let _ = DateTimePrinter::new().print_timestamp(&time, &mut *json);
        json.extend(b"\",");
    }
    for (key, address) in [(b"\"src\":\"", origin.src), (b"\"dst\":\"", origin.dst)] {
        let Some(address) = address else { continue };
        json.extend(key);
        if let SocketAddr::V4(address) = address {
            for (octet, separator) in address.ip().octets().into_iter().zip(*b"...:") {
                json.extend(digits.format(octet).as_bytes());
                json.push(separator);
            }
            json.extend(digits.format(address.port()).as_bytes());
        } else {
            let _ = write!(json, "{address}");
        }
        json.extend(b"\",");
    }
}
