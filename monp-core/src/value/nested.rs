use core::fmt::{self, Formatter};

use bytes::Bytes;

use crate::table::{Kind, Length};
use crate::{
    Codec, Decode, DecodeErrorKind, Encode, EncodeErrorKind, IeValue, IntoOwned, Reader, Role,
    Writer,
};

/// A whole message as the value of an IE, from its type octet on. `M` is a struct or a set.
///
/// A fault inside it is a fault of that IE. In serde it is the message itself, and under
/// `#[message(serde)]` a set without a serde form has its message's name under `type`.
/// [`WithUnknown`](crate::WithUnknown) around the outermost message keeps the unknown IEs inside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Nested<M>(pub M);

impl<'a, M: Codec + Decode<'a> + Encode> IeValue<'a> for Nested<M> {
    const LENGTH: Length = Length::AtLeast(1);
    const KIND: Kind = Kind::Message(M::__NESTED_TABLES);

    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        let octets = reader.take_rest();
        M::decode(octets).map(Self).map_err(|error| match error.kind {
            // The outer message's type is known, so a receiver must not pass it over as another's.
            DecodeErrorKind::UnknownMessageType { value } => {
                DecodeErrorKind::ReservedValue { value: value.into() }
            }
            kind => kind,
        })
    }

    fn encoded_len(&self) -> usize {
        self.0.encoded_len()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        self.0.check_encodable().map_err(|error| error.kind)
    }

    fn write(&self, writer: &mut Writer<'_>) {
        self.0.write_checked(writer);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let octets = self.0.to_bytes().unwrap_or_default();
        let dissection = M::Borrowing::dissect(&octets);
        write!(f, "{} {{", dissection.table.map_or("", |table| table.name))?;
        for element in &dissection.elements {
            if let Role::Ie(row) = element.role {
                write!(f, " {}={}", row.field, element.meaning)?;
            }
        }
        f.write_str(" }")
    }
}

impl<M: IntoOwned> IntoOwned for Nested<M> {
    type Owned = Nested<M::Owned>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        Nested(self.0.into_shared(source))
    }
}

impl<M> From<M> for Nested<M> {
    fn from(message: M) -> Self {
        Self(message)
    }
}
