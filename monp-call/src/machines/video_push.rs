//! Video pull, push and remote push (TS 24.281 12.3 and 13.3). Their calls run on the private call
//! and broadcast machines, and these rows keep no state.

use monp_mcptt::{CallId, Encode, Octets, Reason, UserId};
use monp_mcvideo::{
    GroupRemoteVideoPushRequest, McvideoMessage, NotifyVideoPush, PrivateRemoteVideoPushRequest,
    PushResult, SourceType, VideoInformation, VideoPushTryingResponse,
};

use super::Machines;
use super::private_call::{Dial, Input, PrivateSession};
use crate::call::{Call, Kind};
use crate::command::{Options, Verb};
use crate::context::{Context, Row};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::output::Machine::VideoPush;
use crate::output::{Output, Purpose};
use crate::refusal::{Refusal, needs, require};
use crate::target::Target;

impl Machines {
    pub(super) fn push_command(
        &mut self,
        user: &UserId<'static>,
        verb: Verb,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let row = match verb {
            Verb::Pull => {
                self.private_call(user, Input::Dial(Dial::new(Kind::Pull, options)), cx)?;
                "12.3.2.1.1"
            }
            Verb::RemotePush(recipient) => request(user, recipient, options.source, cx)?,
            _ => {
                let is_another_user =
                    |watcher: &Target| matches!(watcher, Target::User(id) if !cx.is_me(id));
                require(
                    options.watcher.as_ref().is_none_or(is_another_user),
                    Refusal::Invalid("only another user can be notified"),
                )?;
                self.private_call(user, Input::Dial(Dial::new(Kind::Push, options)), cx)?;
                "13.3.2.1.1"
            }
        };
        cx.note_row(VideoPush, row, &user.clone().into());
        Ok(())
    }

    /// Takes a message that only MCVideo has, and gives the sender that it names.
    pub(crate) fn receive_push<'d>(
        &mut self,
        message: McvideoMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        let (id, requester, originator, recipient, video) = match message {
            McvideoMessage::PrivateRemoteVideoPushRequest(heard) => (
                heard.call_id,
                heard.requester,
                heard.originator,
                heard.recipient.into(),
                heard.video_information,
            ),
            McvideoMessage::GroupRemoteVideoPushRequest(heard) => (
                heard.call_id,
                heard.requester,
                heard.originator,
                heard.recipient.into(),
                heard.video_information,
            ),
            McvideoMessage::VideoPushTryingResponse(heard) => {
                cx.tell(Event::PushTrying { id: heard.call_id });
                cx.note_row(VideoPush, "17.1.22", &cx.me().clone().into());
                return None;
            }
            McvideoMessage::NotifyVideoPush(heard) if cx.is_me(&heard.notification_recipient) => {
                let recipient = heard
                    .recipient_user
                    .map(Target::from)
                    .or(heard.recipient_group.map(Target::from));
                let result =
                    if heard.result == PushResult::Success { Ok(()) } else { Err(heard.reason) };
                cx.tell(Event::PushResult {
                    id: heard.call_id,
                    user: heard.notifier.clone().into_owned(),
                    recipient,
                    result,
                });
                cx.note_row(VideoPush, "13.3.2.2.7", &heard.notifier.clone().into());
                return Some(heard.notifier);
            }
            _ => return None,
        };
        if cx.is_me(&originator) && !cx.is_me(&requester) {
            let source = video.map(|video| match video.source_type {
                SourceType::GroupId => Target::group(video.source_id),
                _ => Target::user(video.source_id),
            });
            self.requested(id, requester.clone().into_owned(), &recipient, source, cx);
        }
        Some(requester)
    }

    fn requested(
        &mut self,
        id: CallId,
        requester: UserId<'static>,
        recipient: &Target,
        source: Option<Target>,
        cx: &mut Context,
    ) {
        let asker = Target::from(requester.clone());
        if let Some(obstacle) = self.obstacle(recipient, cx) {
            notify(&asker, id, recipient, Err(obstacle), cx);
            return cx.note_row(VideoPush, "V9", &asker);
        }
        cx.send_octets(
            asker.clone(),
            Purpose::Call(Kind::Push),
            VideoPushTryingResponse { call_id: id }.to_datagram(),
        );
        let place = cx.outputs.len();
        // No obstacle means that neither machine refuses.
        let (row, broadcast) = match recipient {
            Target::User(user) => {
                // No one asked for an automatic answer (V11).
                let dial = Dial {
                    kind: Kind::Push,
                    is_manual: true,
                    location: None,
                    watcher: Some((asker.clone(), Some(id))),
                };
                let _ = self.private_call(user, Input::Dial(dial), cx);
                ("13.3.2.2.2", None)
            }
            Target::Group(group) => {
                let broadcast = self.start_broadcast(group, cx).ok();
                notify(&asker, id, recipient, broadcast.map(drop).ok_or(Reason::Busy), cx);
                ("13.3.2.3.2", broadcast)
            }
        };
        // The application must know the source before it starts the video.
        let pushing =
            Event::Pushing { call: Call { broadcast, ..cx.call(recipient) }, requester, source };
        cx.outputs.insert(place, Output::Event(pushing));
        cx.note_row(VideoPush, row, &asker);
    }

    /// Why this radio cannot obey. It turns on a camera, so the user must have opted in (V9).
    fn obstacle(&self, recipient: &Target, cx: &Context) -> Option<Reason> {
        let (cannot, is_busy) = match recipient {
            Target::Group(group) => (cx.own_group(group).is_none(), self.is_broadcasting(group)),
            Target::User(user) => {
                let room = self.private_room(cx);
                let machine =
                    self.private_calls.iter().find(|call| is_same_id(&call.session.peer, user));
                let cannot =
                    cx.is_me(user) || !cx.settings.may_private_call || !cx.settings.may_manual;
                (
                    cannot,
                    !room.for_call
                        || machine.map_or(!room.for_peer, |machine| machine.takes_room()),
                )
            }
        };
        let obstacles = [
            (!cx.settings.obey_remote_push, Reason::Reject),
            (cannot, Reason::Failed),
            (is_busy, Reason::Busy),
        ];
        obstacles.into_iter().find_map(|(holds, reason)| holds.then_some(reason))
    }
}

