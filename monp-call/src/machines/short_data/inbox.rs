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

use super::memory::Memory;
use crate::context::Context;
use crate::event::Event;
use crate::group_settings::in_group;
use crate::identity::folded_id;
use crate::machines::is_below;
use crate::output::Machine::ShortData;
use crate::output::Purpose;
use crate::readings::copies_allowed;
use crate::refusal::{Refusal, require};
use crate::target::Target;
use crate::timers::Timer::{Tfs2, Tfs3};
use crate::timers::{Owner, Timer};

#[derive(Default)]
pub(super) struct Inbox {
    /// Oldest first, which is also the order of their owners.
    messages: VecDeque<Remembered>,
    /// The ID and the sender of each, to know a copy by.
    heard: Memory<(MessageId, Vec<u8>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unread,
    Read,
    /// It has only statuses that this user does not know (D7).
    Hidden,
}

pub(super) struct Remembered {
    pub(super) sender: UserId<'static>,
    pub(super) id: MessageId,
    pub(super) conversation: ConversationId,
    /// Its group, or else its sender.
    pub(super) place: Target,
    owner: Owner,
    state: State,
    arrival: u64,
    request: Option<Request>,
    application: (Option<ApplicationId>, Option<ExtendedApplicationId<'static>>),
    /// The disposition that is being sent, and its time.
    notification: (Disposition, u64),
    copies: u32,
}

impl Inbox {
    pub(super) fn receive(&mut self, heard: &SdsOffNetworkMessage<'_>, cx: &mut Context) {
        // The group counts if both are there; with neither it is for whoever it reached (D2).
        let place = match (&heard.group_id, &heard.recipient) {
            (Some(group), _) => cx.own_group(group).cloned().map(Target::from),
            (None, recipient) => recipient
                .as_ref()
                .is_none_or(|recipient| cx.is_me(recipient))
                .then(|| heard.sender.clone().into()),
        };
        let Some(place) = place else { return };
        let key = (heard.message_id, folded_id(&heard.sender));
        if self.heard.contains(&key) {
            return cx.note_row(ShortData, "9.3.2.4 d", &place);
        }
        let (heard, status) = (heard.clone().into_owned(), status(heard, cx));
        let extended =
            heard.extended_application_id.clone().filter(|_| heard.application_id.is_none());
        let mut message = Remembered {
            sender: heard.sender.clone(),
            id: heard.message_id,
            conversation: heard.conversation_id,
            place: place.clone(),
            owner: cx.new_owner(),
            state: if status.is_ok() { State::Unread } else { State::Hidden },
            arrival: cx.now(),
            request: heard.disposition_request,
            application: (heard.application_id, extended),
            notification: (Delivered, 0),
            copies: 0,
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
        while !is_below(self.messages.len(), cx.settings.max_messages)
            && let Some(forgotten) = self.messages.pop_front()
        {
            cx.timers.stop(forgotten.owner, Tfs2);
            cx.timers.stop(forgotten.owner, Tfs3);
        }
        self.messages.push_back(message);
        self.heard.remember(key, cx.settings.max_messages);
        cx.note_row(ShortData, row, &place);
        cx.note_row(ShortData, if status.is_ok() { "14.3.2 a" } else { "14.3.2 b" }, &place);
        if let Ok(status) = status {
            cx.tell(Event::Message { place, message: Box::new(heard), status });
        }
    }

    pub(super) fn read(
        &mut self,
        is_meant: impl Fn(&Remembered) -> bool,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let is_unread = |message: &Remembered| message.state == State::Unread && is_meant(message);
        require(self.messages.iter().any(is_unread), Refusal::NotNow("nothing is unread there"))?;
        for message in self.messages.iter_mut().filter(|message| is_unread(message)) {
            message.state = State::Read;
            let row = if cx.timers.runs(message.owner, Tfs3) {
                cx.timers.stop(message.owner, Tfs3);
                message.notify(DeliveredAndRead, cx.now(), cx);
                "9.3.2.5"
            } else if matches!(message.request, Some(Request::Read | DeliveryAndRead)) {
                message.notify(Disposition::Read, cx.now(), cx);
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
        match timer {
            Tfs3 => message.notify(Delivered, message.arrival, cx),
            _ => message.send_notification(cx),
        }
        cx.note_row(ShortData, if timer == Tfs3 { "9.3.2.6" } else { "12.3.5" }, &message.place);
    }

    pub(super) fn newest_shown(&self, place: &Target) -> Option<&Remembered> {
        self.messages
            .iter()
            .rfind(|message| message.state != State::Hidden && message.place.is_same(place))
    }
}

impl Remembered {
    /// Makes this the message's notification, in place of any earlier one (D4).
    fn notify(&mut self, disposition: Disposition, time: u64, cx: &mut Context) {
        self.notification = (disposition, time);
        self.copies = 0;
        self.send_notification(cx);
    }

    fn send_notification(&mut self, cx: &mut Context) {
        let (disposition, time) = self.notification;
        let mut notification = SdsOffNetworkNotification::new(
            disposition,
            time.into(),
            self.conversation,
            self.id,
            cx.me().clone(),
        );
        (notification.application_id, notification.extended_application_id) =
            self.application.clone();
        cx.send_octets(self.sender.clone().into(), Purpose::ShortData, notification.to_datagram());
        self.copies += 1;
        if self.copies < copies_allowed(cx.settings.cfs2) {
            cx.start(self.owner, Tfs2, cx.settings.tfs2);
        }
    }
}

/// All that a message has is statuses that this user does not know.
struct Unknown;

/// The words of the first status that the user knows, if the message has one.
fn status(message: &SdsOffNetworkMessage<'_>, cx: &Context) -> Result<Option<String>, Unknown> {
    let known = match &message.group_id {
        Some(group) => &in_group!(cx.statuses, group),
        None => &cx.settings.statuses,
    };
    let is_status =
        |payload: &Payload<'_>| payload.content_type == PayloadContentType::EnhancedStatus;
    let words_of = |payload: &Payload<'_>| {
        let id: u64 = payload.data.as_str().ok()?.parse().ok()?;
        known.get(&id).filter(|_| is_status(payload) && payload.data == id.to_string())
    };
    let words = message.payloads.iter().find_map(words_of);
    let has_only_statuses = !message.payloads.is_empty() && message.payloads.iter().all(is_status);
    if words.is_none() && has_only_statuses { Err(Unknown) } else { Ok(words.cloned()) }
}
