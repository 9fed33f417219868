//! When two IDs are the same. A SIP URI's scheme and host have no case (RFC 3261 19.1.4).

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

/// Whether two IDs name one user or group.
#[inline]
pub fn is_same_id(one: &[u8], other: &[u8]) -> bool {
    one.len() == other.len() && (one == other || are_same_when_folded(one, other))
}

/// Not inlined, so that the usual comparison stays short.
#[inline(never)]
fn are_same_when_folded(one: &[u8], other: &[u8]) -> bool {
    one.eq_ignore_ascii_case(other) && folded(one).eq(folded(other))
}

/// The one spelling of an ID, to key a map with.
pub fn folded_id(id: &[u8]) -> Vec<u8> {
    folded(id).collect()
}

/// An order in which the same IDs are equal. Most IDs differ in length, which is quick to see.
pub(crate) fn compare_ids(one: &[u8], other: &[u8]) -> Ordering {
    if one == other {
        return Ordering::Equal;
    }
    one.len().cmp(&other.len()).then_with(|| folded(one).cmp(folded(other)))
}

fn folded(id: &[u8]) -> impl Iterator<Item = u8> {
    let CaselessParts { scheme, host } = caseless_parts(id).unwrap_or_default();
    id.iter().enumerate().map(move |(index, octet)| {
        let has_no_case = scheme.contains(&index) || host.contains(&index);
        if has_no_case { octet.to_ascii_lowercase() } else { *octet }
    })
}

/// Where in a SIP URI the case does not count.
#[derive(Default)]
struct CaselessParts {
    scheme: Range<usize>,
    host: Range<usize>,
}

fn caseless_parts(id: &[u8]) -> Option<CaselessParts> {
    let starts_with = |scheme: &&[u8]| {
        id.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme))
    };
    let scheme = [&b"sip:"[..], b"sips:"].into_iter().find(starts_with)?;
    let start = id.iter().position(|&octet| octet == b'@').map_or(scheme.len(), |at| at + 1);
    let length = id[start..].iter().take_while(|octet| !b";?".contains(octet)).count();
    Some(CaselessParts { scheme: 0..scheme.len(), host: start..start + length })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sip_uris_scheme_and_host_have_no_case() {
        for (one, other, is_same) in [
            ("sip:bob@example.org", "SIP:bob@EXAMPLE.org", true),
            ("sips:bob@example.org:5061;a=b", "SIPS:bob@Example.Org:5061;a=b", true),
            ("sip:example.org", "sip:Example.org", true),
            ("sip:a;x?y@example.org", "sip:a;x?y@example.ORG", true),
            ("sip:bob@example.org", "sip:Bob@example.org", false),
            ("sip:bob@example.org;a=b", "sip:bob@example.org;a=B", false),
            ("sip:bob@example.org", "sips:bob@example.org", false),
            ("bob@example.org", "bob@Example.org", false),
            ("\0\0\0A", "\0\0\0a", false),
        ] {
            let one = one.as_bytes();
            let other = other.as_bytes();
            assert_eq!(is_same_id(one, other), is_same, "{one:?}");
            assert_eq!(folded_id(one) == folded_id(other), is_same);
            assert_eq!(compare_ids(one, other).is_eq(), is_same);
        }
    }
}
