//! Where an SDP sends the media: TS 24.379 10.2.1.1.2 and 11.2.1.1.2.

use std::net::IpAddr;

use super::syntax::before_slash;
use crate::call_internals::sdp::Description;
use crate::check::engine::Frame;

/// The sender's own address in a private call, and otherwise the group's.
pub(super) fn expected(frame: &Frame<'_>) -> Option<IpAddr> {
    if frame.facts.message_kind.is_private() {
        frame.sender()
    } else {
        frame.receiver().filter(IpAddr::is_multicast)
    }
}

/// The first address in a `c=` line that is not the `expected` one.
/// A radio may have one of the other IP version, and the wrong kind is for `lines.rs`.
pub(super) fn other_address(sdp: Description<'_>, expected: IpAddr) -> Option<IpAddr> {
    let streams = sdp.streams().filter(|stream| !stream.is_refused());
    let sections = [sdp.session].into_iter().chain(streams.map(|stream| stream.section));
    let mut addresses = sections.flat_map(|section| section.values('c')).filter_map(address);
    addresses.find(|seen| {
        *seen != expected
            && seen.is_ipv4() == expected.is_ipv4()
            && seen.is_multicast() == expected.is_multicast()
    })
}

fn address(connection: &str) -> Option<IpAddr> {
    before_slash(connection.split_ascii_whitespace().nth(2)?).parse().ok()
}
