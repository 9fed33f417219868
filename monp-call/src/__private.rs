//! What `monp-lab` and `monp-cli` share with this crate. It may change in any release.

use core::net::IpAddr;
use core::time::Duration;

pub use crate::client::random::Random;
pub use crate::identity::{folded_id, is_same_id};
pub use crate::machines::readings::{copies_allowed, usable_refresh_interval};
#[cfg(feature = "tokio")]
pub use crate::net::media::{AudioFormat, Splicer};
pub use crate::trace::clause_in;
use crate::{
    Call, Client, EncodeError, Event, Floor, GroupSettings, Kind, Now, Sdp, Service, Session,
    Settings, Target,
};

pub mod wire {
    //! The one mapping of MCVideo's call types to MCPTT's.
    pub use crate::wire::CallKind;
    #[cfg(feature = "mcvideo")]
    pub use crate::wire::mcvideo::to_shared_type;
}

pub mod sdp {
    //! The reader of SDP.
    pub use crate::sdp::*;
}

/// How many timers the client has started. A simulator passes this count from client to client,
/// so that timers which are due together expire in the order started.
pub fn timers_started(client: &mut Client) -> &mut u64 {
    &mut client.cx.timers.started
}

/// When the next timer is due, and how many had been started before it.
pub fn next_timer(client: &Client) -> Option<(Duration, u64)> {
    client.cx.timers.next().map(|running| (running.due, running.order))
}

/// Lets one timer expire, and says whether one was due.
pub fn tick_once(client: &mut Client, now: Now) -> bool {
    client.tick_once(now)
}

/// The event for a datagram that a conversion has refused.
pub fn not_sent(to: Target, error: EncodeError) -> Event {
    Event::NotSent { to, error }
}

/// The ports that a floor's radio sends to.
pub fn ports_of(floor: &Floor) -> sdp::Ports {
    floor.ports
}

/// The MCPTT call with a user.
pub fn private_call(with: Target) -> Call {
    Call { service: Service::Mcptt, with, broadcast: None }
}

/// The names of the settings that a group can have.
pub const GROUP_SETTING_NAMES: &[&str] = GroupSettings::NAMES;

/// Gives a group the value that a setting has in `from`. It is false if groups have no such setting.
pub fn copy_group_setting(group: &mut GroupSettings, name: &str, from: &Settings) -> bool {
    group.copy_by_name(name, from)
}

/// The settings of `first`, with those of `fallback` where it has none.
pub fn merge_group_settings(first: GroupSettings, fallback: GroupSettings) -> GroupSettings {
    first.or(fallback)
}

/// Makes a radio also take what is sent to 255.255.255.255, where some radios send everything.
///
/// # Errors
/// If the system does not let a socket have that address.
#[cfg(feature = "tokio")]
pub fn hear_broadcasts(radio: &mut crate::net::tokio::Radio) -> std::io::Result<()> {
    radio.hear_broadcasts()
}

/// The codec of a call that has media.
#[cfg(feature = "tokio")]
pub fn audio_format(radio: &crate::net::tokio::Radio, call: &Call) -> Option<AudioFormat> {
    radio.audio_format(call)
}

/// The default offer of a call at a fixed time.
pub fn example_sdp(service: Service, own_address: IpAddr, address: IpAddr) -> Sdp<'static> {
    let id = 3_906_250_000;
    let session = Session {
        call: Call { service, with: Target::user(""), broadcast: None },
        kind: Kind::Basic,
        own_address,
        address,
        id,
        version: id,
        is_answer: false,
        has_floor_control: false,
        codec: crate::Codec::default(),
        is_secure: false,
        previous: None,
        room: usize::MAX,
    };
    session.default_sdp()
}
