//! A radio without audio. It answers every call, and calls a group if it is given one.
//!
//! Usage: radio USER_ID ADDRESS [GROUP_ID GROUP_ADDRESS]

use std::error::Error;
use std::net::IpAddr;

use monp_call::net::{Interface, News, Radio};
use monp_call::{Command, Event, Profile, Target};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [id, address, group @ ..] = &args[..] else {
        println!("usage: radio USER_ID ADDRESS [GROUP_ID GROUP_ADDRESS]");
        return Ok(());
    };
    let mut profile = Profile::new(id, address.parse::<IpAddr>()?);
    if let [id, address] = group {
        profile = profile.group(id, address.parse::<IpAddr>()?);
    }
    let mut radio = Radio::bind(profile, Interface::DEFAULT)?;
    eprintln!("listening on {}", radio.local_addr());
    if let [id, _] = group {
        radio.command(Command::call(Target::group(id)))?;
    }

    // With no limit to its patience, this sleeps until a datagram comes or a timer is due.
    while let Some(news) = radio.wait(None)? {
        match news {
            News::Event(Event::Incoming { call, from, needs_answer: true, .. }) => {
                println!("{from} calls");
                radio.command(call.accept()).unwrap_or_else(|why| println!("too late: {why}"));
            }
            News::Event(Event::StartMedia { call, media, .. }) => {
                println!("audio with {} starts here, by this SDP: {}", call.with, media.sdp);
            }
            News::Event(Event::Ended { call, cause, .. }) => println!("{}: {cause}", call.with),
            News::Event(Event::InEmergency { user, .. }) => println!("{user} needs help"),
            News::NotSent { to, error, .. } => eprintln!("cannot send to {to}: {error}"),
            _ => {}
        }
    }
    Ok(())
}