fn request(
    user: &UserId<'static>,
    recipient: Target,
    source: Option<Target>,
    cx: &mut Context,
) -> Result<Row, Refusal> {
    needs!(cx.may_remote_push);
    require(
        !recipient.is_same(&Target::User(user.clone())),
        Refusal::Invalid("a user cannot push video to themselves"),
    )?;
    let video_information = source.as_ref().map(|source| VideoInformation {
        source_type: if matches!(source, Target::Group(_)) {
            SourceType::GroupId
        } else {
            SourceType::UserId
        },
        source_id: Octets::from(source.id()),
    });
    let call_id = cx.new_call_id();
    let requester = cx.me().clone();
    let originator = user.clone();
    // A group's request goes to the originator too (V10).
    let (row, octets) = match recipient.clone() {
        Target::User(recipient) => (
            "13.3.2.2.1",
            PrivateRemoteVideoPushRequest {
                call_id,
                requester,
                originator,
                recipient,
                video_information,
            }
            .to_datagram(),
        ),
        Target::Group(recipient) => (
            "13.3.2.3.1",
            GroupRemoteVideoPushRequest {
                call_id,
                requester,
                originator,
                recipient,
                video_information,
            }
            .to_datagram(),
        ),
    };
    cx.send_octets(user.clone().into(), Purpose::Call(Kind::Push), octets);
    cx.tell(Event::PushRequested { id: call_id, user: user.clone(), recipient });
    Ok(row)
}

impl PrivateSession {
    /// Tells the watcher how a push left P2: accepted, rejected with a reason, or otherwise (V8).
    pub(super) fn notify(
        &self,
        (watcher, id): (Target, Option<CallId>),
        outcome: Result<(), Option<Reason>>,
        cx: &mut Context,
    ) {
        let (row, result) = match outcome {
            Ok(()) => ("13.3.2.2.6 a", Ok(())),
            Err(Some(reason)) => ("13.3.2.2.6 b", Err(reason)),
            Err(None) => ("13.3.2.2.6 c", Err(Reason::Failed)),
        };
        notify(&watcher, id.unwrap_or(self.id), &self.name.with, result, cx);
        cx.note_row(VideoPush, row, &watcher);
    }
}

fn notify(
    watcher: &Target,
    call_id: CallId,
    recipient: &Target,
    result: Result<(), Reason>,
    cx: &mut Context,
) {
    let (recipient_user, recipient_group) = match recipient.clone() {
        Target::User(user) => (Some(user), None),
        Target::Group(group) => (None, Some(group)),
    };
    let message = NotifyVideoPush {
        call_id,
        result: if result.is_ok() { PushResult::Success } else { PushResult::Failure },
        notifier: cx.me().clone(),
        notification_recipient: watcher.id().into(),
        recipient_user,
        recipient_group,
        reason: result.err().map(|reason| cx.disclosed_reason(reason)),
    };
    cx.send_octets(watcher.clone(), Purpose::Call(Kind::Push), message.to_datagram());
}
