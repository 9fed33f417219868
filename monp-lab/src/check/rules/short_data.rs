//! The rules for short data: a notification says what its message asked for, and echoes its fields.

use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use monp_net::Datagram;
use monp_net::mcdata::{
    McdataMessage, SdsDispositionNotificationType as Disposition,
    SdsDispositionRequestType as Request, SdsOffNetworkMessage, SdsOffNetworkNotification,
};

use crate::check::engine::{Frame, Memory};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, PATIENCE};
use crate::words::shown_id;

#[derive(Debug, Default)]
pub(crate) struct ShortData {
    /// By message ID and the sender's address, to which notifications go.
    messages: Memory<Message>,
    /// Each message's conversation, by message ID alone.
    conversation_of: Memory<u64>,
    /// Those whose first message was seen.
    conversations: Memory<()>,
    /// By message and notifier.
    notifiers: Memory<Notified>,
}

/// IDs are kept as their keys.
#[derive(Debug)]
struct Message {
    time: Option<Duration>,
    src: Option<IpAddr>,
    dst: Option<SocketAddr>,
    content: u64,
    conversation: u64,
    sender: u64,
    /// None for a group's message.
    recipient: Option<u64>,
    request: Option<Request>,
    application: u64,
    extended_application: u64,
    /// Whether its copies differ, so that nothing says which one is answered.
    has_varied: bool,
}

#[derive(Debug, Default)]
struct Notified {
    last: Option<Disposition>,
    is_reported: bool,
}

impl ShortData {
    pub(crate) fn entries(&self) -> usize {
        self.messages.len()
            + self.conversation_of.len()
            + self.conversations.len()
            + self.notifiers.len()
    }

    pub(crate) fn check(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let Datagram::Mcdata { message, .. } = frame.facts.datagram else { return };
        match message {
            McdataMessage::SdsOffNetworkMessage(message) => {
                findings.extend(self.check_message(frame, message));
            }
            McdataMessage::SdsOffNetworkNotification(notification) => {
                self.check_notification(frame, notification, findings);
            }
            _ => {}
        }
    }

    fn check_message(
        &mut self,
        frame: &Frame<'_>,
        message: &SdsOffNetworkMessage<'_>,
    ) -> Option<Finding> {
        let keys = frame.keys;
        let key = message_key(frame, frame.sender());
        if let Some(first) = self.messages.get_mut(key) {
            let is_on_same_path = first.src == frame.sender() && first.dst == frame.origin.dst;
            if first.has_varied || !is_on_same_path || first.content == frame.content {
                return None;
            }
            first.has_varied = true;
            let text = "expected a message with the same ID to be the same, saw it changed".into();
            return Some(frame.finding(Rule::Repeats, "9.3.2.3", text));
        }

        let conversation = keys.of(message.conversation_id.0);
        let recipient = message.recipient.as_ref().filter(|_| message.group_id.is_none());
        let first = Message {
            time: frame.time,
            src: frame.sender(),
            dst: frame.origin.dst,
            content: frame.content,
            conversation,
            sender: keys.id(&message.sender),
            recipient: recipient.map(|id| keys.id(id)),
            request: message.disposition_request,
            application: keys.of(message.application_id),
            extended_application: keys.of(&message.extended_application_id),
            has_varied: false,
        };
        self.messages.insert(key, first);
        self.conversation_of.insert(keys.of(message.message_id.0), conversation);
        if message.in_reply_to.is_none() {
            self.conversations.insert(conversation, ());
        }

        let replied_to = self.conversation_of.get(keys.of(message.in_reply_to?.0))?;
        (*replied_to != conversation).then(|| {
            let text = format!(
                "expected a reply to keep the conversation ID of its message, saw {}",
                message.conversation_id
            );
            frame.finding(Rule::WrongCall, "9.3.2.2", text)
        })
    }

    fn check_notification(
        &mut self,
        frame: &Frame<'_>,
        notification: &SdsOffNetworkNotification<'_>,
        findings: &mut Vec<Finding>,
    ) {
        let key = message_key(frame, frame.receiver());
        let notifier = frame.keys.of((key, frame.keys.id(&notification.sender)));
        let mut found = Vec::new();
        let last = self.notifiers.get(notifier).and_then(|notified| notified.last);
        match self.messages.get(key) {
            Some(message) if message.has_varied => {}
            Some(message) => {
                message.check_echoes(frame, notification, &mut found);
                found.extend(message.check_order(frame, last, notification.disposition));
            }
            None if last == Some(notification.disposition) => {}
            None => found.extend(self.check_unknown(frame, notification)),
        }
        // Its copies would all have the same findings.
        let notified = self.notifiers.entry(notifier, Notified::default);
        if notified.last != Some(notification.disposition) || !notified.is_reported {
            notified.is_reported = !found.is_empty();
            findings.append(&mut found);
        }
        notified.last = Some(notification.disposition);
    }

