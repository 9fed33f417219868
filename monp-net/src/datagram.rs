use monp_core::table::Table;
use monp_core::{
    Bytes, Codec, Decode, DecodeError, Encode, EncodeError, InSet, IntoOwned, Observer, Writer,
};
use monp_mcdata::McdataMessage;
use monp_mcptt::McpttMessage;
use monp_mcvideo::McvideoMessage;

use crate::service::Service;

/// The payload of one UDP datagram: a message of any service, with its carrier opened.
///
/// [`Decode`] and [`Encode`] work on the whole payload, so they read and write the carrier octet
/// unless the message is `bare`. `Serialize` and `Deserialize` need the feature `serde`.
///
/// Its sets never become other types, so it skips an IE that only a service's `Latest` has.
///
/// ```
/// use monp_net::mcvideo::McvideoMessage;
/// use monp_net::{Datagram, Decode};
///
/// match Datagram::decode(b"\x16\x81\x00\x01g")? {
///     Datagram::Mcvideo { message: McvideoMessage::GroupCallProbe(probe), .. } => {
///         assert_eq!(probe.group_id, "g");
///     }
///     other => panic!("unexpected {}", other.table().name),
/// }
/// # Ok::<(), monp_net::DecodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "service", rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Datagram<'a> {
    /// An MCPTT message. Decoding never gives one of its two carriers.
    Mcptt(McpttMessage<'a>),
    /// An MCVideo message.
    Mcvideo {
        /// Whether it has no carrier, as before Release 16.
        #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "std::ops::Not::not"))]
        bare: bool,
        /// The message.
        #[cfg_attr(feature = "serde", serde(flatten))]
        message: McvideoMessage<'a>,
    },
    /// An MCData message.
    Mcdata {
        /// Whether it has no carrier, as in a SIP body. Decoding never sets this, because the bare
        /// type octets are MCPTT's too: read such a body with `McdataMessage::decode`.
        #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "std::ops::Not::not"))]
        bare: bool,
        /// The message.
        #[cfg_attr(feature = "serde", serde(flatten))]
        message: McdataMessage<'a>,
    },
}

impl Datagram<'_> {
    /// The message's service.
    pub const fn service(&self) -> Service {
        match self {
            Self::Mcptt(_) => Service::Mcptt,
            Self::Mcvideo { .. } => Service::Mcvideo,
            Self::Mcdata { .. } => Service::Mcdata,
        }
    }

    /// The message's table.
    pub fn table(&self) -> &'static Table {
        match self {
            Self::Mcptt(message) => message.table(),
            Self::Mcvideo { message, .. } => message.table(),
            Self::Mcdata { message, .. } => message.table(),
        }
    }

    /// Whether the message goes without the carrier that its service has.
    pub const fn is_bare(&self) -> bool {
        matches!(self, Self::Mcvideo { bare: true, .. } | Self::Mcdata { bare: true, .. })
    }

    /// Copies the borrowed octets, so that the datagram can be kept or sent to another thread.
    pub fn into_owned(self) -> Datagram<'static> {
        IntoOwned::into_owned(self)
    }

    fn message(&self) -> &dyn Encode {
        match self {
            Self::Mcptt(message) => message,
            Self::Mcvideo { message, .. } => message,
            Self::Mcdata { message, .. } => message,
        }
    }

    fn carrier(&self) -> Option<u8> {
        self.service().carrier().filter(|_| !self.is_bare())
    }
}

impl<'a> From<McpttMessage<'a>> for Datagram<'a> {
    fn from(message: McpttMessage<'a>) -> Self {
        Self::Mcptt(message)
    }
}

impl<'a> From<McvideoMessage<'a>> for Datagram<'a> {
    fn from(message: McvideoMessage<'a>) -> Self {
        Self::Mcvideo { bare: false, message }
    }
}

impl<'a> From<McdataMessage<'a>> for Datagram<'a> {
    fn from(message: McdataMessage<'a>) -> Self {
        Self::Mcdata { bare: false, message }
    }
}

/// With its carrier a datagram is an MCPTT message, so `to_datagram` adds no second one.
impl InSet<McpttMessage<'static>> for Datagram<'_> {}

/// With its carrier a datagram is an MCPTT message, so those are its tables.
impl Codec for Datagram<'_> {
    const ALL_TABLES: &'static [&'static Table] = McpttMessage::TABLES;
    type Borrowing<'b> = Datagram<'b>;
}

impl IntoOwned for Datagram<'_> {
    type Owned = Datagram<'static>;

    fn into_shared(self, source: &Bytes) -> Datagram<'static> {
        match self {
            Self::Mcptt(message) => Datagram::Mcptt(message.into_shared(source)),
            Self::Mcdata { bare, message } => {
                Datagram::Mcdata { bare, message: message.into_shared(source) }
            }
            Self::Mcvideo { bare, message } => {
                Datagram::Mcvideo { bare, message: message.into_shared(source) }
            }
        }
    }
}

impl<'a> Decode<'a> for Datagram<'a> {
    fn decode_with<O: Observer, R>(
        input: &'a [u8],
        observer: O,
        wrap: impl FnOnce(Self) -> R,
    ) -> Result<R, DecodeError> {
        match Service::of_datagram(input) {
            Some(service @ Service::Mcvideo) => {
                let bare = input.first().copied() != service.carrier();
                let wrap = |message| wrap(Self::Mcvideo { bare, message });
                McvideoMessage::from_datagram_with(input, observer, wrap)
            }
            Some(Service::Mcdata) => {
                let wrap = |message| wrap(Self::Mcdata { bare: false, message });
                McdataMessage::from_datagram_with(input, observer, wrap)
            }
            Some(Service::Mcptt) | None => {
                McpttMessage::decode_with(input, observer, |message| wrap(Self::Mcptt(message)))
            }
        }
    }

    fn decode_shared(input: &Bytes) -> Result<Datagram<'static>, DecodeError> {
        Datagram::decode(input).map(|datagram| datagram.into_shared(input))
    }
}

impl Encode for Datagram<'_> {
    fn check_encodable(&self) -> Result<(), EncodeError> {
        self.message().check_encodable()
    }

    fn write_checked(&self, writer: &mut Writer<'_>) {
        writer.octets(self.carrier().as_slice());
        self.message().write_checked(writer);
    }

    fn encoded_len(&self) -> usize {
        self.carrier().as_slice().len() + self.message().encoded_len()
    }
}
