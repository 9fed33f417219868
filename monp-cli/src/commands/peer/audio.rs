//! The microphone and the loudspeaker, which are other programs that speak RTP.

use std::io::{self, ErrorKind};
use std::mem;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, TrySendError, sync_channel};
use std::thread;
use std::time::Duration;

use monp_call::__private::{Splicer, audio_format};
use monp_call::Call;
use monp_call::net::{Radio, Waker};

use super::microphone_watch::MicrophoneWatch;
use crate::args::PeerArgs;
use crate::console::{Failure, Outcome};

/// The time between a talker's empty frames.
const FRAME: Duration = Duration::from_millis(20);

/// How many of the microphone's packets may wait for the radio.
const MOST_WAITING: usize = 256;

/// How long a call keeps the loudspeaker after its last packet.
const HOLD: Duration = Duration::from_millis(200);

/// How often losses are told.
const PERIOD: Duration = Duration::from_secs(1);

pub(super) struct Audio {
    microphone: Option<Microphone>,
    pub(super) watch: MicrophoneWatch,
    loudspeaker: Option<Loudspeaker>,
    /// When the next empty frame is due, while the user talks without a microphone.
    frame_due: Option<Duration>,
    frames_sent: u16,
    lost: u64,
    losses_due: Option<Duration>,
}

impl Audio {
    pub(super) fn open(args: &PeerArgs, waker: Waker) -> Outcome<Self> {
        let failure = |flag: &str, error| Failure::Input(format!("{flag}: {error}"));
        if args.audio_in.is_some() && args.audio_in == args.audio_out {
            return Err(Failure::Input("--audio-in and --audio-out must differ".into()));
        }
        let microphone = args.audio_in.map(|address| Microphone::open(address, waker));
        let loudspeaker = args.audio_out.map(Loudspeaker::open);
        Ok(Self {
            microphone: microphone.transpose().map_err(|error| failure("--audio-in", error))?,
            loudspeaker: loudspeaker.transpose().map_err(|error| failure("--audio-out", error))?,
            watch: MicrophoneWatch::default(),
            frame_due: None,
            frames_sent: 0,
            lost: 0,
            losses_due: None,
        })
    }

    /// Gives the radio the microphone's next packet, or an empty frame if one is due.
    pub(super) fn talk(&mut self, radio: &mut Radio, now: Duration) {
        let Some(microphone) = &self.microphone else {
            return self.send_empty_frame(radio, now);
        };
        let mut dropped = microphone.failures.swap(0, Ordering::Relaxed);
        if let Ok(packet) = microphone.packets.try_recv() {
            let calls = calls_with_the_floor(radio);
            let format = calls.first().and_then(|call| audio_format(radio, call));
            dropped += self.watch.hear(&packet, format.map(|format| format.payload_type));
            for call in calls {
                radio.send_rtp(&call, &packet);
            }
            // More may wait, whose wakes were one with this packet's.
            radio.waker().wake();
        }
        if dropped > 0 && !calls_with_the_floor(radio).is_empty() {
            self.count_losses(dropped, now);
        }
    }

    fn send_empty_frame(&mut self, radio: &mut Radio, now: Duration) {
        let calls = calls_with_the_floor(radio);
        if calls.is_empty() {
            self.frame_due = None;
            return;
        }
        let due = self.frame_due.unwrap_or(now);
        if now < due {
            return;
        }
        // Frames that a stall has missed are not made up for.
        self.frame_due = Some(if now < due + FRAME { due + FRAME } else { now + FRAME });
        self.frames_sent = self.frames_sent.wrapping_add(1);
        for call in calls {
            let Some(format) = audio_format(radio, &call) else { continue };
            let timestamp = (due.as_micros() * u128::from(format.clock_rate) / 1_000_000) as u32;
            let mut header = [0; 12];
            header[..2].copy_from_slice(&[0x80, format.payload_type]);
            header[2..4].copy_from_slice(&self.frames_sent.to_be_bytes());
            header[4..8].copy_from_slice(&timestamp.to_be_bytes());
            radio.send_rtp(&call, &header);
        }
    }