    /// For a notification whose message did not come from the address that it goes to.
    fn check_unknown(
        &self,
        frame: &Frame<'_>,
        notification: &SdsOffNetworkNotification<'_>,
    ) -> Option<Finding> {
        let id = notification.message_id;
        // It may have gone to a broadcast address.
        if self.conversation_of.contains(frame.keys.of(id.0)) {
            return None;
        }
        if self.conversations.contains(frame.keys.of(notification.conversation_id.0)) {
            let text = format!("expected the ID of a message in this conversation, saw {id}");
            return Some(frame.finding(Rule::WrongCall, "12.3.2", text));
        }
        // A user may read a message at any time, also one from before the capture.
        let is_early =
            frame.is_at_capture_start() || frame.is_in_first(frame.settings.tfs3 + CROSSING);
        if notification.disposition == Disposition::Read || is_early {
            return None;
        }
        let text = format!("expected message {id} before its notification, saw none");
        Some(frame.finding(Rule::Unasked, "12.3.2", text))
    }
}

impl Message {
    fn check_echoes(
        &self,
        frame: &Frame<'_>,
        notification: &SdsOffNetworkNotification<'_>,
        findings: &mut Vec<Finding>,
    ) {
        let keys = frame.keys;
        let clause = match notification.disposition {
            Disposition::Read => "12.3.3",
            Disposition::DeliveredAndRead => "12.3.4",
            _ => "12.3.2",
        };
        let mut report = |text| findings.push(frame.finding(Rule::Echo, clause, text));

        if !self.request.is_some_and(|request| asks_for(request, notification.disposition)) {
            let disposition = match notification.disposition {
                Disposition::Delivered => "DELIVERED",
                Disposition::Read => "READ",
                Disposition::DeliveredAndRead => "DELIVERED AND READ",
                _ => "a report of failure",
            };
            let wanted = match self.request {
                Some(Request::Delivery) => "DELIVERED",
                Some(Request::Read) => "READ",
                _ => "no notification",
            };
            report(format!("expected {wanted}, as the message asked, saw {disposition}"));
        }
        let conversation = notification.conversation_id;
        if keys.of(conversation.0) != self.conversation {
            report(format!("expected the conversation ID of the message, saw {conversation}"));
        }
        let notifier = keys.id(&notification.sender);
        let is_a_recipient = match self.recipient {
            Some(recipient) => notifier == recipient,
            None => notifier != self.sender,
        };
        if !is_a_recipient {
            let seen = shown_id(&notification.sender);
            report(format!("expected a recipient of the message as the sender, saw {seen}"));
        }
        // Either may be left out (D8).
        let application = notification.application_id;
        let extended = &notification.extended_application_id;
        if (application.is_some() && keys.of(application) != self.application)
            || (extended.is_some() && keys.of(extended) != self.extended_application)
        {
            report("expected the application ID of the message or none, saw another".into());
        }
    }

    /// `last` is what the same user reported before.
    fn check_order(
        &self,
        frame: &Frame<'_>,
        last: Option<Disposition>,
        disposition: Disposition,
    ) -> Option<Finding> {
        let settings = frame.settings;
        let limit = settings.tfs1 * settings.cfs1 + settings.tfs3 + PATIENCE;
        match (last, disposition) {
            (None, Disposition::Delivered | Disposition::DeliveredAndRead) => {
                let age = frame.time_since(self.time).filter(|&age| age > limit)?;
                let text = format!(
                    "expected a report of delivery within {limit:.1?}, saw it after {age:.1?}"
                );
                Some(frame.finding(Rule::Late, "9.3.2.4", text))
            }
            (None, Disposition::Read)
                if self.request == Some(Request::DeliveryAndRead)
                    && !frame.is_at_capture_start() =>
            {
                let text = "expected DELIVERED before READ, saw none";
                Some(frame.finding(Rule::Unanswered, "9.3.2.6", text.into()))
            }
            (Some(Disposition::Delivered), Disposition::DeliveredAndRead) => {
                let text = "expected READ after DELIVERED, saw DELIVERED AND READ";
                Some(frame.finding(Rule::Unasked, "12.3.3", text.into()))
            }
            (Some(Disposition::DeliveredAndRead), Disposition::Delivered | Disposition::Read) => {
                let text = "expected no other report after DELIVERED AND READ, saw one";
                Some(frame.finding(Rule::Unasked, "12.3.4", text.into()))
            }
            _ => None,
        }
    }
}

fn asks_for(request: Request, disposition: Disposition) -> bool {
    match disposition {
        Disposition::Delivered => matches!(request, Request::Delivery | Request::DeliveryAndRead),
        Disposition::Read => matches!(request, Request::Read | Request::DeliveryAndRead),
        Disposition::DeliveredAndRead => request == Request::DeliveryAndRead,
        // Any request may get a report of failure.
        _ => true,
    }
}

fn message_key(frame: &Frame<'_>, author: Option<IpAddr>) -> u64 {
    frame.keys.of((frame.call, author))
}
