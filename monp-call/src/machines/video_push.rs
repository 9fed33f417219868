//! Video pull, push and remote push (TS 24.281 12.3 and 13.3). Their calls run on the private call
//! and broadcast machines, and these rows keep no state.

use monp_mcptt::{CallId, Encode, Octets, Reason, UserId};
use monp_mcvideo::{
    GroupRemoteVideoPushRequest, McvideoMessage, NotifyVideoPush, PrivateRemoteVideoPushRequest,
    PushResult, SourceType, VideoInformation, VideoPushTryingResponse,
};

use super::Machines;
use super::private_call::{Dial, Input, PrivateSession, Watcher};
use crate::call::{Kind, Target};
use crate::client::context::Context;
use crate::command::Options;
use crate::command::refusal::{Refusal, needs, require};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::output::{Output, Purpose};
use crate::trace::Machine::VideoPush;
use crate::trace::why;

/// A REMOTE VIDEO PUSH REQUEST, to a user or a group.
struct PushRequest<'d> {
    id: CallId,
    requester: UserId<'d>,
    /// The user whose radio is to send the video.
    originator: UserId<'d>,
    recipient: Target,
    video: Option<VideoInformation<'d>>,
}

impl Machines {
    pub(super) fn pull(
        &mut self,
        user: &UserId<'_>,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        self.private_call(user, Input::Dial(Dial::new(Kind::Pull, options)), cx)?;
        cx.note_row(VideoPush, "12.3.2.1.1", &user.clone().into());
        Ok(())
    }

    pub(super) fn push(
        &mut self,
        user: &UserId<'_>,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let is_another_user =
            |watcher: &Target| matches!(watcher, Target::User(id) if !cx.is_me(id));
        require(
            options.watcher.as_ref().is_none_or(is_another_user),
            Refusal::Invalid("only another user can be notified"),
        )?;
        self.private_call(user, Input::Dial(Dial::new(Kind::Push, options)), cx)?;
        cx.note_row(VideoPush, "13.3.2.1.1", &user.clone().into());
        Ok(())
    }

    /// Takes a message that only MCVideo has, and gives the sender that it names.
    pub(crate) fn receive_push<'d>(
        &mut self,
        message: McvideoMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        let request = match message {
            McvideoMessage::PrivateRemoteVideoPushRequest(heard) => PushRequest {
                id: heard.call_id,
                requester: heard.requester,
                originator: heard.originator,
                recipient: heard.recipient.into(),
                video: heard.video_information,
            },
            McvideoMessage::GroupRemoteVideoPushRequest(heard) => PushRequest {
                id: heard.call_id,
                requester: heard.requester,
                originator: heard.originator,
                recipient: heard.recipient.into(),
                video: heard.video_information,
            },
            McvideoMessage::VideoPushTryingResponse(heard) => {
                cx.tell(Event::PushTrying { id: heard.call_id });
                cx.note_row(VideoPush, "17.1.22", &cx.me().clone().into());
                return None;
            }
            McvideoMessage::NotifyVideoPush(heard) if cx.is_me(&heard.notification_recipient) => {
                tell_result(&heard, cx);
                return Some(heard.notifier);
            }
            McvideoMessage::NotifyVideoPush(heard) => {
                cx.discard(VideoPush, &heard.notifier, why::FOR_ANOTHER_USER);
                return None;
            }
            _ => {
                cx.discard_unrouted(why::NO_PROCEDURE);
                return None;
            }
        };
        if !cx.is_me(&request.originator) {
            cx.discard(VideoPush, &request.requester, why::FOR_ANOTHER_USER);
        } else if cx.is_me(&request.requester) {
            cx.discard(VideoPush, &request.requester, why::FROM_THIS_USER);
        } else {
            self.take_request(&request, cx);
        }
        Some(request.requester)
    }

    fn take_request(&mut self, request: &PushRequest<'_>, cx: &mut Context) {
        let id = request.id;
        let recipient = &request.recipient;
        let requester = Target::from(request.requester.clone());
        if let Some(reason) = self.reason_to_refuse(recipient, cx) {
            notify(&requester, id, recipient, Err(reason), cx);
            cx.note_row(VideoPush, "V9", &requester);
            return;
        }
        let trying = VideoPushTryingResponse { call_id: id };
        cx.send_octets(requester.clone(), Purpose::Call(Kind::Push), trying.to_datagram());
        let before_the_call = cx.outputs.len();
        let mut call = cx.call(recipient);
        // With no reason to refuse, neither machine refuses.
        let row = match recipient {
            Target::User(user) => {
                let watcher = Watcher { user: requester.clone(), request_id: Some(id) };
                // No one asked for an automatic answer (V11).
                let dial = Dial {
                    kind: Kind::Push,
                    is_manual: true,
                    location: None,
                    watcher: Some(watcher),
                };
                let _ = self.private_call(user, Input::Dial(dial), cx);
                "13.3.2.2.2"
            }
            Target::Group(group) => {
                call.broadcast = self.start_broadcast(group, cx).ok();
                let result = if call.broadcast.is_some() { Ok(()) } else { Err(Reason::Busy) };
                notify(&requester, id, recipient, result, cx);
                "13.3.2.3.2"
            }
        };
        // The application must know the source before it starts the video.
        let pushing = Event::Pushing {
            call,
            requester: request.requester.clone().into_owned(),
            source: request.video.as_ref().map(source_of),
        };
        cx.outputs.insert(before_the_call, Output::Event(pushing));
        cx.note_row(VideoPush, row, &requester);
    }

    /// Why this radio cannot obey. It turns on a camera, so the user must have opted in (V9).
    fn reason_to_refuse(&self, recipient: &Target, cx: &Context) -> Option<Reason> {
        if !cx.settings.obey_remote_push {
            return Some(Reason::Reject);
        }
        let is_possible = match recipient {
            Target::Group(group) => cx.own_group(group).is_some(),
            Target::User(user) => {
                !cx.is_me(user) && cx.settings.may_private_call && cx.settings.may_manual
            }
        };
        if !is_possible {
            return Some(Reason::Failed);
        }
        let is_busy = match recipient {
            Target::Group(group) => self.is_broadcasting(group),
            Target::User(user) => !self.has_room_to_call(user, cx),
        };
        is_busy.then_some(Reason::Busy)
    }

    fn has_room_to_call(&self, user: &UserId<'_>, cx: &Context) -> bool {
        let room = self.private_room(cx);
        match self.private_calls.iter().find(|call| is_same_id(&call.session.peer, user)) {
            Some(machine) => room.for_call && !machine.takes_room(),
            None => room.for_call && room.for_peer,
        }
    }
}

