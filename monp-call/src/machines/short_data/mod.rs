//! Short data, its dispositions and enhanced status (TS 24.282 9.3, 12.3 and 14.3). The standard gives
//! them no states, and each message has its own timers and counters (D1).

mod bounded_set;
mod inbox;
mod outbox;

use monp_mcdata::{
    GroupId, McdataMessage, SdsOffNetworkMessage, SdsOffNetworkNotification, UserId,
};

use crate::client::context::Context;
use crate::command::refusal::Refusal;
use crate::command::{Command, Verb};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, why};
use inbox::Inbox;
use outbox::Outbox;

#[derive(Default)]
pub(crate) struct ShortData {
    inbox: Inbox,
    outbox: Outbox,
}

impl ShortData {
    pub(crate) fn command(&mut self, command: Command, cx: &mut Context) -> Result<(), Refusal> {
        match command.verb {
            Verb::Read => self.inbox.read(|message| message.place.is_same(&command.target), cx),
            Verb::ReadOne(id) => {
                let sender = command.target.id();
                self.inbox
                    .read(|message| message.id == id && is_same_id(&message.sender, sender), cx)
            }
            Verb::Text(_) | Verb::Reply(_) | Verb::Status(_) | Verb::Data(_) => {
                self.outbox.send(command, &self.inbox, cx)
            }
            _ => Err(Refusal::NotInService(cx.service)),
        }
    }

    /// Takes a message that is no alert, and gives the sender that it names.
    pub(crate) fn receive<'d>(
        &mut self,
        message: McdataMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        match message {
            McdataMessage::SdsOffNetworkMessage(message) if !cx.is_me(&message.sender) => {
                self.inbox.receive(&message, cx);
                Some(message.sender)
            }
            McdataMessage::SdsOffNetworkNotification(notification)
                if !cx.is_me(&notification.sender) =>
            {
                self.outbox.notified(&notification, cx);
                Some(notification.sender)
            }
            McdataMessage::Secured(message) => {
                cx.tell(Event::Secured { message: message.into_owned() });
                None
            }
            McdataMessage::SdsOffNetworkMessage(SdsOffNetworkMessage { sender, .. })
            | McdataMessage::SdsOffNetworkNotification(SdsOffNetworkNotification {
                sender, ..
            }) => {
                cx.discard(Machine::ShortData, &sender, why::FROM_THIS_USER);
                None
            }
            _ => {
                cx.discard_unrouted(why::NO_PROCEDURE);
                None
            }
        }
    }

    pub(crate) fn leave_group(&mut self, group: &GroupId<'_>, cx: &mut Context) {
        self.outbox.stop_repeats(&group.clone().into(), cx);
    }

    pub(crate) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) {
        match timer {
            Timer::Tfs1 => self.outbox.repeat(owner, cx),
            Timer::Tfs2 | Timer::Tfs3 => self.inbox.expire(owner, timer, cx),
            _ => {}
        }
    }
}
