//! The messages that this user receives, and the notifications that they ask for.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use monp_mcdata::SdsDispositionNotificationType::{
    self as Disposition, Delivered, DeliveredAndRead,
};
use monp_mcdata::SdsDispositionRequestType::{self as Request, Delivery, DeliveryAndRead};
use monp_mcdata::{
    ApplicationId, ConversationId, Encode, ExtendedApplicationId, MessageId, Payload,
    PayloadContentType, SdsOffNetworkMessage, SdsOffNetworkNotification, UserId,
};

use super::bounded_set::BoundedSet;
use crate::call::Target;
use crate::client::context::Context;
use crate::command::refusal::{Refusal, require};
use crate::event::Event;
use crate::identity::folded_id;
use crate::machines::is_below;
use crate::machines::readings::copies_allowed;
use crate::output::Purpose;
use crate::profile::settings::in_group;
use crate::timers::Timer::{Tfs2, Tfs3};
use crate::timers::{Owner, Timer};
use crate::trace::Machine::ShortData;
use crate::trace::{Why, why};

#[derive(Default)]
pub(super) struct Inbox {
    /// Oldest first, which is also the order of their owners.
    messages: VecDeque<ReceivedMessage>,
    heard: BoundedSet<Fingerprint>,
}

/// What the copies of a message share.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Fingerprint {
    id: MessageId,
    folded_sender: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unread,
    Read,
    /// It has only statuses that this user does not know (D7).
    Hidden,
}

pub(super) struct ReceivedMessage {
    pub(super) sender: UserId<'static>,
    pub(super) id: MessageId,
    pub(super) conversation: ConversationId,
    /// Its group, or else its sender.
    pub(super) place: Target,
    owner: Owner,
    state: State,
    arrival: u64,
    request: Option<Request>,
    application: Option<ApplicationId>,
    extended_application: Option<ExtendedApplicationId<'static>>,
    /// The one that is being sent.
    notification: Notification,
}

struct Notification {
    disposition: Disposition,
    time: u64,
    copies: u32,
}

impl Inbox {
    pub(super) fn receive(&mut self, heard: &SdsOffNetworkMessage<'_>, cx: &mut Context) {
        let place = match place_of(heard, cx) {
            Ok(place) => place,
            Err(why) => return cx.discard(ShortData, &heard.sender, why),
        };
        let fingerprint =
            Fingerprint { id: heard.message_id, folded_sender: folded_id(&heard.sender) };
        if self.heard.contains(&fingerprint) {
            cx.note_row(ShortData, "9.3.2.4 d", &place);
            return;
        }
        let status = status(heard, cx);
        let heard = heard.clone().into_owned();
        let extended_application =
            heard.extended_application_id.clone().filter(|_| heard.application_id.is_none());
        let mut message = ReceivedMessage {
            sender: heard.sender.clone(),
            id: heard.message_id,
            conversation: heard.conversation_id,
            place: place.clone(),
            owner: cx.new_owner(),
            state: if status.is_ok() { State::Unread } else { State::Hidden },
            arrival: cx.utc_seconds(),
            request: heard.disposition_request,
            application: heard.application_id,
            extended_application,
            notification: Notification { disposition: Delivered, time: 0, copies: 0 },
        };
        let row = match message.request {
            Some(Delivery) => {
                message.notify(Delivered, message.arrival, cx);
                "9.3.2.4 b"
            }
            Some(DeliveryAndRead) => {
                cx.start(message.owner, Tfs3, cx.settings.tfs3);
                "9.3.2.4 c"
            }
            _ => "9.3.2.4 a",
        };
        self.make_room(cx);
        self.messages.push_back(message);
        self.heard.remember(fingerprint, cx.settings.max_messages);
        cx.note_row(ShortData, row, &place);
        match status {
            Ok(status) => {
                cx.note_row(ShortData, "14.3.2 a", &place);
                cx.tell(Event::Message { place, message: Box::new(heard), status });
            }
            Err(OnlyUnknownStatuses) => cx.note_row(ShortData, "14.3.2 b", &place),
        }
    }

    /// Forgets the oldest messages, until there is room for one more.
    fn make_room(&mut self, cx: &mut Context) {
        while !is_below(self.messages.len(), cx.settings.max_messages)
            && let Some(forgotten) = self.messages.pop_front()
        {
            cx.timers.stop(forgotten.owner, Tfs2);
            cx.timers.stop(forgotten.owner, Tfs3);
        }
    }

