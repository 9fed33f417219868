//! The messages that this user sends, and their fates.

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use monp_mcdata::{
    Bytes, Encode, MessageId, Payload, PayloadContentType, SdsDispositionNotificationType,
    SdsDispositionRequestType, SdsOffNetworkMessage, SdsOffNetworkNotification, UserId, Uuid,
};

use super::inbox::Inbox;
use super::{has_more, remember};
use crate::command::{Command, Labels, Reports, Verb};
use crate::context::Context;
use crate::event::Event;
use crate::group_settings::in_group;
use crate::identity::is_same_id;
use crate::names::Target;
use crate::output::Machine::ShortData;
use crate::output::Purpose;
use crate::refusal::{Refusal, needs, require};
use crate::timers::{Owner, Timer};

/// It leaves room in one datagram for the other IEs (D9).
const LONGEST_TEXT: usize = 60_000;

/// What a UDP datagram holds over IPv4, less the carrier.
const LONGEST_MESSAGE: usize = 65_506;

#[derive(Default)]
pub(super) struct Outbox {
    repeating: Vec<Repeating>,
    sent: VecDeque<MessageId>,
    fates: VecDeque<(MessageId, SdsDispositionNotificationType, UserId<'static>)>,
    uuids: u64,
}

struct Repeating {
    owner: Owner,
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
        let (row, payloads) = match command.verb {
            Verb::Text(words) => ("9.3.2.2 a", text(words)?),
            Verb::Reply(words) => {
                let newest = inbox
                    .newest_shown(&to)
                    .ok_or(Refusal::NotNow("there is no message to reply to"))?;
                labels.conversation = Some(newest.conversation);
                labels.in_reply_to = Some(newest.id);
                ("9.3.2.2 b", text(words)?)
            }
            Verb::Status(id) => {
                needs!(cx.group_allows_status, to.id());
                require(
                    in_group!(cx.statuses, to.id()).contains_key(&id),
                    Refusal::Invalid("the setting `statuses` has no such status"),
                )?;
                ("14.3.1", vec![Payload::new(PayloadContentType::EnhancedStatus, id.to_string())])
            }
            Verb::Data(payloads) => ("9.3.2.2 a", payloads),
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
        remember(&mut self.sent, id, cx);
        self.repeating.push(Repeating { owner, to: to.clone(), octets, copies: 0 });
        self.send_copy(self.repeating.len() - 1, cx);
        cx.note_row(ShortData, row, &to);
        cx.tell(Event::MessageSent { to, id, conversation });
        Ok(())
    }

    pub(super) fn repeat(&mut self, owner: Owner, cx: &mut Context) {
        if let Some(index) = self.repeating.iter().position(|it| it.owner == owner) {
            cx.note_row(ShortData, "9.3.2.3", &self.repeating[index].to);
            self.send_copy(index, cx);
        }
    }

    pub(super) fn stop_repeats(&mut self, to: &Target, cx: &mut Context) {
        for message in self.repeating.extract_if(.., |message| message.to.is_same(to)) {
            cx.timers.stop(message.owner, Timer::Tfs1);
        }
    }

    fn send_copy(&mut self, index: usize, cx: &mut Context) {
        let Repeating { owner, to, octets, copies } = &mut self.repeating[index];
        cx.send_octets(to.clone(), Purpose::ShortData, Ok(octets.clone()));
        *copies += 1;
        if has_more(*copies, cx.settings.cfs1) {
            cx.start(*owner, Timer::Tfs1, cx.settings.tfs1);
        } else {
            self.repeating.remove(index);
            self.repeating.shrink_to(2 * self.repeating.len());
        }
    }

    /// No procedure receives a notification, so the application is told of each fate once (D6).
    pub(super) fn notified(&mut self, heard: &SdsOffNetworkNotification<'_>, cx: &mut Context) {
        let id = heard.message_id;
        let fate = heard.disposition;
        let is_told = self
            .fates
            .iter()
            .any(|told| (told.0, told.1) == (id, fate) && is_same_id(&told.2, &heard.sender));
        if self.sent.contains(&id) && !is_told {
            let user = heard.sender.clone().into_owned();
            remember(&mut self.fates, (id, fate, user.clone()), cx);
            cx.note_row(ShortData, "D6", &user.clone().into());
            cx.tell(Event::Fate { id, user, fate });
        }
    }

    fn new_uuid(&mut self, cx: &mut Context) -> Uuid {
        const VERSION_AND_VARIANT: u128 = 0xf000_c000 << 48;
        const VERSION_4: u128 = 0x4000_8000 << 48;
        self.uuids += 1;
        let bits = match cx.settings.call_id {
            Some(first) => u128::from(first) << 96 | u128::from(self.uuids),
            None => u128::from(cx.random.next_u64()) << 64 | u128::from(cx.random.next_u64()),
        };
        Uuid::from_u128(bits & !VERSION_AND_VARIANT | VERSION_4)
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
        cx.now().into(),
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
