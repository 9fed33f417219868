//! The first word of each command, and what help says of it.

use monp_call::Service;

/// A command, as help shows it.
#[derive(Clone, Copy, Debug)]
pub struct Verb {
    /// Its first word.
    pub word: &'static str,
    /// What may follow that, beside `--service`.
    pub usage: &'static str,
    /// What it does.
    pub effect: &'static str,
}

macro_rules! verbs {
    ($($kind:ident = $word:literal, $usage:literal, $effect:literal;)*) => {
        /// Every command.
        pub const VERBS: &[Verb] = &[$(Verb { word: $word, usage: $usage, effect: $effect },)*];

        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(super) enum VerbKind { $($kind,)* }

        impl VerbKind {
            pub(super) fn named(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$kind),)*
                    _ => None,
                }
            }

            pub(super) fn usage(self) -> &'static str {
                match self { $(Self::$kind => $usage,)* }
            }
        }
    };
}

verbs! {
    Call = "call", "TARGET [--emergency | --imminent-peril] [--manual] [--confirm]", "call a user or a group, or join";
    Broadcast = "broadcast", "GROUP", "start a broadcast call";
    Accept = "accept", "TARGET [--broadcast]", "answer a call";
    Reject = "reject", "TARGET [--broadcast] [--reason NAME]", "refuse a call";
    Release = "release", "TARGET [--broadcast]", "leave a call, or withdraw it";
    Talk = "talk", "TARGET [--broadcast]", "press the button: ask for the floor";
    Over = "over", "TARGET [--broadcast]", "let the button go";
    Position = "position", "TARGET [--broadcast]", "ask for one's place in the queue";
    Upgrade = "upgrade", "TARGET --emergency | --imminent-peril", "raise a call's type";
    Downgrade = "downgrade", "TARGET", "make a call an ordinary one again";
    Alert = "alert", "GROUP [--location TEXT]", "raise an emergency alert";
    Locate = "locate", "GROUP [--location TEXT]", "change an alert's location";
    CancelAlert = "cancel-alert", "GROUP", "end an alert";
    Media = "media", "USER", "say that RTP has come from a user";
    Pull = "pull", "USER [--manual]", "ask for a user's video";
    Push = "push", "USER [--manual] [--notify USER]", "send video to a user";
    RemotePush = "remote-push", "USER TARGET [--source TARGET]", "ask a user to push video";
    Text = "text", "TARGET WORDS.. [--notify delivery|read|both]", "send a text";
    Reply = "reply", "TARGET WORDS.. [--notify delivery|read|both]", "answer the newest message";
    Status = "status", "GROUP ID [--notify delivery|read|both]", "share a status";
    Read = "read", "TARGET", "mark the messages there as read";
}

impl VerbKind {
    /// The service of a command that names none.
    pub(super) fn default_service(self) -> Service {
        match self {
            Self::Pull | Self::Push | Self::RemotePush => Service::Mcvideo,
            Self::Text | Self::Reply | Self::Status | Self::Read => Service::Mcdata,
            _ => Service::Mcptt,
        }
    }
}
