//! If anything here linked `std`, its panic handler would clash with this one.

#![no_std]
#![forbid(unsafe_code)]

use linked_list_allocator::LockedHeap;
use monp_core::Decode;

#[global_allocator]
static ALLOCATOR: LockedHeap = LockedHeap::empty();

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // This library is only built, never run.
    unreachable!()
}

/// Names each crate, because one that is not used is not linked.
pub fn is_message(input: &[u8]) -> bool {
    monp_mcptt::McpttMessage::decode(input).is_ok()
        || monp_mcvideo::McvideoMessage::decode(input).is_ok()
        || monp_mcdata::McdataMessage::decode(input).is_ok()
        || monp_floor::FloorMessage::decode(input).is_ok()
}

pub fn is_idle(client: &monp_call::Client) -> bool {
    client.next_timer().is_none()
}
