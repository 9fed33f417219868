//! All that this crate takes from `monp_call::__private`, so that it reads the standard as the client does.

pub(crate) use monp_call::__private::{
    GROUP_SETTING_NAMES, Random, clause_in, copies_allowed, copy_group_setting, folded_id,
    is_same_id, merge_group_settings, next_timer, not_sent, ports_of, private_call, sdp, tick_once,
    timers_started, usable_refresh_interval, wire,
};
