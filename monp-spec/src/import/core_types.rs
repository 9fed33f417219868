//! The IEs that `monp-core` has a type for.

use monp_core::IeValue;
use monp_core::ie::{CommencementMode, Reason};
use monp_core::table::{Kind, Length};

use crate::rust_names::is_service;
use crate::tables::{Layout, Row, Values};
use crate::text::{key, words};

const TYPES: [CoreType; 12] = [
    CoreType::new("callidentifier", "CallId", Shape::Fixed(2)),
    CoreType::new("callstarttime", "CallStartTime", Shape::Fixed(5)),
    CoreType::new("commencementmode", "CommencementMode", Shape::Values(CommencementMode::KIND)),
    CoreType::new("dateandtime", "DateAndTime", Shape::Fixed(5)),
    CoreType::new("groupid", "GroupId", Shape::Octets),
    CoreType::new("lastcalltypechangetime", "LastCallTypeChangeTime", Shape::Fixed(5)),
    CoreType::new("organizationname", "OrganizationName", Shape::Octets),
    CoreType::new("reason", "Reason", Shape::Values(Reason::KIND)),
    CoreType::new("refreshinterval", "RefreshInterval", Shape::Fixed(2)),
    CoreType::new("sdp", "Sdp", Shape::Octets),
    CoreType::new("userid", "UserId", Shape::Octets),
    CoreType::new("userlocation", "UserLocation", Shape::Octets),
];

pub(super) struct CoreType {
    /// The key of the IE's title, without its service.
    title: &'static str,
    pub(super) name: &'static str,
    /// What an IE with that title must be like to be this one.
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    /// A number of this many octets.
    Fixed(usize),
    /// Octets of any length behind two length octets.
    Octets,
    Values(Kind),
}

impl CoreType {
    const fn new(title: &'static str, name: &'static str, shape: Shape) -> Self {
        Self { title, name, shape }
    }

    /// The type that is the same IE as the row's.
    pub(super) fn of(row: &Row) -> Option<Self> {
        let title: String =
            words(&row.value.name).into_iter().filter(|word| !is_service(word)).collect();
        TYPES.into_iter().find(|core_type| core_type.title == title && core_type.fits(row))
    }

    pub(super) fn exists(name: &str) -> bool {
        TYPES.iter().any(|core_type| core_type.name == name)
    }

    pub(super) fn borrows(&self) -> bool {
        matches!(self.shape, Shape::Octets)
    }

    fn fits(&self, row: &Row) -> bool {
        match (self.shape, &row.value.layout) {
            (Shape::Fixed(octets), Layout::Opaque | Layout::Irregular { .. }) => {
                row.length == Length::Exactly(row.format.header_len() + octets)
            }
            (Shape::Octets, Layout::Opaque | Layout::Irregular { .. }) => {
                row.format.length_octets() == 2
            }
            (Shape::Values(kind), Layout::Values(values)) => has_these_values(kind, values),
            _ => false,
        }
    }
}

/// A document's name for a value may go on after ours.
fn has_these_values(kind: Kind, values: &Values) -> bool {
    let is_as_many = values.named.len() == kind.values().count();
    let are_the_same = values.named.iter().zip(kind.values()).all(|(theirs, (number, name))| {
        theirs.number == number && key(&theirs.name).starts_with(&key(name))
    });
    values.bits == 8 && !values.is_open && is_as_many && are_the_same
}
