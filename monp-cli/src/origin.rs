use std::fmt::{self, Display, Formatter};
use std::net::SocketAddr;

use jiff::Timestamp;
use serde::{Serialize, Serializer};

/// Where and when a datagram was seen, as far as that is known.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Origin {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) frame: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "address")]
    pub(crate) src: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "address")]
    pub(crate) dst: Option<SocketAddr>,
}

impl Display for Origin {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let frame = self.frame.map(|frame| format!("frame {frame}"));
        let time = self.time.map(|time| time.to_string());
        let route = self.src.zip(self.dst).map(|(src, dst)| format!("{src} > {dst}"));
        f.write_str(&[frame, time, route].into_iter().flatten().collect::<Vec<_>>().join("  "))
    }
}

/// Without `fmt` for IPv4, where it took a fifth of the time of `decode --json`.
fn address<S: Serializer>(address: &Option<SocketAddr>, serializer: S) -> Result<S::Ok, S::Error> {
    let Some(SocketAddr::V4(address)) = address else { return address.serialize(serializer) };
    let (mut text, mut digits) = (String::with_capacity(21), itoa::Buffer::new());
    for (octet, separator) in address.ip().octets().into_iter().zip(['.', '.', '.', ':']) {
        text.push_str(digits.format(octet));
        text.push(separator);
    }
    serializer.serialize_str(&(text + digits.format(address.port())))
}
