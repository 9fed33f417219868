use std::fmt::{self, Display, Formatter};
use std::net::SocketAddr;

use jiff::Timestamp;
use serde::Serialize;

/// Where and when a datagram was seen, as far as that is known.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Origin {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) frame: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time: Option<Timestamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) src: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none")]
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