    pub(super) fn play(&mut self, radio: &mut Radio, call: &Call, packet: &[u8], now: Duration) {
        if let Some(loudspeaker) = &mut self.loudspeaker
            && loudspeaker.play(radio, call, packet, now).is_err()
        {
            self.count_losses(1, now);
        }
    }

    pub(super) fn count_losses(&mut self, count: u64, now: Duration) {
        self.lost += count;
        self.losses_due.get_or_insert(now + PERIOD);
    }

    /// How many packets were lost, if it is time to say so.
    pub(super) fn take_losses(&mut self, now: Duration) -> Option<u64> {
        self.losses_due.take_if(|due| *due <= now).map(|_| mem::take(&mut self.lost))
    }

    /// When there is next something to do unasked.
    pub(super) fn due(&self) -> Option<Duration> {
        self.frame_due.into_iter().chain(self.losses_due).min()
    }
}

fn calls_with_the_floor(radio: &mut Radio) -> Vec<Call> {
    let floors = radio.client().floors().iter().filter(|floor| floor.may_send());
    floors.map(|floor| floor.call().clone()).collect()
}

struct Microphone {
    packets: Receiver<Vec<u8>>,
    /// How often the socket could not be read.
    failures: Arc<AtomicU64>,
}

impl Microphone {
    /// Starts a thread that ends with the process.
    fn open(address: SocketAddr, waker: Waker) -> io::Result<Self> {
        let socket = UdpSocket::bind(address).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot listen on {address}: {error}"))
        })?;
        let (sender, packets) = sync_channel(MOST_WAITING);
        let microphone = Self { packets, failures: Arc::default() };
        let failures = Arc::clone(&microphone.failures);
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let length = match socket.recv(&mut buffer) {
                    Ok(length) => length,
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    Err(_) => {
                        failures.fetch_add(1, Ordering::Relaxed);
                        thread::sleep(FRAME);
                        continue;
                    }
                };
                match sender.try_send(buffer[..length].to_vec()) {
                    Ok(()) => waker.wake(),
                    // The gap that it leaves in the sequence is counted.
                    Err(TrySendError::Full(_)) => {}
                    Err(TrySendError::Disconnected(_)) => return,
                }
            }
        });
        Ok(microphone)
    }
}

/// Plays one call at a time, and makes one stream of them all.
struct Loudspeaker {
    socket: UdpSocket,
    address: SocketAddr,
    splicer: Splicer,
    /// The call that was played last, and when.
    playing: Option<(Call, Duration)>,
}

impl Loudspeaker {
    fn open(address: SocketAddr) -> io::Result<Self> {
        let socket = match address {
            SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))?,
            SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0))?,
        };
        socket.set_nonblocking(true)?;
        Ok(Self { socket, address, splicer: Splicer::default(), playing: None })
    }

    fn play(
        &mut self,
        radio: &mut Radio,
        call: &Call,
        packet: &[u8],
        now: Duration,
    ) -> io::Result<()> {
        if let Some((playing, last)) = &self.playing
            && playing != call
            && now < *last + HOLD
            && urgency(radio, call) <= urgency(radio, playing)
        {
            return Ok(());
        }
        self.playing = Some((call.clone(), now));
        if let Some(format) = audio_format(radio, call)
            && let Some(packet) = self.splicer.splice(packet, format.clock_rate, now)
        {
            self.socket.send_to(&packet, self.address)?;
        }
        Ok(())
    }
}

fn urgency(radio: &mut Radio, call: &Call) -> u8 {
    let status = radio.client().calls().into_iter().find(|status| status.call == *call);
    match status.map(|status| status.kind) {
        Some(monp_call::Kind::Emergency) => 2,
        Some(monp_call::Kind::ImminentPeril) => 1,
        _ => 0,
    }
}
