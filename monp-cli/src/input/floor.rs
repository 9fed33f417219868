//! Takes floor messages from a capture, or counts those that it leaves out.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use monp_capture::__private::{Interest, choosing};
use monp_capture::Options;
use monp_floor::{is_floor_message, packets};

use crate::catalogue::{Catalogue, Layout};
use crate::console::{Console, Failure, Outcome};

/// What a command wants of a capture beside MONP.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Floor {
    LeftOut,
    Messages,
    /// Also the start of each datagram that may be RTP.
    MessagesAndTalk,
}

/// The number of floor messages that were left out.
#[derive(Default)]
pub(crate) struct LeftOut(Arc<AtomicUsize>);

impl Floor {
    /// Makes the options choose so.
    pub(crate) fn choose(self, options: &mut Options, catalogue: &Catalogue) -> Outcome<LeftOut> {
        let left_out = LeftOut::default();
        let Some(service) = catalogue.floor() else {
            let why = "--floor cannot be used, because this tool has a service `floor` of its own";
            return if self == Self::LeftOut {
                Ok(left_out)
            } else {
                Err(Failure::Input(why.into()))
            };
        };
        let is_ns3 = service.layout == Layout::Ns3Floor;
        let count = Arc::clone(&left_out.0);
        choosing(options, move |payload| match (self, is_floor_message(payload)) {
            (Self::LeftOut, true) => {
                let messages = packets(payload).filter(|packet| is_floor_message(packet));
                count.fetch_add(messages.count(), Ordering::Relaxed);
                Interest::Unwanted
            }
            (_, true) => Interest::Wanted,
            (Self::MessagesAndTalk, _) if may_be_rtp(payload, is_ns3) => Interest::Glance,
            _ => Interest::ByPort,
        });
        Ok(left_out)
    }
}

fn may_be_rtp(payload: &[u8], is_ns3: bool) -> bool {
    match *payload {
        // These are the packet types of RTCP (RFC 5761 section 4).
        [_, 192..=223, ..] => false,
        [0x80..=0xbf, ..] => true,
        // The model leaves the version at 0.
        [0, 0, ..] => is_ns3,
        _ => false,
    }
}

impl LeftOut {
    pub(crate) fn add(&self, messages: usize) {
        self.0.fetch_add(messages, Ordering::Relaxed);
    }

    /// Names the `command` whose `--floor` shows them.
    pub(crate) fn report(&self, command: &str, console: &Console<'_>) {
        let (messages, them) = match self.0.load(Ordering::Relaxed) {
            0 => return,
            1 => ("1 floor message".into(), "it"),
            count => (format!("{count} floor messages"), "them"),
        };
        console.remark(format_args!("left out {messages}; `monp {command} --floor` shows {them}"));
    }
}
