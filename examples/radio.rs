//! A radio with a button. It answers every call, and calls a group if it is given one.
//! Enter presses the button in the newest call, and Enter again lets it go.
//!
//! Usage: radio USER_ID ADDRESS [GROUP_ID GROUP_ADDRESS]

use std::error::Error;
use std::net::IpAddr;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{io, thread};

use monp_call::floor::Event as FloorEvent;
use monp_call::net::{Interface, News, Radio};
use monp_call::{Command, Event, Profile, Target};

const FRAME: Duration = Duration::from_millis(20);
const PAYLOAD_TYPE: u8 = 99;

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
    profile.settings.floor_control = true;
    let mut radio = Radio::bind(profile, Interface::DEFAULT)?;
    eprintln!("listening on {}", radio.local_addr());
    if let [id, _] = group {
        radio.command(Command::call(Target::group(id)))?;
    }

    let (button, presses) = mpsc::channel();
    let waker = radio.waker();
    thread::spawn(move || {
        for _ in io::stdin().lines().map_while(Result::ok) {
            let _ = button.send(());
            waker.wake();
        }
    });

    let mut microphone = Microphone { frames: 0, due: Instant::now() };
    loop {
        let newest = radio.client().floors().last();
        let mut patience = None;
        if let Some((call, is_talking)) = newest.map(|it| (it.call().clone(), it.may_send())) {
            if presses.try_recv().is_ok() {
                let command = if is_talking { call.over() } else { call.talk() };
                radio.command(command).unwrap_or_else(|why| println!("{why}"));
            }
            if is_talking {
                if let Some(packet) = microphone.next_packet() {
                    radio.send_rtp(&call, &packet);
                }
                patience = Some(microphone.due.saturating_duration_since(Instant::now()));
            }
        } else if presses.try_recv().is_ok() {
            println!("there is no call to talk in");
        }

        // With no limit to its patience, this sleeps until a datagram, a timer or the button.
        let Some(news) = radio.wait(patience)? else { continue };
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
            News::Event(Event::Floor { event, .. }) => match event {
                FloorEvent::Granted => println!("talk now"),
                FloorEvent::Taken(_) | FloorEvent::PreEmpted(_) => println!("another user talks"),
                FloorEvent::Denied { .. } => println!("denied"),
                FloorEvent::Idle => println!("the floor is free"),
                _ => {}
            },
            // A real radio decodes the packet, and plays it.
            News::Audio { .. } => {}
            News::NoMedia { call, error, .. } => eprintln!("{} has no audio: {error}", call.with),
            News::NotSent { to, error, .. } => eprintln!("cannot send to {to}: {error}"),
            _ => {}
        }
    }
}

/// Stands for a microphone and its codec: its RTP packets are empty.
struct Microphone {
    frames: u32,
    due: Instant,
}

impl Microphone {
    fn next_packet(&mut self) -> Option<Vec<u8>> {
        if Instant::now() < self.due {
            return None;
        }
        self.due = Instant::now() + FRAME;
        self.frames = self.frames.wrapping_add(1);
        let sequence = (self.frames as u16).to_be_bytes();
        // The default SDP offers AMR-WB, whose frames have 320 samples. The radio sets the SSRC.
        let timestamp = self.frames.wrapping_mul(320).to_be_bytes();
        Some([&[0x80, PAYLOAD_TYPE][..], &sequence, &timestamp, &[0; 4]].concat())
    }
}
