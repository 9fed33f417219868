mod loopback;
mod multicast;
mod radio;
#[cfg(target_os = "linux")]
mod radio_audio;

use monp_net::mcptt::GroupCallProbe;

fn probe(group: impl Into<String>) -> GroupCallProbe<'static> {
    GroupCallProbe { group_id: group.into().into() }
}
