//! The conversion of the dialect `ns3`, in both directions and with what it remembers.

#![no_main]

use std::time::Duration;

use monp_call::Now;
use monp_net::{Datagram, Decode};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut conversion = monp_lab::ns3::DIALECT.conversion();
    // Several datagrams, so that one can meet the times that another has left.
    for (index, datagram) in input.split(|&octet| octet == 0xfe).enumerate() {
        let uptime = Duration::from_secs(index as u64 * 100);
        let now = Now::new(uptime, Duration::from_secs(1_768_469_400) + uptime);
        // The other services' datagrams are passed on as they are, good or bad.
        if let Ok(standard) = conversion.incoming(now, datagram)
            && standard != datagram
        {
            Datagram::decode(&standard).expect("what is converted is the standard's");
        }
        if let Ok(wire) = conversion.outgoing(now, datagram) {
            conversion.incoming(now, &wire).expect("what goes out can come in");
        }
    }
});
