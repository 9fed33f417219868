//! `.ci/standards` builds this beside the modules that it imports from the real standards.

#![deny(warnings)]

mod mcdata;
mod mcptt;
mod mcvideo;
mod prose;
mod v2x;

use monp_core::testing::Specimens;
use monp_core::{Codec, Decode, Encode};
use monp_net::Datagram;
use monp_net::mcdata::McdataMessage;
use monp_tests::{all_vectors, hex};

fn main() {
    Specimens::<mcptt::Mcptt>::new().assert_properties();
    Specimens::<mcvideo::Mcvideo>::new().assert_properties();
    Specimens::<mcdata::Mcdata>::new().assert_properties();
    Specimens::<prose::Prose>::new().assert_properties();
    Specimens::<v2x::V2x>::new().assert_properties();

    let mut same = 0;
    for vector in all_vectors() {
        let octets = hex(&vector.hex);
        let is_bare_mcdata = vector.flags.iter().any(|flag| flag == "--mcdata");
        let datagram = match is_bare_mcdata {
            true => McdataMessage::decode(&octets).map(Datagram::from),
            false => Datagram::decode(&octets),
        };
        let ours = match datagram {
            Ok(Datagram::Mcptt(message)) => agree::<mcptt::Mcptt>(&message),
            Ok(Datagram::Mcvideo { message, .. }) => agree::<mcvideo::Mcvideo>(&message),
            // The departures that docs/wire-rules.md lists.
            Ok(Datagram::Mcdata { message: McdataMessage::Secured(_), .. }) => continue,
            Ok(Datagram::Mcdata { message: McdataMessage::SdsOffNetworkMessage(sds), .. })
                if !sds.protected_payloads.is_empty() =>
            {
                continue;
            }
            Ok(Datagram::Mcdata { message, .. }) => agree::<mcdata::Mcdata>(&message),
            _ => continue,
        };
        assert!(ours, "{} has other octets in the imported module", vector.name);
        same += 1;
    }
    assert!(same > 100);
    println!("{same} vectors have the same octets in the imported modules");
}

/// Whether the imported set reads our octets, and writes the same.
fn agree<Imported: Codec>(ours: &impl Encode) -> bool {
    let octets = ours.to_bytes().unwrap();
    Imported::Borrowing::decode(&octets).is_ok_and(|read| read.to_bytes().as_ref() == Ok(&octets))
}
