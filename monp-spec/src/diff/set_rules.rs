//! Compares the rules that a set lays on each of its messages: the carrier, and its other keys.

use super::change::{Change, Side, Verdict};
use crate::tables::{Carrier, Family, Message};

/// The set's own radios always send the carrier, so the verdicts cannot show whom this key serves.
const ACCEPT_BARE: &str = "accept_bare, for senders that leave out the carrier,";

/// A message, and the family that has it.
#[derive(Clone, Copy)]
pub(super) struct Member<'t> {
    pub(super) family: &'t Family,
    pub(super) message: &'t Message,
}

pub(super) fn compare(old: Member<'_>, new: Member<'_>) -> Vec<Change> {
    let changes = [
        carrier(old, new),
        switch(ACCEPT_BARE, old.family.accepts_bare, new.family.accepts_bare),
        switch("long_unknown_ies", old.family.long_unknown_ies, new.family.long_unknown_ies),
    ];
    changes.into_iter().flatten().collect()
}

/// Neither of these keys changes what a radio sends, or how it reads an IE that it knows.
fn switch(name: &str, old: Option<bool>, new: Option<bool>) -> Option<Change> {
    let side = match (old?, new?) {
        (true, false) => Side::Old,
        (false, true) => Side::New,
        _ => return None,
    };
    Some(Change::one_sided(side, &format!("the set's {name}"), Verdict::Reads, Verdict::Reads))
}

fn carrier(old: Member<'_>, new: Member<'_>) -> Option<Change> {
    let old_carrier = old.family.carrier?;
    let new_carrier = new.family.carrier?;
    if old_carrier == new_carrier {
        return None;
    }
    let name = |carrier| match carrier {
        Carrier::Nothing => "none".into(),
        Carrier::Octet(octet) => format!("{octet:02X}"),
    };
    let what = format!("the carrier {} becomes {}", name(old_carrier), name(new_carrier));
    Some(Change::judged(what, old, new, |reader, writer| other_carrier(reader.family, writer)))
}

fn other_carrier(reader: &Family, writer: Member<'_>) -> Verdict {
    let takes_bare = reader.carrier == Some(Carrier::Nothing) || reader.accepts_bare == Some(true);
    match (reader.carrier, writer.family.carrier) {
        // The writer's carrier may pass for a type octet.
        (_, Some(Carrier::Octet(sent))) => {
            let is_a_type = takes_bare && reader.messages.iter().any(|own| own.has_code(sent));
            if is_a_type { Verdict::Misreads } else { Verdict::Fails }
        }
        // The writer's type octet may pass for the carrier.
        (Some(Carrier::Octet(own)), _) if writer.message.has_code(own) => Verdict::Misreads,
        _ => Verdict::fails_if(!takes_bare),
    }
}
