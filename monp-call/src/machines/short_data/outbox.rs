//! The messages that this user sends, and their fates.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use monp_mcdata::{
    Bytes, Encode, MessageId, Payload, PayloadContentType, SdsDispositionRequestType,
    SdsOffNetworkMessage, SdsOffNetworkNotification, Uuid,
};

use super::bounded_set::BoundedSet;
use super::inbox::Inbox;
use crate::call::Target;
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs, require};
use crate::command::{Command, Labels, Reports, Verb};
use crate::event::Event;
use crate::identity::folded_id;
use crate::machines::readings::copies_allowed;
use crate::output::Purpose;
use crate::profile::settings::in_group;
use crate::timers::{Owner, Timer};
use crate::trace::Machine::ShortData;
use crate::wire::LONGEST_DATAGRAM;

/// It leaves room in one datagram for the other IEs (D9).
const LONGEST_TEXT: usize = 60_000;

/// The carrier takes one octet.
const LONGEST_MESSAGE: usize = LONGEST_DATAGRAM - 1;

#[derive(Default)]
pub(super) struct Outbox {
    repeating: BTreeMap<Owner, RepeatedMessage>,
    sent: BoundedSet<MessageId>,
    /// Those that the application has been told of.
    fates: BoundedSet<Fate>,
    uuids_made: u64,
}

/// What became of a message at one user.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Fate {
    id: MessageId,
    disposition: u8,
    folded_user: Vec<u8>,
}

struct RepeatedMessage {
    to: Target,
    octets: Bytes,
    copies: u32,
}

impl Outbox {
    pub(super) fn send(
        &mut self,
        command: Command,
        inbox: &Inbox,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let to = command.target;
        let mut labels = command.options.labels;
        if let Target::Group(group) = &to {
            needs!(cx.group_allows_sds, group);
        }
        let row = match command.verb {
            Verb::Reply(_) => "9.3.2.2 b",
            Verb::Status(_) => "14.3.1",
            _ => "9.3.2.2 a",
        };
        let payloads = match command.verb {
            Verb::Text(words) => text(words)?,
            Verb::Reply(words) => {
                let newest = inbox.newest_shown(&to).ok_or(Refusal::NOTHING_TO_REPLY_TO)?;
                labels.conversation = Some(newest.conversation);
                labels.in_reply_to = Some(newest.id);
                text(words)?
            }
            Verb::Status(id) => {
                needs!(cx.group_allows_status, to.id());
                require(
                    in_group!(cx.statuses, to.id()).contains_key(&id),
                    Refusal::Invalid("the setting `statuses` has no such status"),
                )?;
                vec![Payload::new(PayloadContentType::EnhancedStatus, id.to_string())]
            }
            Verb::Data(payloads) => payloads,
            _ => return Err(Refusal::NotInService(cx.service)),
        };

        // The IDs come last, because a refused command uses none.
        let mut message = compose(&to, payloads, command.options.reports, &labels, cx)?;
        message.conversation_id = labels.conversation.unwrap_or_else(|| self.new_uuid(cx).into());
        message.message_id = self.new_uuid(cx).into();
        let id = message.message_id;
        let conversation = message.conversation_id;
        let owner = cx.new_owner();
        let octets = message.to_datagram().unwrap_or_default();
        self.sent.remember(id, cx.settings.max_messages);
        self.repeating.insert(owner, RepeatedMessage { to: to.clone(), octets, copies: 0 });
        self.send_copy(owner, cx);
        cx.note_row(ShortData, row, &to);
        cx.tell(Event::MessageSent { to, id, conversation });
        Ok(())
    }

    pub(super) fn repeat(&mut self, owner: Owner, cx: &mut Context) {
        if let Some(message) = self.repeating.get(&owner) {
            cx.note_row(ShortData, "9.3.2.3", &message.to);
            self.send_copy(owner, cx);
        }
    }