    pub(super) fn read(
        &mut self,
        is_meant: impl Fn(&ReceivedMessage) -> bool,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let is_unread =
            |message: &ReceivedMessage| message.state == State::Unread && is_meant(message);
        require(self.messages.iter().any(is_unread), Refusal::NOTHING_UNREAD)?;
        for message in self.messages.iter_mut().filter(|message| is_unread(message)) {
            message.state = State::Read;
            let row = if cx.timers.runs(message.owner, Tfs3) {
                cx.timers.stop(message.owner, Tfs3);
                message.notify(DeliveredAndRead, cx.utc_seconds(), cx);
                "9.3.2.5"
            } else if matches!(message.request, Some(Request::Read | DeliveryAndRead)) {
                message.notify(Disposition::Read, cx.utc_seconds(), cx);
                "12.3.3 a"
            } else {
                "12.3.3 b"
            };
            cx.note_row(ShortData, row, &message.place);
        }
        Ok(())
    }

    pub(super) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) {
        let Ok(index) = self.messages.binary_search_by_key(&owner, |message| message.owner) else {
            return;
        };
        let message = &mut self.messages[index];
        let row = if timer == Tfs3 {
            message.notify(Delivered, message.arrival, cx);
            "9.3.2.6"
        } else {
            message.send_notification(cx);
            "12.3.5"
        };
        cx.note_row(ShortData, row, &message.place);
    }

    pub(super) fn newest_shown(&self, place: &Target) -> Option<&ReceivedMessage> {
        self.messages
            .iter()
            .rfind(|message| message.state != State::Hidden && message.place.is_same(place))
    }
}

impl ReceivedMessage {
    /// Makes this the message's notification, in place of any earlier one (D4).
    fn notify(&mut self, disposition: Disposition, time: u64, cx: &mut Context) {
        self.notification = Notification { disposition, time, copies: 0 };
        self.send_notification(cx);
    }

    fn send_notification(&mut self, cx: &mut Context) {
        let Notification { disposition, time, .. } = self.notification;
        let mut notification = SdsOffNetworkNotification::new(
            disposition,
            time.into(),
            self.conversation,
            self.id,
            cx.me().clone(),
        );
        notification.application_id = self.application;
        notification.extended_application_id = self.extended_application.clone();
        cx.send_octets(self.sender.clone().into(), Purpose::ShortData, notification.to_datagram());
        self.notification.copies += 1;
        if self.notification.copies < copies_allowed(cx.settings.cfs2) {
            cx.start(self.owner, Tfs2, cx.settings.tfs2);
        }
    }
}

/// The message's group, or else its sender. It is discarded if it is not for this user.
///
/// The group counts if it has a recipient too. With neither, it is for whoever it reached (D2).
fn place_of(message: &SdsOffNetworkMessage<'_>, cx: &Context) -> Result<Target, Why> {
    if let Some(group) = &message.group_id {
        return cx.own_group(group).cloned().map(Target::from).ok_or(why::NOT_A_MEMBER);
    }
    let is_for_me = message.recipient.as_ref().is_none_or(|recipient| cx.is_me(recipient));
    is_for_me.then(|| message.sender.clone().into()).ok_or(why::FOR_ANOTHER_USER)
}

/// All that a message has is statuses that this user does not know.
struct OnlyUnknownStatuses;

/// The words of the first status that the user knows, if the message has one.
fn status(
    message: &SdsOffNetworkMessage<'_>,
    cx: &Context,
) -> Result<Option<String>, OnlyUnknownStatuses> {
    let statuses = match &message.group_id {
        Some(group) => &in_group!(cx.statuses, group),
        None => &cx.settings.statuses,
    };
    let is_status =
        |payload: &Payload<'_>| payload.content_type == PayloadContentType::EnhancedStatus;
    let words_of = |payload: &Payload<'_>| {
        let id: u64 = payload.data.as_str().ok()?.parse().ok()?;
        statuses.get(&id).filter(|_| is_status(payload) && payload.data == id.to_string())
    };
    let words = message.payloads.iter().find_map(words_of);
    let has_only_statuses = !message.payloads.is_empty() && message.payloads.iter().all(is_status);
    if words.is_none() && has_only_statuses { Err(OnlyUnknownStatuses) } else { Ok(words.cloned()) }
}