fn source_of(video: &VideoInformation<'_>) -> Target {
    match video.source_type {
        SourceType::GroupId => Target::group(&video.source_id),
        _ => Target::user(&video.source_id),
    }
}

fn video_of(source: &Target) -> VideoInformation<'_> {
    let source_type = if source.is_group() { SourceType::GroupId } else { SourceType::UserId };
    VideoInformation { source_type, source_id: Octets::from(source.id()) }
}

fn tell_result(heard: &NotifyVideoPush<'_>, cx: &mut Context) {
    let user = heard.recipient_user.clone().map(Target::from);
    let group = heard.recipient_group.clone().map(Target::from);
    let result = if heard.result == PushResult::Success { Ok(()) } else { Err(heard.reason) };
    cx.tell(Event::PushResult {
        id: heard.call_id,
        user: heard.notifier.clone().into_owned(),
        recipient: user.or(group),
        result,
    });
    cx.note_row(VideoPush, "13.3.2.2.7", &heard.notifier.clone().into());
}

pub(super) fn request_push(
    user: &UserId<'static>,
    recipient: Target,
    source: Option<Target>,
    cx: &mut Context,
) -> Result<(), Refusal> {
    needs!(cx.may_remote_push);
    require(
        !recipient.is_same(&Target::User(user.clone())),
        Refusal::Invalid("a user cannot push video to themselves"),
    )?;
    let call_id = cx.new_call_id();
    macro_rules! datagram {
        ($message:ident, $recipient:ident) => {
            $message {
                call_id,
                requester: cx.me().clone(),
                originator: user.clone(),
                recipient: $recipient.clone(),
                video_information: source.as_ref().map(video_of),
            }
            .to_datagram()
        };
    }
    let octets = match &recipient {
        Target::User(id) => datagram!(PrivateRemoteVideoPushRequest, id),
        Target::Group(id) => datagram!(GroupRemoteVideoPushRequest, id),
    };
    let row = if recipient.is_group() { "13.3.2.3.1" } else { "13.3.2.2.1" };
    // A group's request goes to the originator too (V10).
    cx.send_octets(user.clone().into(), Purpose::Call(Kind::Push), octets);
    cx.tell(Event::PushRequested { id: call_id, user: user.clone(), recipient });
    cx.note_row(VideoPush, row, &user.clone().into());
    Ok(())
}

impl PrivateSession {
    /// Tells the watcher how a push left P2: accepted, rejected with a reason, or otherwise (V8).
    pub(super) fn notify(
        &self,
        watcher: Watcher,
        outcome: Result<(), Option<Reason>>,
        cx: &mut Context,
    ) {
        let row = match outcome {
            Ok(()) => "13.3.2.2.6 a",
            Err(Some(_)) => "13.3.2.2.6 b",
            Err(None) => "13.3.2.2.6 c",
        };
        let result = outcome.map_err(|rejection| rejection.unwrap_or(Reason::Failed));
        let call_id = watcher.request_id.unwrap_or(self.id);
        notify(&watcher.user, call_id, &self.name.with, result, cx);
        cx.note_row(VideoPush, row, &watcher.user);
    }
}

fn notify(
    watcher: &Target,
    call_id: CallId,
    recipient: &Target,
    result: Result<(), Reason>,
    cx: &mut Context,
) {
    let mut message = NotifyVideoPush {
        call_id,
        result: if result.is_ok() { PushResult::Success } else { PushResult::Failure },
        notifier: cx.me().clone(),
        notification_recipient: watcher.id().into(),
        recipient_user: None,
        recipient_group: None,
        reason: result.err().map(|reason| cx.disclosed_reason(reason)),
    };
    match recipient.clone() {
        Target::User(user) => message.recipient_user = Some(user),
        Target::Group(group) => message.recipient_group = Some(group),
    }
    cx.send_octets(watcher.clone(), Purpose::Call(Kind::Push), message.to_datagram());
}
