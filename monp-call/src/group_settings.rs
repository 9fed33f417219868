use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::string::String;
use core::time::Duration;

use crate::profile_error::ProfileError;
use crate::settings::Settings;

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
