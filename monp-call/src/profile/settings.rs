//! The timers, counters and permissions of a user, and those that a group sets for itself.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::time::Duration;

use monp_mcptt::Reason;

use crate::media::Codec;
use crate::profile::ProfileError;

/// The standard's random X goes from 0 to 1, which is this many millionths.
pub(crate) const MOST_JITTER: u32 = 1_000_000;

/// A timer, counter or permission of [`Settings`], found by its name.
#[derive(Debug)]
#[non_exhaustive]
pub enum Setting<'s> {
    /// A timer.
    Duration(&'s mut Duration),
    /// A counter or a bound.
    Number(&'s mut u32),
    /// A permission or an option.
    Flag(&'s mut bool),
}

macro_rules! settings {
    (
        timers { $($(#[$timer_doc:meta])* $timer:ident = $milliseconds:literal, up to $longest:literal;)* }
        numbers { $($(#[$number_doc:meta])* $number:ident = $count:literal, $least:literal to $most:expr;)* }
        flags { $($(#[$flag_doc:meta])* $flag:ident = $is_on:literal;)* }
    ) => {
        /// A user's timers, counters, permissions and bounds, for all services. Start from `default()`.
        ///
        /// Timers and counters have the standard's names and defaults (TS 24.379 B.3 and C.2, TS 24.282
        /// F.3 and G.3, TS 24.380 11). A timer is at least 1 ms. Each service counts its own towards every bound.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Settings {
            $($(#[$timer_doc])* pub $timer: Duration,)*
            $($(#[$number_doc])* pub $number: u32,)*
            $($(#[$flag_doc])* pub $flag: bool,)*
            /// The user's organization, for alerts. At first, `unknown`.
            pub organization: String,
            /// What the default SDP offers for sound. An answer takes whatever was offered.
            pub codec: Codec,
            /// Refuses every private offer with this reason, as an application could.
            pub refuse_offers: Option<Reason>,
            /// The words of each enhanced status. One that is not here is hidden.
            pub statuses: BTreeMap<u64, String>,
            /// Stands for every random X of the standard, in millionths, so that a run can be repeated.
            pub jitter: Option<u32>,
            /// The first call ID, after which they count up. It fixes UUIDs too, so users who share a value
            /// make the same UUIDs. It is for tests.
            pub call_id: Option<u16>,
            /// The SSRC of every floor, in place of a random one. No two users may share a value. It is for tests.
            pub ssrc: Option<u32>,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self {
                    $($timer: Duration::from_millis($milliseconds),)*
                    $($number: $count,)*
                    $($flag: $is_on,)*
                    organization: "unknown".into(),
                    codec: Codec::default(),
                    refuse_offers: None,
                    statuses: BTreeMap::new(),
                    jitter: None,
                    call_id: None,
                    ssrc: None,
                }
            }
        }

        impl Settings {
            /// The names that [`by_name`](Self::by_name) knows.
            pub const NAMES: &'static [&'static str] =
                &[$(stringify!($timer),)* $(stringify!($number),)* $(stringify!($flag),)*];

            /// A timer, counter, bound or permission, for a program that reads them from a file.
            pub fn by_name(&mut self, name: &str) -> Option<Setting<'_>> {
                match name {
                    $(stringify!($timer) => Some(Setting::Duration(&mut self.$timer)),)*
                    $(stringify!($number) => Some(Setting::Number(&mut self.$number)),)*
                    $(stringify!($flag) => Some(Setting::Flag(&mut self.$flag)),)*
                    _ => None,
                }
            }

            fn check_ranges(&self) -> Result<(), ProfileError> {
                $(check_timer(stringify!($timer), self.$timer, $longest)?;)*
                $(check_number(stringify!($number), self.$number, $least, $most)?;)*
                Ok(())
            }
        }
    };
}

settings! {
    timers {
        /// How long to probe for a group's call before starting one.
        tfg1 = 150, up to 65_535;
        /// Between probes.
        tfg3 = 40, up to 65_535;
        /// How long a group call waits for the user.
        tfg4 = 30_000, up to 60_000;
        /// How long a group call that was left is ignored after it was last heard.
        tfg5 = 30_000, up to 255_000;
        /// Between repeats of EMERGENCY END.
        tfg11 = 1000, up to 65_535;
        /// Between repeats of IMMINENT PERIL END.
        tfg12 = 1000, up to 65_535;
        /// Between the announcements of a group call that this user starts (TFG2). The standard allows only 10 s.
        refresh_interval = 10_000, up to 65_535;
        /// The longest group call (TFG6).
        max_duration = 3_600_000, up to 65_535_000;
        /// How long a group call stays an emergency (TFG13).
        emergency_timeout = 180_000, up to 65_535_000;
        /// How long a group call stays one of imminent peril (TFG14).
        imminent_peril_timeout = 180_000, up to 65_535_000;
        /// Between repeats of SETUP REQUEST.
        tfp1 = 40, up to 65_535;
        /// How long a private call rings here.
        tfp2 = 30_000, up to 60_000;
        /// Between repeats of RELEASE.
        tfp3 = 40, up to 65_535;
        /// Between repeats of ACCEPT.
        tfp4 = 40, up to 65_535;
        /// The longest private call.
        tfp5 = 3_600_000, up to 65_535_000;
        /// Between repeats of EMERGENCY CANCEL.
        tfp6 = 40, up to 65_535;
        /// How long the ID of a private call that has ended is ignored.
        tfp7 = 1000, up to 255_000;
        /// How long a private call stays an emergency.
        tfp8 = 180_000, up to 65_535_000;
        /// How long the caller waits for a manual answer.
        tfp9 = 30_000, up to 60_000;
        /// The longest broadcast, and how long one may go unheard.
        tfb1 = 300_000, up to 600_000;
        /// Between repeats of BROADCAST.
        tfb2 = 3000, up to 10_000;
        /// How long a broadcast waits for the user.
        tfb3 = 30_000, up to 60_000;
        /// How long another user's alert may go unheard.
        tfe1 = 30_000, up to 60_000;
        /// Between repeats of ALERT.
        tfe2 = 5000, up to 10_000;
        /// Between repeats of a message.
        tfs1 = 40, up to 65_535;
        /// Between repeats of a notification.
        tfs2 = 40, up to 65_535;
        /// How long a report of delivery waits for the message to be read.
        tfs3 = 120, up to 65_535;
        /// Between Floor Requests.
        t201 = 40, up to 65_535;
        /// How long a talker may be unheard before the floor counts as idle.
        t203 = 4000, up to 6000;
        /// Between Floor Queue Position Requests.
        t204 = 80, up to 65_535;
        /// Between Floor Granteds.
        t205 = 80, up to 65_535;
        /// How long the user talks before they are warned.
        t206 = 27_000, up to 65_535_000;
        /// How long they may talk after that.
        t207 = 3000, up to 65_535_000;
        /// How long a floor is idle before it is inactive.
        t230 = 600_000, up to 65_535_000;
        /// How long a queued user has to take their turn.
        t233 = 3000, up to 5000;
    }
    numbers {
        /// The copies of EMERGENCY END.
        cfg11 = 5, 1 to 255;
        /// The copies of IMMINENT PERIL END.
        cfg12 = 5, 1 to 255;
        /// The copies of SETUP REQUEST.
        cfp1 = 3, 1 to 255;
        /// The copies of RELEASE.
        cfp3 = 3, 1 to 255;
        /// The copies of ACCEPT.
        cfp4 = 3, 1 to 255;
        /// The copies of EMERGENCY CANCEL.
        cfp6 = 3, 1 to 255;
        /// The copies of a message.
        cfs1 = 5, 1 to 255;
        /// The copies of a notification.
        cfs2 = 5, 1 to 255;
        /// The copies of Floor Request.
        c201 = 3, 1 to 255;
        /// The copies of Floor Queue Position Request.
        c204 = 3, 1 to 255;
        /// The copies of Floor Granted.
        c205 = 4, 1 to 255;
        /// The priority of this user's floor requests.
        floor_priority = 0, 0 to 255;
        /// Any higher floor priority counts as this one.
        max_floor_priority = 255, 0 to 255;
        /// The users who may wait for a floor.
        max_queue = 8, 0 to 200;
        /// The group calls at one time.
        max_group_calls = 8, 0 to 255;
        /// The private calls at one time.
        max_private_calls = 8, 0 to 255;
        /// The broadcasts that are kept track of.
        max_broadcasts = 16, 0 to u32::MAX;
        /// The users whose private calls are kept track of.
        max_private_peers = 64, 0 to u32::MAX;
        /// The users in an emergency that are listed, in each group.
        max_alerts = 64, 0 to u32::MAX;
        /// The received messages, sent messages and fates that are remembered, of each.
        max_messages = 256, 1 to u32::MAX;
    }
    flags {
        /// Whether group calls and broadcasts wait for the user to accept them.
        ask_user = false;
        /// Whether the user may start an emergency group call.
        may_emergency_call = true;
        /// Whether the user may start an imminent peril group call.
        may_imminent_peril_call = true;
        /// Whether the user may make a group call an emergency.
        may_upgrade_emergency = true;
        /// Whether the user may make a group call one of imminent peril.
        may_upgrade_imminent_peril = true;
        /// Whether the user may end another's emergency in a group call.
        may_cancel_emergency = true;
        /// Whether the user may end another's imminent peril.
        may_cancel_imminent_peril = true;
        /// Whether the user may raise an alert.
        may_alert = true;
        /// Whether the user may cancel their alert.
        may_cancel_alert = true;
        /// Whether a group allows emergency calls, unless its own settings say.
        group_allows_emergency = true;
        /// Whether it allows imminent peril calls.
        group_allows_imminent_peril = true;
        /// Whether it allows alerts.
        group_allows_alert = true;
        /// Whether it allows short data.
        group_allows_sds = true;
        /// Whether it allows enhanced status.
        group_allows_status = true;
        /// Whether the user may make private calls.
        may_private_call = true;
        /// Whether those may be answered by the other radio.
        may_automatic = true;
        /// Whether those may be answered by the other user.
        may_manual = true;
        /// Whether those may be emergencies.
        may_private_emergency = true;
        /// Whether the user may end the other side's emergency in a private call.
        may_cancel_private_emergency = true;
        /// Whether every rejection gives the reason `failed`.
        hide_reason = false;
        /// Whether the user may ask for a remote push.
        may_remote_push = true;
        /// Whether a remote push may turn on the camera. Nothing proves who asks for one.
        obey_remote_push = false;
        /// Whether each MCPTT call that is established from now on has a [`Floor`](crate::Floor).
        floor_control = false;
        /// Whether requests for the floor of a group call wait in a queue, unless the group's own settings say.
        queueing = false;
    }
}

impl Settings {
    /// Says whether every value is in its range.
    ///
    /// # Errors
    /// The first that is not.
    pub fn check(&self) -> Result<(), ProfileError> {
        let is_name = (1..=1024).contains(&self.organization.len());
        ProfileError::unless(is_name, "organization", "of 1 to 1,024 octets")?;
        let is_fraction = self.jitter.is_none_or(|jitter| jitter <= MOST_JITTER);
        ProfileError::unless(is_fraction, "jitter", "at most a million millionths")?;
        self.check_ranges()
    }

    /// All but `queueing`, which depends on the call.
    pub(crate) fn of_a_floor(&self) -> monp_floor::Settings {
        let priority = |number| u8::try_from(number).unwrap_or(u8::MAX);
        let mut floor = monp_floor::Settings::default();
        floor.t201 = self.t201;
        floor.t203 = self.t203;
        floor.t204 = self.t204;
        floor.t205 = self.t205;
        floor.t206 = self.t206;
        floor.t207 = self.t207;
        floor.t230 = self.t230;
        floor.t233 = self.t233;
        floor.c201 = self.c201;
        floor.c204 = self.c204;
        floor.c205 = self.c205;
        floor.max_queue = self.max_queue;
        floor.floor_priority = priority(self.floor_priority);
        floor.max_floor_priority = priority(self.max_floor_priority);
        floor
    }
}

fn check_timer(key: &'static str, value: Duration, longest: u64) -> Result<(), ProfileError> {
    let longest = Duration::from_millis(longest);
    if (Duration::from_millis(1)..=longest).contains(&value) {
        return Ok(());
    }
    Err(ProfileError { key, allowed: format!("from 1ms to {longest:?}") })
}

fn check_number(key: &'static str, value: u32, least: u32, most: u32) -> Result<(), ProfileError> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(ProfileError { key, allowed: format!("from {least} to {most}") })
}

macro_rules! group_settings {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {
        /// The settings that the standard gives to each group (TS 24.483). Start from `default()`.
        ///
        /// One that is set comes before the user's value of the same name in [`Settings`].
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct GroupSettings {
            $($(#[$doc])* pub $name: Option<$type>,)*
        }

        impl GroupSettings {
            pub(crate) const NONE: &'static Self = &Self { $($name: None,)* };

            pub(crate) const NAMES: &'static [&'static str] = &[$(stringify!($name),)*];

            /// Sets the field of this name to its value in `settings`, and says whether there is one.
            pub(crate) fn copy_by_name(&mut self, name: &str, settings: &Settings) -> bool {
                match name {
                    $(stringify!($name) => self.$name = Some(settings.$name.to_owned()),)*
                    _ => return false,
                }
                true
            }

            /// These, with those of `other` where these have none.
            pub(crate) fn or(self, other: Self) -> Self {
                Self { $($name: self.$name.or(other.$name),)* }
            }

            /// The settings that hold in the group, for a user who has these.
            pub fn over(&self, user: &Settings) -> Settings {
                let mut settings = user.clone();
                $(if let Some(own) = &self.$name {
                    own.clone_into(&mut settings.$name);
                })*
                settings
            }
        }
    };
}

group_settings! {
    /// The longest call.
    max_duration: Duration,
    /// How long a call stays an emergency.
    emergency_timeout: Duration,
    /// How long a call stays one of imminent peril.
    imminent_peril_timeout: Duration,
    /// Whether the group allows emergency calls.
    group_allows_emergency: bool,
    /// Whether it allows imminent peril calls.
    group_allows_imminent_peril: bool,
    /// Whether it allows alerts.
    group_allows_alert: bool,
    /// Whether it allows short data.
    group_allows_sds: bool,
    /// Whether it allows enhanced status.
    group_allows_status: bool,
    /// The words of each enhanced status.
    statuses: BTreeMap<u64, String>,
    /// Whether requests for the floor wait in a queue.
    queueing: bool,
}

impl GroupSettings {
    pub(crate) fn check(&self) -> Result<(), ProfileError> {
        self.over(&Settings::default()).check()
    }
}

/// A group's own value of a setting, or else the user's.
macro_rules! in_group {
    ($cx:ident . $setting:ident, $group:expr) => {
        *$cx.settings_of($group).$setting.as_ref().unwrap_or(&$cx.settings.$setting)
    };
}
pub(crate) use in_group;
