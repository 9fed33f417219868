//! What a diagram says about one datagram.

use std::time::{Duration, SystemTime};

use jiff::Timestamp;
use monp_capture::Origin;
use monp_core::{Dissection, Octets, Role};

use crate::catalogue::{Reading, ServiceSet};
use crate::input::FileNames;
use crate::output::abbreviated;
use crate::output::origin::timestamp;

/// The characters of a group ID that a label shows.
const GROUP_SHOWN: usize = 48;

/// Which datagrams to draw. An empty list lets all through.
pub(crate) struct Filter<'f> {
    pub(crate) calls: &'f [u16],
    pub(crate) groups: &'f [String],
}

impl Filter<'_> {
    pub(super) const NONE: Self = Self { calls: &[], groups: &[] };

    pub(super) fn is_empty(&self) -> bool {
        self.calls.is_empty() && self.groups.is_empty()
    }

    fn passes(&self, call: Option<u16>, group: Option<&Octets<'_>>) -> bool {
        let has_call = call.is_some_and(|call| self.calls.contains(&call));
        let has_group = group.is_some_and(|group| {
            self.groups.iter().any(|id| group == id || format!("0x{group:x}") == *id)
        });
        (self.calls.is_empty() || has_call) && (self.groups.is_empty() || has_group)
    }
}

#[derive(Default)]
pub(super) struct Arrow {
    /// Its place among the others.
    pub(super) order: u64,
    pub(super) time: Option<Timestamp>,
    /// The columns, as indices of the diagram's addresses.
    pub(super) from: usize,
    pub(super) to: usize,
    /// How many times in a row the message came, or the packets of a burst.
    pub(super) count: u64,
    /// How long a burst lasts.
    pub(super) lasts: Option<Duration>,
    prefix: Box<str>,
    name: &'static str,
    call: Option<u16>,
    /// Safe for a terminal. Only a message without a call ID keeps it.
    group: Option<Box<str>>,
    /// The place and the kind of error, if the datagram is bad.
    fault: Option<Box<str>>,
}

impl Arrow {
    /// The arrow of a datagram that passes the filter. A bad one is judged by the IEs before its fault.
    pub(super) fn new(
        origin: &Origin,
        reading: &Reading<'_>,
        dissection: &Dissection<'_>,
        filter: &Filter<'_>,
        names: &FileNames,
    ) -> Option<Self> {
        let call = value_of("CallId", dissection)
            .and_then(|id| id.try_into().ok())
            .map(u16::from_be_bytes);
        let group = value_of("GroupId", dissection).map(Octets::borrowed);
        if !filter.passes(call, group.as_ref()) {
            return None;
        }
        let unknown = if reading.is_floor() { "unknown floor message" } else { "unknown message" };
        Some(Self {
            time: timestamp(origin),
            count: 1,
            prefix: reading.service.map(ServiceSet::prefix).unwrap_or_default().into(),
            name: dissection.table.map_or(unknown, |table| table.name),
            call,
            group: group.filter(|_| call.is_none()).map(|group| shortened(&group)),
            fault: dissection
                .fault
                .as_ref()
                .map(|fault| format!("{}: {}", names.place(origin), fault.kind.name()).into()),
            ..Self::default()
        })
    }

    pub(super) fn of_talk(start: Option<SystemTime>) -> Self {
        Self { time: start.and_then(|time| time.try_into().ok()), name: "RTP", ..Self::default() }
    }

    pub(super) fn is_bad(&self) -> bool {
        self.fault.is_some()
    }

    /// The label up to its text from the wire.
    pub(super) fn words(&self) -> String {
        let mut words = String::new();
        if self.is_bad() {
            words += "BAD ";
        }
        words += &self.prefix;
        words += self.name;
        if self.count > 1 {
            words += &format!(" x{}", self.count);
        }
        if let Some(lasts) = self.lasts.filter(|lasts| !lasts.is_zero()) {
            words += &format!(", {:.2} s", lasts.as_secs_f64());
        }
        if let Some(call) = self.call {
            words += &format!(", call {call}");
        }
        if self.group.is_some() {
            words += ", ";
        }
        words
    }

    /// The end of the label.
    pub(super) fn wire_text(&self) -> &str {
        self.group.as_deref().unwrap_or_default()
    }

    /// Where to look for what is wrong.
    pub(super) fn complaint(&self) -> Option<&str> {
        self.fault.as_deref()
    }

    /// The UTC time of day.
    pub(super) fn clock(&self) -> String {
        self.time.map(|time| time.strftime("%H:%M:%S%.3f").to_string()).unwrap_or_default()
    }

    /// The UTC date, if it is not `shown` already.
    pub(super) fn new_date(&self, shown: &mut String) -> Option<String> {
        let date = self.time?.strftime("%F").to_string();
        (date != *shown).then(|| {
            shown.clone_from(&date);
            date
        })
    }
}

/// The value of the first IE of a type.
pub(super) fn value_of<'a>(value_type: &str, dissection: &Dissection<'a>) -> Option<&'a [u8]> {
    dissection.elements.iter().find_map(|element| match element.role {
        Role::Ie(row) if row.value_type == value_type => {
            dissection.input.get(element.range.start + row.format.header_len()..element.range.end)
        }
        _ => None,
    })
}

fn shortened(id: &Octets<'_>) -> Box<str> {
    // No character has more than four octets, so the rest cannot be shown.
    let start = Octets::borrowed(&id[..id.len().min(4 * (GROUP_SHOWN + 1))]);
    let text = if id.as_str().is_ok_and(|text| !text.contains('\0')) {
        start.to_string()
    } else {
        format!("0x{start:x}")
    };
    abbreviated(&text, GROUP_SHOWN).into()
}
