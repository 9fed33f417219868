//! Two clients make a group call. There is no network and no clock: this loop is both.

use std::error::Error;
use std::time::Duration;

use monp_call::{Client, Command, Event, Now, Output, Profile, Target};

const FIRE: &str = "sip:fire@example.org";

fn main() -> Result<(), Box<dyn Error>> {
    let client = |id: &str, host: u8| {
        Client::new(Profile::new(id, [192, 0, 2, host]).group(FIRE, [233, 252, 0, 1]), 7)
    };
    let mut clients = [client("sip:alice@example.org", 10)?, client("sip:bob@example.org", 20)?];
    let at = |uptime: Duration| Now::new(uptime, Duration::from_secs(1_768_469_400) + uptime);

    let mut now = Duration::ZERO;
    clients[0].command(at(now), Command::call(Target::group(FIRE)))?;
    while now < Duration::from_secs(1) {
        for (me, name) in ["alice", "bob"].into_iter().enumerate() {
            clients[me].tick(at(now));
            while let Some(output) = clients[me].poll() {
                match output {
                    Output::Send(datagram) => {
                        drop(clients[1 - me].receive(at(now), &datagram.octets)?)
                    }
                    Output::Event(Event::Connected { call, originator, .. }) => {
                        println!("{now:?}: {name} is in {originator}'s call in {}", call.with);
                    }
                    Output::Event(Event::StartMedia { media, .. }) => {
                        println!("{now:?}: {name} starts media, as {:?}", media.role);
                    }
                    _ => {}
                }
            }
        }
        now = clients.iter().filter_map(Client::next_timer).min().ok_or("no timer runs")?;
    }
    assert!(clients.iter().all(|client| client.calls().len() == 1));
    Ok(())
}