    pub(super) fn stop_repeats(&mut self, to: &Target, cx: &mut Context) {
        self.repeating.retain(|&owner, message| {
            let is_stopped = message.to.is_same(to);
            if is_stopped {
                cx.timers.stop(owner, Timer::Tfs1);
            }
            !is_stopped
        });
    }

    fn send_copy(&mut self, owner: Owner, cx: &mut Context) {
        let Some(RepeatedMessage { to, octets, copies }) = self.repeating.get_mut(&owner) else {
            return;
        };
        cx.send_octets(to.clone(), Purpose::ShortData, Ok(octets.clone()));
        *copies += 1;
        if *copies < copies_allowed(cx.settings.cfs1) {
            cx.start(owner, Timer::Tfs1, cx.settings.tfs1);
        } else {
            self.repeating.remove(&owner);
        }
    }

    /// No procedure receives a notification, so the application is told of each fate once (D6).
    pub(super) fn notified(&mut self, heard: &SdsOffNetworkNotification<'_>, cx: &mut Context) {
        let id = heard.message_id;
        let fate = heard.disposition;
        let told = Fate { id, disposition: fate as u8, folded_user: folded_id(&heard.sender) };
        if !self.sent.contains(&id) {
            cx.discard(
                ShortData,
                &heard.sender,
                "no message with its ID is known to have been sent",
            );
        } else if self.fates.contains(&told) {
            cx.discard(ShortData, &heard.sender, "it is a copy of one that was heard");
        } else {
            self.fates.remember(told, cx.settings.max_messages);
            let user = heard.sender.clone().into_owned();
            cx.note_row(ShortData, "D6", &user.clone().into());
            cx.tell(Event::Fate { id, user, fate });
        }
    }

    fn new_uuid(&mut self, cx: &mut Context) -> Uuid {
        const VERSION_AND_VARIANT: u128 = 0xf000_c000 << 48;
        const VERSION_4: u128 = 0x4000_8000 << 48;
        self.uuids_made += 1;
        let bits = match cx.settings.call_id {
            Some(first) => (u128::from(first) << 96) | u128::from(self.uuids_made),
            None => {
                let high = u128::from(cx.random.next_u64());
                let low = u128::from(cx.random.next_u64());
                (high << 64) | low
            }
        };
        Uuid::from_u128((bits & !VERSION_AND_VARIANT) | VERSION_4)
    }
}

fn text(words: String) -> Result<Vec<Payload<'static>>, Refusal> {
    require(
        (1..=LONGEST_TEXT).contains(&words.len()),
        Refusal::Invalid("a text has 1 to 60,000 octets"),
    )?;
    Ok(vec![Payload::text(words)])
}

/// A message that can be encoded, without its two IDs.
fn compose(
    to: &Target,
    payloads: Vec<Payload<'static>>,
    reports: Option<Reports>,
    labels: &Labels,
    cx: &Context,
) -> Result<SdsOffNetworkMessage<'static>, Refusal> {
    let mut message = SdsOffNetworkMessage::new(
        cx.utc_seconds().into(),
        Uuid::nil().into(),
        Uuid::nil().into(),
        cx.me().clone(),
    );
    match to.clone() {
        Target::Group(group) => message.group_id = Some(group),
        Target::User(user) => message.recipient = Some(user),
    }
    message.disposition_request = reports.map(|reports| match reports {
        Reports::Delivery => SdsDispositionRequestType::Delivery,
        Reports::Read => SdsDispositionRequestType::Read,
        Reports::Both => SdsDispositionRequestType::DeliveryAndRead,
    });
    message.in_reply_to = labels.in_reply_to;
    message.application_id = labels.application;
    message.extended_application_id = labels.extended_application.clone();
    let is_whole = payloads.into_iter().all(|payload| message.add_payload(payload).is_ok());
    let fits =
        is_whole && message.check_encodable().is_ok() && message.encoded_len() <= LONGEST_MESSAGE;
    require(
        fits,
        Refusal::Invalid("a message has 1 to 255 valid payloads, and fits in one datagram"),
    )?;
    Ok(message)
}
