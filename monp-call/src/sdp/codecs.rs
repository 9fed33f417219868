//! The formats of an RTP stream: which of them carry speech or pictures, and which are the same codec.

use alloc::string::String;
use alloc::vec::Vec;

use super::reader::{Stream, first_word};
use super::writer::is_printable;

/// A payload type of RTP has seven bits.
const PAYLOAD_TYPES: usize = 128;

/// Tones, comfort noise, text and repair. They only go beside a codec.
const COMPANIONS: [&str; 16] = [
    "telephone-event",
    "tone",
    "CN",
    "t140",
    "t140c",
    "t38",
    "red",
    "fwdred",
    "rtx",
    "ulpfec",
    "parityfec",
    "1d-interleaved-parityfec",
    "flexfec",
    "flexfec-03",
    "raptorfec",
    "rtploopback",
];

/// One payload type of a stream, with the first printable `rtpmap` and `fmtp` that it has.
#[derive(Clone, Copy)]
pub(super) struct Format<'t> {
    pub(super) number: u8,
    pub(super) rtpmap: Option<&'t str>,
    fmtp: Option<&'t str>,
    is_audio: bool,
}

impl<'t> Format<'t> {
    /// A stream's payload types in their order, each once. It takes one pass over the lines, because an
    /// offer may have 128 formats and thousands of lines.
    pub(super) fn all(stream: &Stream<'t>) -> Vec<Self> {
        let is_audio = stream.media.eq_ignore_ascii_case("audio");
        let mut places = [None::<u8>; PAYLOAD_TYPES];
        let mut formats = Vec::new();
        for number in stream.formats().filter_map(payload_type) {
            let place = &mut places[usize::from(number)];
            if place.is_none() {
                *place = u8::try_from(formats.len()).ok();
                formats.push(Self { number, rtpmap: None, fmtp: None, is_audio });
            }
        }
        for (name, rest) in stream.section.values('a').filter_map(|line| line.split_once(':')) {
            let (number, value) = first_word(rest);
            let place = payload_type(number).and_then(|number| places[usize::from(number)]);
            let Some(place) = place.filter(|_| !value.is_empty() && is_printable(value)) else {
                continue;
            };
            let format = &mut formats[usize::from(place)];
            if name.eq_ignore_ascii_case("rtpmap") {
                format.rtpmap.get_or_insert(value);
            } else if name.eq_ignore_ascii_case("fmtp") {
                format.fmtp.get_or_insert(value);
            }
        }
        formats
    }

    /// Whether it carries speech in an audio stream, or pictures in a video stream.
    pub(super) fn is_codec(&self) -> bool {
        if let Some((name, _)) = self.rtpmap.map(name_and_rate) {
            return !COMPANIONS.iter().any(|companion| companion.eq_ignore_ascii_case(name));
        }
        // The static types are those of RFC 3551 6.
        match self.number {
            // Comfort noise, and the number that it once had.
            13 | 19 => false,
            0..=23 => self.is_audio,
            24..=34 => !self.is_audio,
            // An `fmtp` alone may indicate the speech codec (TS 24.379 11.2.1.1.2).
            _ => !self.is_audio || self.fmtp.is_some(),
        }
    }

    /// An answer may give a codec another payload type (RFC 3264 6.1), so names count before numbers.
    pub(super) fn is_same_codec(&self, other: &Format<'_>) -> bool {
        let Some(((name, rate), (other_name, other_rate))) = self.encoding().zip(other.encoding())
        else {
            return self.number == other.number;
        };
        let is_same_rate = rate.zip(other_rate).is_none_or(|(one, other)| one == other);
        name.eq_ignore_ascii_case(other_name) && is_same_rate
    }

    fn encoding(&self) -> Option<(&'t str, Option<&'t str>)> {
        let of_static_type = match self.number {
            0 => Some("PCMU/8000"),
            3 => Some("GSM/8000"),
            4 => Some("G723/8000"),
            8 => Some("PCMA/8000"),
            9 => Some("G722/8000"),
            18 => Some("G729/8000"),
            _ => None,
        };
        self.rtpmap.or(of_static_type).map(name_and_rate)
    }

    /// The parameters of its `fmtp` that an answer may repeat. It may be empty.
    pub(super) fn shared_parameters(&self) -> String {
        let parameters = self.fmtp.unwrap_or_default().split(';');
        let shared: Vec<_> =
            parameters.filter(|parameter| !self.describes_senders_stream(parameter)).collect();
        shared.join(";").trim_matches([' ', ';']).into()
    }

    fn describes_senders_stream(&self, parameter: &str) -> bool {
        let name = parameter.split('=').next().unwrap_or_default().trim_ascii();
        match name.to_ascii_lowercase().as_str() {
            // AMR's redundancy (RFC 4867 8.3.1), Vorbis's and Theora's headers, and early H.264's sets.
            "max-red" | "configuration" | "configuration-uri" | "parameter-sets" => true,
            // MPEG-4's video headers (RFC 6416 7.1). In audio it says which codec is meant.
            "config" => !self.is_audio,
            name => name.starts_with("sprop-"),
        }
    }
}

/// Splits an encoding such as `AMR-WB/16000/1`.
fn name_and_rate(encoding: &str) -> (&str, Option<&str>) {
    let mut parts = encoding.split('/').map(str::trim_ascii);
    (parts.next().unwrap_or_default(), parts.next())
}

fn payload_type(format: &str) -> Option<u8> {
    format.parse().ok().filter(|&number| usize::from(number) < PAYLOAD_TYPES)
}
