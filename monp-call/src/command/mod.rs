//! What a user can ask for, and why it may be refused.

pub(crate) mod refusal;
pub(crate) mod vetting;

use alloc::string::String;
#[cfg(feature = "mcdata")]
use alloc::vec::Vec;

#[cfg(feature = "mcdata")]
use monp_mcdata::{
    ApplicationId, ConversationId, ExtendedApplicationId, MessageId, Payload, UserId,
};
use monp_mcptt::{CallId, Reason, UserLocation};

use crate::call::{Call, Kind, Target};
use crate::service::Service;

/// The most octets of a location. With more, an alert could outgrow its datagram.
pub(crate) const LONGEST_LOCATION: usize = 32_000;

/// What the user wants: a verb, and then any options.
///
/// It is for MCPTT, unless the verb belongs to another service or [`service`](Self::service) says so.
/// An option that does not go with the verb or its target makes the client refuse it.
///
/// ```
/// use monp_call::{Command, Service, Target};
///
/// let command = Command::call(Target::user("sip:bob@example.org")).manual().service(Service::Mcvideo);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Command {
    pub(crate) verb: Verb,
    pub(crate) target: Target,
    pub(crate) service: Service,
    pub(crate) options: Options,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Call,
    Broadcast,
    Accept,
    Reject,
    Release,
    Upgrade,
    Downgrade,
    Alert,
    Locate,
    CancelAlert,
    Media,
    Floor(FloorVerb),
    Pull,
    Push,
    RemotePush(Target),
    Text(String),
    Reply(String),
    Status(u64),
    Read,
    #[cfg(feature = "mcdata")]
    Data(Vec<Payload<'static>>),
    #[cfg(feature = "mcdata")]
    ReadOne(MessageId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloorVerb {
    Talk,
    Over,
    Position,
}

impl Verb {
    pub(crate) const fn is_for_alerts(&self) -> bool {
        matches!(self, Self::Alert | Self::Locate | Self::CancelAlert)
    }

    pub(crate) const fn is_for_video(&self) -> bool {
        matches!(self, Self::Pull | Self::Push | Self::RemotePush(_))
    }

    pub(crate) const fn sends_a_message(&self) -> bool {
        match self {
            Self::Text(_) | Self::Reply(_) | Self::Status(_) => true,
            #[cfg(feature = "mcdata")]
            Self::Data(_) => true,
            _ => false,
        }
    }

    pub(crate) const fn is_for_short_data(&self) -> bool {
        match self {
            Self::Read => true,
            #[cfg(feature = "mcdata")]
            Self::ReadOne(_) => true,
            _ => self.sends_a_message(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) priority: Option<Kind>,
    pub(crate) is_manual: bool,
    pub(crate) wants_confirmation: bool,
    /// Without it, a command for a group is for its group call.
    pub(crate) broadcast: Option<WhichBroadcast>,
    pub(crate) location: Option<UserLocation<'static>>,
    pub(crate) reason: Option<Reason>,
    pub(crate) watcher: Option<Target>,
    pub(crate) source: Option<Target>,
    pub(crate) reports: Option<Reports>,
    #[cfg(feature = "mcdata")]
    pub(crate) labels: Labels,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WhichBroadcast {
    Newest,
    WithId(CallId),
}

/// What the application may say of a message beside its payloads.
#[cfg(feature = "mcdata")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels {
    pub(crate) conversation: Option<ConversationId>,
    pub(crate) in_reply_to: Option<MessageId>,
    pub(crate) application: Option<ApplicationId>,
    pub(crate) extended_application: Option<ExtendedApplicationId<'static>>,
}

/// What the sender of a message wants to be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reports {
    /// That it was delivered.
    Delivery,
    /// That it was read.
    Read,
    /// Both.
    Both,
}

macro_rules! verbs {
    ($($(#[$doc:meta])* $name:ident($target:ident) = $verb:ident, $service:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name($target: impl Into<Target>) -> Self {
            Self::new(Verb::$verb, $target, Service::$service)
        }
    )*};
}

impl Call {
    /// The command that answers this call.
    pub fn accept(&self) -> Command {
        Command::accept(&self.with).of(self)
    }

    /// The command that refuses this call.
    pub fn reject(&self) -> Command {
        Command::reject(&self.with).of(self)
    }

    /// The command that leaves this call.
    pub fn release(&self) -> Command {
        Command::release(&self.with).of(self)
    }

    /// The command that presses the button in this call.
    pub fn talk(&self) -> Command {
        Command::talk(&self.with).of(self)
    }

    /// The command that lets the button go.
    pub fn over(&self) -> Command {
        Command::over(&self.with).of(self)
    }
}

/// The verbs. A client refuses those of video without the feature `mcvideo`, and those of messages
/// without `mcdata`.
impl Command {
    verbs! {
        /// Starts or joins a group call, or calls a user.
        call(target) = Call, Mcptt;
        /// Starts a call in which only this user transmits.
        broadcast(group) = Broadcast, Mcptt;
        /// Answers a call. [`Call::accept`] makes this for the call of an event.
        accept(target) = Accept, Mcptt;
        /// Refuses a call.
        reject(target) = Reject, Mcptt;
        /// Leaves a call, or withdraws one that is not answered yet.
        release(target) = Release, Mcptt;
        /// Makes a call an emergency, or with [`imminent_peril`](Self::imminent_peril), that.
        upgrade(target) = Upgrade, Mcptt;
        /// Makes a call an ordinary one again.
        downgrade(target) = Downgrade, Mcptt;
        /// Tells a group, again and again, that this user is in an emergency.
        alert(group) = Alert, Mcptt;
        /// Gives the repeats of an alert a new [`location`](Self::location), or none.
        locate(group) = Locate, Mcptt;
        /// Ends this user's alert.
        cancel_alert(group) = CancelAlert, Mcptt;
        /// Says that RTP has come from this user, which confirms an answer.
        media(user) = Media, Mcptt;
        /// Asks for a user's video.
        pull(user) = Pull, Mcvideo;
        /// Sends video to a user.
        push(user) = Push, Mcvideo;
        /// Says that this user has seen every unread message of a group, or from a user.
        read(place) = Read, Mcdata;
    }

    /// Presses the button: asks for the floor, or takes one's turn. It needs
    /// [`Settings::floor_control`](crate::Settings::floor_control).
    pub fn talk(target: impl Into<Target>) -> Self {
        Self::new(Verb::Floor(FloorVerb::Talk), target, Service::Mcptt)
    }

    /// Lets the button go: gives up the floor, or the request for it.
    pub fn over(target: impl Into<Target>) -> Self {
        Self::new(Verb::Floor(FloorVerb::Over), target, Service::Mcptt)
    }

    /// Asks the talker for this user's place in the queue.
    pub fn position(target: impl Into<Target>) -> Self {
        Self::new(Verb::Floor(FloorVerb::Position), target, Service::Mcptt)
    }

    /// Asks a user's radio to push video to `recipient`.
    pub fn remote_push(user: impl Into<Target>, recipient: impl Into<Target>) -> Self {
        Self::new(Verb::RemotePush(recipient.into()), user, Service::Mcvideo)
    }

    /// Sends a text of 1 to 60,000 octets, in a new conversation.
    pub fn text(target: impl Into<Target>, text: impl Into<String>) -> Self {
        Self::new(Verb::Text(text.into()), target, Service::Mcdata)
    }

    /// Answers the newest message of a group, or from a user.
    pub fn reply(target: impl Into<Target>, text: impl Into<String>) -> Self {
        Self::new(Verb::Reply(text.into()), target, Service::Mcdata)
    }

    /// Shares one of [`Settings::statuses`](crate::Settings::statuses).
    pub fn status(group: impl Into<Target>, id: u64) -> Self {
        Self::new(Verb::Status(id), group, Service::Mcdata)
    }

    /// Sends any payloads, from 1 to 255 of them.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn data<'p>(
        target: impl Into<Target>,
        payloads: impl IntoIterator<Item = Payload<'p>>,
    ) -> Self {
        let payloads = payloads.into_iter().map(Payload::into_owned).collect();
        Self::new(Verb::Data(payloads), target, Service::Mcdata)
    }

    /// Says that this user has seen one message.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn read_one(sender: &UserId<'_>, id: MessageId) -> Self {
        Self::new(Verb::ReadOne(id), sender.clone(), Service::Mcdata)
    }

    fn new(verb: Verb, target: impl Into<Target>, service: Service) -> Self {
        Self { verb, target: target.into(), service, options: Options::default() }
    }
}

/// The options.
impl Command {
    /// Chooses the service.
    pub fn service(self, service: Service) -> Self {
        Self { service, ..self }
    }

    /// Makes a `call` an emergency.
    pub fn emergency(self) -> Self {
        self.with(|options| options.priority = Some(Kind::Emergency))
    }

    /// Makes a group's `call` or `upgrade` one of imminent peril.
    pub fn imminent_peril(self) -> Self {
        self.with(|options| options.priority = Some(Kind::ImminentPeril))
    }

    /// Lets the user that is called answer, and not their radio.
    pub fn manual(self) -> Self {
        self.with(|options| options.is_manual = true)
    }

    /// Asks those who join a new group call to say so.
    pub fn confirm(self) -> Self {
        self.with(|options| options.wants_confirmation = true)
    }

    /// Aims `accept`, `reject`, `release`, `talk`, `over` or `position` at the group's newest broadcast, and not at its group call.
    pub fn of_broadcast(self) -> Self {
        self.with(|options| options.broadcast = Some(WhichBroadcast::Newest))
    }

    /// Says where the user is, in an alert or a private call. MCPTT sends it only in an emergency.
    pub fn location<'l>(self, location: impl Into<UserLocation<'l>>) -> Self {
        self.with(|options| options.location = Some(location.into().into_owned()))
    }

    /// Tells the caller of a private call why the user does `reject` it, unless `hide_reason` is set.
    pub fn reason(self, reason: Reason) -> Self {
        self.with(|options| options.reason = Some(reason))
    }

    /// Has a third user told how a `push` went.
    pub fn notify(self, user: impl Into<Target>) -> Self {
        self.with(|options| options.watcher = Some(user.into()))
    }

    /// Has a `remote_push` pass on the video of this user or group, and not that of the camera.
    pub fn source(self, source: impl Into<Target>) -> Self {
        self.with(|options| options.source = Some(source.into()))
    }

    /// Asks for the fate of a message.
    pub fn reports(self, reports: Reports) -> Self {
        self.with(|options| options.reports = Some(reports))
    }

    /// Sends a message in this conversation, and not in a new one.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn conversation(self, id: ConversationId) -> Self {
        self.with(|options| options.labels.conversation = Some(id))
    }

    /// Names the message that this one answers.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn in_reply_to(self, id: MessageId) -> Self {
        self.with(|options| options.labels.in_reply_to = Some(id))
    }

    /// Addresses a message to an application, by its number.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn application(self, id: ApplicationId) -> Self {
        self.with(|options| options.labels.application = Some(id))
    }

    /// Addresses a message to an application, by its name or URI.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    pub fn extended_application(self, id: ExtendedApplicationId<'_>) -> Self {
        self.with(|options| options.labels.extended_application = Some(id.into_owned()))
    }

    fn of(self, call: &Call) -> Self {
        let broadcast = call.broadcast.map(WhichBroadcast::WithId);
        self.service(call.service).with(|options| options.broadcast = broadcast)
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }
}
