//! The IEs that `monp-core` has a type for.

use monp_core::IeValue;
use monp_core::ie::{CommencementMode, Reason};
use monp_core::table::{Kind, Length};

use crate::names::{is_service, key, words};
use crate::tables::{Layout, Row};

/// The key of an IE's title without its service, the type, and what the IE must be like to be that.
const TYPES: [(&str, &str, Like); 12] = [
    ("callidentifier", "CallId", Like::Fixed(2)),
    ("callstarttime", "CallStartTime", Like::Fixed(5)),
    ("commencementmode", "CommencementMode", Like::Values(CommencementMode::KIND)),
    ("dateandtime", "DateAndTime", Like::Fixed(5)),
    ("groupid", "GroupId", Like::Octets),
    ("lastcalltypechangetime", "LastCallTypeChangeTime", Like::Fixed(5)),
    ("organizationname", "OrganizationName", Like::Octets),
    ("reason", "Reason", Like::Values(Reason::KIND)),
    ("refreshinterval", "RefreshInterval", Like::Fixed(2)),
    ("sdp", "Sdp", Like::Octets),
    ("userid", "UserId", Like::Octets),
    ("userlocation", "UserLocation", Like::Octets),
];

#[derive(Clone, Copy)]
enum Like {
    /// A number of this many octets.
    Fixed(usize),
    /// Octets of any length behind two length octets.
    Octets,
    Values(Kind),
}

pub(super) fn has_name(name: &str) -> bool {
    TYPES.iter().any(|(_, type_name, _)| *type_name == name)
}

/// The type that is the same IE as the row's, and whether it borrows.
pub(super) fn of(row: &Row) -> Option<(&'static str, bool)> {
    let title: String =
        words(&row.value.name).into_iter().filter(|word| !is_service(word)).collect();
    let (_, name, like) = TYPES.into_iter().find(|(key, ..)| *key == title)?;
    let is_same = match (like, &row.value.layout) {
        (Like::Fixed(octets), Layout::Opaque | Layout::Irregular { .. }) => {
            row.length == Length::Exactly(row.format.header_len() + octets)
        }
        (Like::Octets, Layout::Opaque | Layout::Irregular { .. }) => {
            row.format.length_octets() == 2
        }
        (Like::Values(kind), Layout::Values(values)) => {
            let is_same =
                |((value, name), (own_value, own_name)): (&(u64, String), (u64, &str))| {
                    *value == own_value && key(name).starts_with(&key(own_name))
                };
            let is_as_many = values.named.len() == kind.values().count();
            values.bits == 8
                && !values.is_open
                && is_as_many
                && values.named.iter().zip(kind.values()).all(is_same)
        }
        _ => false,
    };
    is_same.then_some((name, matches!(like, Like::Octets)))
}
