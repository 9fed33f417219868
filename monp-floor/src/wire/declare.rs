//! Makes the struct, the table and the codec of each message from its declaration.

macro_rules! floor_messages {
    ($(
        #[doc = $summary:literal]
        $message:ident(
            $type_name:ident, $name:literal, $clause:literal, subtype = $subtype:literal $(, $ack:ident)?
        ) {
            $($id:literal $field_name:literal $field:ident: $type:ty $(as $form:ty)?,)*
        }
    )*) => {
        use monp_core::__private::{TableOrigin, TableSpec, decode_shared};
        use monp_core::table::{Row, Table};
        use monp_core::{Bytes, Decode, DecodeError, Encode, EncodeError, IntoOwned, Observer, Writer};

        use $crate::wire::declare::{form, if_present};
        use $crate::wire::field::{self, ACK_ROW, Fields, Followers, SSRC_ROW};
        use $crate::wire::packet::{ACK_REQUIRED, HEADER_OCTETS, Header};
        use $crate::wire::value::{Usual, Value};

        $(
            #[doc = $summary]
            #[doc = concat!("It is ", $name, " of TS 24.380 ", $clause, ".")]
            #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
            #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
            #[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
            pub struct $message<'a> {
                /// The sender's SSRC.
                pub ssrc: u32,
                $(
                    /// Whether the receiver must answer with Floor Ack.
                    #[cfg_attr(feature = "serde", serde(default))]
                    pub $ack: bool,
                )?
                $(
                    #[doc = concat!($field_name, ", which is field ", $id, ".")]
                    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
                    pub $field: Option<$type>,
                )*
            }

            impl<'a> $message<'a> {
                /// Its table. The `code` is its subtype, and a row's IEI is the field's ID.
                pub const TABLE: &'static Table = &TableSpec {
                    name: $name,
                    type_name: stringify!($type_name),
                    summary: $summary.trim_ascii(),
                    spec: Some("TS 24.380"),
                    clause: Some($clause),
                    code: $subtype,
                    last_code: None,
                    rows: &[
                        SSRC_ROW,
                        $(if_present!($ack => ACK_ROW),)?
                        $(field::row::<$type, form!($($form)?)>($id, stringify!($field), $field_name),)*
                    ],
                    origin: &TableOrigin::NONE,
                }
                .build();

                const SUBTYPE_MASK: u8 = !(0 $(| if_present!($ack => ACK_REQUIRED))?);

                fn example() -> Self {
                    Self {
                        ssrc: 0x0102_0304,
                        $($ack: false,)?
                        $($field: Some(<$type as Value<form!($($form)?)>>::example()),)*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn read<O: Observer, R>(
                    header: Header,
                    packet: &'a [u8],
                    mut observer: O,
                    wrap: impl FnOnce(Self) -> R,
                ) -> Result<R, DecodeError> {
                    let ssrc = header.ssrc;
                    observer.message(Self::TABLE, 0..4);
                    $(
                        let $ack = header.subtype & ACK_REQUIRED != 0;
                        if $ack {
                            observer.ie(&ACK_ROW, 0..1, &(), |(), f| f.write_str("true"));
                        }
                    )?
                    observer.ie(&SSRC_ROW, 4..8, &ssrc, <u32 as Value>::describe);
                    // The name `MCPT` is part of what says which message this is.
                    observer.message(Self::TABLE, 8..HEADER_OCTETS);

                    $(let mut $field: Option<$type> = None;)*
                    let mut fields = Fields::of(packet);
                    let mut followers = Followers::default();
                    while let Some(field) = fields.next() {
                        let Some(field) = followers.pass(field, &mut observer) else { continue };
                        match field.id {
                            $($id => {
                                let row: &Row = &const {
                                    field::row::<$type, form!($($form)?)>($id, stringify!($field), $field_name)
                                };
                                let later = (fields, &mut followers);
                                field::read::<_, form!($($form)?)>(&mut $field, row, field, later, &mut observer);
                            })*
                            _ => observer.skipped(None, field.range),
                        }
                    }
                    fields.finish(Self::TABLE)?;
                    Ok(wrap(Self { ssrc, $($ack,)? $($field,)* }))
                }
            }

            impl<'a> Decode<'a> for $message<'a> {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode_with<O: Observer, R>(
                    input: &'a [u8],
                    observer: O,
                    wrap: impl FnOnce(Self) -> R,
                ) -> Result<R, DecodeError> {
                    let header = Header::read(input)?;
                    if header.subtype & Self::SUBTYPE_MASK != $subtype {
                        return Err(header.unknown());
                    }
                    Self::read(header, input, observer, wrap)
                }

                fn decode_shared(input: &Bytes) -> Result<Self::Owned, DecodeError> {
                    decode_shared::<$message<'_>>(input)
                }
            }

            impl<'a> Encode for $message<'a> {
                fn check_encodable(&self) -> Result<(), EncodeError> {
                    $(if let Some(value) = &self.$field {
                        field::check::<_, form!($($form)?)>(value)
                            .map_err(|kind| field::encode_error(kind, Self::TABLE, Some(stringify!($field))))?;
                    })*
                    field::check_packet_length(self.encoded_len())
                        .map_err(|kind| field::encode_error(kind, Self::TABLE, None))
                }

                fn write_checked(&self, writer: &mut Writer<'_>) {
                    let subtype = $subtype $(| if self.$ack { ACK_REQUIRED } else { 0 })?;
                    Header { subtype, ssrc: self.ssrc }.write(self.encoded_len(), writer);
                    $(if let Some(value) = &self.$field {
                        field::write::<_, form!($($form)?)>($id, value, writer);
                    })*
                }

                fn encoded_len(&self) -> usize {
                    HEADER_OCTETS
                        $(+ self.$field.as_ref().map_or(0, field::encoded_len::<_, form!($($form)?)>))*
                }
            }

            impl<'a> IntoOwned for $message<'a> {
                type Owned = $message<'static>;

                fn into_shared(self, source: &Bytes) -> Self::Owned {
                    $message {
                        ssrc: self.ssrc,
                        $($ack: self.$ack,)?
                        $($field: self.$field.map(|value| Value::<form!($($form)?)>::share(value, source)),)*
                    }
                }
            }

            impl<'a> From<$message<'a>> for FloorMessage<'a> {
                fn from(message: $message<'a>) -> Self {
                    Self::$message(message)
                }
            }
        )*

        /// Any floor message. [`Decode`] reads one packet, and [`messages`](crate::messages) a whole datagram.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(tag = "type", rename_all = "snake_case"))]
        #[non_exhaustive]
        pub enum FloorMessage<'a> {
            $(#[doc = $summary] $message($message<'a>),)*
        }

        impl FloorMessage<'_> {
            /// The table of each message.
            pub const TABLES: &'static [&'static Table] = &[$($message::TABLE),*];

            /// The table of this message.
            pub const fn table(&self) -> &'static Table {
                match self {
                    $(Self::$message(_) => $message::TABLE,)*
                }
            }

            /// The sender's SSRC.
            pub const fn ssrc(&self) -> u32 {
                match self {
                    $(Self::$message(message) => message.ssrc,)*
                }
            }

            /// Each message with all its fields, and then with none, for `monp example` and the snapshots.
            #[doc(hidden)]
            pub fn __examples() -> Vec<[Self; 2]> {
                alloc::vec![$([$message::example().into(), $message::default().into()]),*]
            }
        }

        impl<'a> Decode<'a> for FloorMessage<'a> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_with<O: Observer, R>(
                input: &'a [u8],
                observer: O,
                wrap: impl FnOnce(Self) -> R,
            ) -> Result<R, DecodeError> {
                let header = Header::read(input)?;
                match header.subtype & !ACK_REQUIRED {
                    $($subtype if header.subtype & $message::SUBTYPE_MASK == $subtype => {
                        $message::read(header, input, observer, |message| wrap(Self::$message(message)))
                    })*
                    _ => Err(header.unknown()),
                }
            }

            fn decode_shared(input: &Bytes) -> Result<Self::Owned, DecodeError> {
                decode_shared::<FloorMessage<'_>>(input)
            }
        }

        impl Encode for FloorMessage<'_> {
            fn check_encodable(&self) -> Result<(), EncodeError> {
                match self {
                    $(Self::$message(message) => message.check_encodable(),)*
                }
            }

            fn write_checked(&self, writer: &mut Writer<'_>) {
                match self {
                    $(Self::$message(message) => message.write_checked(writer),)*
                }
            }

            fn encoded_len(&self) -> usize {
                match self {
                    $(Self::$message(message) => message.encoded_len(),)*
                }
            }
        }

        impl IntoOwned for FloorMessage<'_> {
            type Owned = FloorMessage<'static>;

            fn into_shared(self, source: &Bytes) -> Self::Owned {
                match self {
                    $(Self::$message(message) => FloorMessage::$message(message.into_shared(source)),)*
                }
            }
        }

        #[cfg(feature = "serde")]
        impl monp_core::SetSerde for FloorMessage<'_> {
            fn serialize_message<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$message(message) => serde::Serialize::serialize(message, to),)*
                }
            }

            fn deserialize_message<'de, D: serde::Deserializer<'de>>(
                table: &Table,
                from: D,
            ) -> Result<Self, D::Error> {
                match table.type_name {
                    $(stringify!($type_name) => serde::Deserialize::deserialize(from).map(Self::$message),)*
                    _ => Err(serde::de::Error::custom("this is no floor message")),
                }
            }
        }
    };
}

/// The form that a field names, or else the usual one.
macro_rules! form {
    () => {
        Usual
    };
    ($form:ty) => {
        $form
    };
}

/// Gives the value. An optional part of a macro must mention its name, even where it does not use it.
macro_rules! if_present {
    ($name:ident => $value:expr) => {
        $value
    };
}

pub(crate) use {floor_messages, form, if_present};
