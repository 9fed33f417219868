//! How each type is written as the value of a field (TS 24.380 8.2.3).

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use monp_core::ie::UserId;
use monp_core::table::{Kind, Length};
use monp_core::{Bytes, EncodeErrorKind, IeValue, IntoOwned, Octets, Reader, Violation, Writer};

use super::field::{self, Fields, padded, part, write_padding};
use crate::fields::{
    FloorIndicator, Location, Purpose, QueueInfo, QueuedUser, RejectCause, Source, TrackInfo,
};

const LONGEST: usize = u8::MAX as usize;

/// The form that a type has unless its message says otherwise.
pub(crate) struct Usual;

/// A flag in bit 8 of the first of two octets.
pub(crate) struct TopBit;

pub(crate) trait Value<'a, Form = Usual>: Sized {
    /// What a table calls it.
    const NAME: &'static str;
    const KIND: Kind;
    const LENGTH: Length;

    type Owned: 'static;

    /// None if the octets are malformed.
    fn read(octets: &'a [u8]) -> Option<Self>;

    fn len(&self) -> usize {
        Self::LENGTH.min()
    }

    /// Whatever its length does not rule out.
    fn check(&self) -> Result<(), EncodeErrorKind> {
        Ok(())
    }

    fn write(&self, writer: &mut Writer<'_>);

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result;

    fn example() -> Self;

    fn share(self, source: &Bytes) -> Self::Owned;

    /// Only the queue goes on in later fields, which have these IDs.
    const LATER_IDS: &'static [u8] = &[];

    #[inline]
    fn read_with_later(octets: &'a [u8], _later: Fields<'a>) -> Option<Self> {
        Self::read(octets)
    }

    fn later_len(&self) -> usize {
        0
    }

    fn write_later(&self, _: &mut Writer<'_>) {}
}

/// A value of a fixed size that borrows nothing.
macro_rules! fixed {
    ($($type:ty $(as $form:ty)?, $name:literal, $kind:expr, $size:literal, example = $example:expr,
        read |$octets:pat_param| $read:expr,
        write |$value:ident| $write:expr,
        show |$shown:ident| $($words:expr),+;)*) => {$(
        impl Value<'_ $(, $form)?> for $type {
            const NAME: &'static str = $name;
            const KIND: Kind = $kind;
            const LENGTH: Length = Length::Exactly($size);

            type Owned = Self;

            #[inline]
            fn read(octets: &[u8]) -> Option<Self> {
                let $octets = <[u8; $size]>::try_from(octets).ok()?;
                $read
            }

            fn write(&self, writer: &mut Writer<'_>) {
                let $value = *self;
                writer.octets(&$write);
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                let $shown = *self;
                write!(f, $($words),+)
            }

            fn example() -> Self {
                $example
            }

            fn share(self, _: &Bytes) -> Self {
                self
            }
        }
    )*};
}

const ONE_OCTET: Length = Length::Exactly(1);
const QUEUE_INFO: Kind = Kind::Structure(&[
    part("position", Kind::Uint, ONE_OCTET),
    part("priority", Kind::Uint, ONE_OCTET),
]);

fixed! {
    u8, "u8", Kind::Uint, 2, example = 1,
        read |[number, _spare]| Some(number),
        write |number| [number, 0],
        show |number| "{}", number;

    u16, "u16", Kind::Uint, 2, example = 30,
        read |octets| Some(u16::from_be_bytes(octets)),
        write |number| number.to_be_bytes(),
        show |number| "{}", number;

    u32, "u32", Kind::Uint, 6, example = 0x0a0b_0c0d,
        read |[ssrc @ .., _, _]| Some(u32::from_be_bytes(ssrc)),
        write |ssrc| (u64::from(ssrc) << 16).to_be_bytes()[2..],
        show |ssrc| "{}", ssrc;

    bool, "bool", Kind::Boolean, 2, example = true,
        read |[high, low]| (high == 0 && low < 2).then_some(low == 1),
        write |flag| [0, u8::from(flag)],
        show |flag| "{}", flag;

    bool as TopBit, "bool", Kind::Flag, 2, example = true,
        read |[first, _spare]| Some(first & 0x80 != 0),
        write |flag| [u8::from(flag) << 7, 0],
        show |flag| "{}", flag;

    QueueInfo, "QueueInfo", QUEUE_INFO, 2, example = QueueInfo { position: 1, priority: 2 },
        read |[position, priority]| Some(QueueInfo { position, priority }),
        write |info| [info.position, info.priority],
        show |info| "position {}, priority {}", info.position, info.priority;

    FloorIndicator, "FloorIndicator", Kind::Custom, 2,
        example = FloorIndicator::NORMAL | FloorIndicator::QUEUEING,
        read |octets| Some(FloorIndicator(u16::from_be_bytes(octets) & FloorIndicator::ALL.0)),
        write |flags| flags.0.to_be_bytes(),
        show |flags| "{}", flags;

    Source, "Source", <Source as IeValue>::KIND, 2, example = Source::Participant,
        read |octets| IeValue::read(&mut Reader::new(&octets)).ok(),
        write |source| (source as u16).to_be_bytes(),
        show |source| "{}", name_of(<Source as IeValue>::KIND, source as u64);

    Purpose, "Purpose", <Purpose as IeValue>::KIND, 2, example = Purpose::CancelResult,
        read |octets| IeValue::read(&mut Reader::new(&octets)).ok(),
        write |purpose| (purpose as u16).to_be_bytes(),
        show |purpose| "{}", name_of(<Purpose as IeValue>::KIND, purpose as u64);
}

fn name_of(kind: Kind, number: u64) -> &'static str {
    kind.values().find(|&(value, _)| value == number).map_or("", |(_, name)| name)
}

impl<'a> Value<'a> for UserId<'a> {
    const NAME: &'static str = "UserId";
    const KIND: Kind = Kind::Octets;
    const LENGTH: Length = Length::Between(1, LONGEST);

    type Owned = UserId<'static>;

    #[inline]
    fn read(octets: &'a [u8]) -> Option<Self> {
        (!octets.is_empty()).then(|| octets.into())
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.octets(self);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        IeValue::describe(self, f)
    }

    fn example() -> Self {
        "sip:alice@example.org".into()
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_shared(source)
    }
}

impl<'a> Value<'a> for RejectCause<'a> {
    const NAME: &'static str = "RejectCause";
    const KIND: Kind = Kind::Structure(&[
        part("cause", Kind::Uint, Length::Exactly(2)),
        part("phrase", Kind::Octets, Length::AtLeast(0)),
    ]);
    const LENGTH: Length = Length::Between(2, LONGEST);

    type Owned = RejectCause<'static>;

    #[inline]
    fn read(octets: &'a [u8]) -> Option<Self> {
        let (&cause, phrase) = octets.split_first_chunk()?;
        let phrase = (!phrase.is_empty()).then(|| phrase.into());
        Some(Self { cause: u16::from_be_bytes(cause), phrase })
    }

    fn len(&self) -> usize {
        2 + self.phrase.as_ref().map_or(0, |phrase| phrase.len())
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u16(self.cause);
        writer.octets(self.phrase.as_deref().unwrap_or_default());
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "cause {}", self.cause)?;
        self.phrase.iter().try_for_each(|phrase| write!(f, ", {phrase:?}"))
    }

    fn example() -> Self {
        Self { cause: 1, phrase: Some("busy".into()) }
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_shared(source)
    }
}

impl<'a> Value<'a> for TrackInfo<'a> {
    const NAME: &'static str = "TrackInfo";
    const KIND: Kind = Kind::Structure(&[
        part("queueing", Kind::Boolean, ONE_OCTET),
        part("participant_type", Kind::Octets, Length::AtLeast(1)),
        part("references", <Vec<u32> as Value>::KIND, Length::AtLeast(0)),
    ]);
    const LENGTH: Length = Length::Between(2, LONGEST);

    type Owned = TrackInfo<'static>;

    fn read(octets: &'a [u8]) -> Option<Self> {
        let (&[queueing @ 0..=1, length], rest) = octets.split_first_chunk()? else { return None };
        let (text, references) = rest.split_at_checked(padded(length.into()))?;
        Some(Self {
            queueing: queueing == 1,
            participant_type: text[..length.into()].into(),
            references: read_words(references)?,
        })
    }

    fn len(&self) -> usize {
        2 + padded(self.participant_type.len()) + 4 * self.references.len()
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.octets(&[self.queueing.into(), self.participant_type.len() as u8]);
        writer.octets(&self.participant_type);
        write_padding(self.participant_type.len(), writer);
        write_words(&self.references, writer);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { queueing, participant_type, references } = self;
        write!(f, "queueing {queueing}, {participant_type:?}, references {references:?}")
    }

    fn example() -> Self {
        Self { queueing: true, participant_type: "dispatcher".into(), references: vec![9] }
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_shared(source)
    }
}

fn read_words(octets: &[u8]) -> Option<Vec<u32>> {
    let (words, []) = octets.as_chunks() else { return None };
    Some(words.iter().copied().map(u32::from_be_bytes).collect())
}

fn write_words(words: &[u32], writer: &mut Writer<'_>) {
    words.iter().for_each(|word| writer.octets(&word.to_be_bytes()));
}

impl Value<'_> for Vec<u32> {
    const NAME: &'static str = "Vec<u32>";
    const KIND: Kind = Kind::List(&part("ssrc", Kind::Uint, Length::Exactly(4)));
    const LENGTH: Length = Length::Between(2, LONGEST);

    type Owned = Self;

    fn read(octets: &[u8]) -> Option<Self> {
        let (&[count, _spare], ssrcs) = octets.split_first_chunk()?;
        read_words(ssrcs).filter(|ssrcs| Vec::len(ssrcs) == usize::from(count))
    }

    fn len(&self) -> usize {
        2 + 4 * Vec::len(self)
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.octets(&[Vec::len(self) as u8, 0]);
        write_words(self, writer);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }

    fn example() -> Self {
        vec![1, 2]
    }

    fn share(self, _: &Bytes) -> Self {
        self
    }
}

/// The octets of each kind of location.
const LOCATION_OCTETS: [usize; 8] = [0, 7, 5, 3, 2, 1, 6, 2];

impl<'a> Value<'a> for Location<'a> {
    const NAME: &'static str = "Location";
    const KIND: Kind = Kind::Structure(&[
        part("type", Kind::Uint, ONE_OCTET),
        part("value", Kind::Custom, Length::Between(0, 7)),
    ]);
    const LENGTH: Length = Length::Between(1, 8);

    type Owned = Location<'static>;

    fn read(mut octets: &'a [u8]) -> Option<Self> {
        Self::take(&mut octets).filter(|_| octets.is_empty())
    }

    fn len(&self) -> usize {
        1 + self.value.len()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        let length = self.value.len();
        match LOCATION_OCTETS.get(usize::from(self.kind)) {
            None => Err(Violation::reserved(self.kind.into()).into()),
            Some(&octets) if octets == length => Ok(()),
            Some(&octets) => Err(EncodeErrorKind::BadLength { length, min: octets, max: octets }),
        }
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u8(self.kind);
        writer.octets(&self.value);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "type {} {:x}", self.kind, self.value)
    }

    fn example() -> Self {
        Self { kind: 6, value: Octets::borrowed(&[0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f]) }
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_shared(source)
    }
}

/// A value that can stand in a list, after a count of one octet.
pub(crate) trait Item<'a>: Value<'a> {
    const LIST_NAME: &'static str;
    /// Whether a length octet goes before it.
    const HAS_A_LENGTH: bool;

    /// Takes one from the start of `octets`.
    fn take(octets: &mut &'a [u8]) -> Option<Self>;
}

impl<'a> Item<'a> for UserId<'a> {
    const LIST_NAME: &'static str = "Vec<UserId>";
    const HAS_A_LENGTH: bool = true;

    fn take(octets: &mut &'a [u8]) -> Option<Self> {
        let length = usize::from(*octets.split_off_first()?);
        Value::read(octets.split_off(..length)?)
    }
}

impl<'a> Item<'a> for Location<'a> {
    const LIST_NAME: &'static str = "Vec<Location>";
    const HAS_A_LENGTH: bool = false;

    fn take(octets: &mut &'a [u8]) -> Option<Self> {
        let kind = *octets.split_off_first()?;
        let length = *LOCATION_OCTETS.get(usize::from(kind))?;
        Some(Self { kind, value: octets.split_off(..length)?.into() })
    }
}

impl<'a, T: Item<'a>> Value<'a> for Vec<T> {
    const NAME: &'static str = T::LIST_NAME;
    const KIND: Kind = Kind::List(&const { part("item", T::KIND, T::LENGTH) });
    const LENGTH: Length = Length::Between(1, LONGEST);

    type Owned = Vec<T::Owned>;

    fn read(mut octets: &'a [u8]) -> Option<Self> {
        let count = *octets.split_off_first()?;
        let items: Option<Self> = (0..count).map(|_| T::take(&mut octets)).collect();
        items.filter(|_| octets.is_empty())
    }

    fn len(&self) -> usize {
        1 + self.iter().map(|item| usize::from(T::HAS_A_LENGTH) + item.len()).sum::<usize>()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        self.iter().try_for_each(field::check)
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u8(Vec::len(self) as u8);
        for item in self {
            if T::HAS_A_LENGTH {
                writer.u8(item.len() as u8);
            }
            item.write(writer);
        }
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_list(self, f, T::describe)
    }

    fn example() -> Self {
        vec![T::example()]
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_iter().map(|item| item.share(source)).collect()
    }
}

fn describe_list<T>(
    items: &[T],
    f: &mut Formatter<'_>,
    describe: impl Fn(&T, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { "; " })?;
        describe(item, f)?;
    }
    f.write_str("]")
}

// The IDs of the fields that follow the queue's size, once for each user who waits (8.2.5).
const QUEUED_SSRC: u8 = 14;
const QUEUED_USER_ID: u8 = 9;
const QUEUE_INFO_ID: u8 = 3;

impl<'a> Value<'a> for Vec<QueuedUser<'a>> {
    const NAME: &'static str = "Vec<QueuedUser>";
    const KIND: Kind = Kind::List(&part(
        "user",
        Kind::Structure(&[
            part("ssrc", Kind::Uint, Length::Exactly(4)),
            part("user_id", Kind::Octets, Length::AtLeast(1)),
            part("position", Kind::Uint, ONE_OCTET),
            part("priority", Kind::Uint, ONE_OCTET),
        ]),
        Length::AtLeast(0),
    ));
    const LENGTH: Length = Length::Exactly(2);

    type Owned = Vec<QueuedUser<'static>>;

    fn read(_: &'a [u8]) -> Option<Self> {
        None
    }

    const LATER_IDS: &'static [u8] = &[QUEUED_SSRC, QUEUED_USER_ID, QUEUE_INFO_ID];

    /// If its later fields are not as many whole users as the size says, they are all malformed.
    fn read_with_later(octets: &'a [u8], mut later: Fields<'a>) -> Option<Self> {
        let mut ssrcs = Vec::new();
        let mut user_ids = Vec::new();
        let mut infos = Vec::new();
        while let Some(field) = later.next() {
            match field.id {
                QUEUED_SSRC => ssrcs.push(<u32 as Value>::read(field.value)),
                QUEUED_USER_ID => user_ids.push(<UserId as Value>::read(field.value)),
                QUEUE_INFO_ID => infos.push(<QueueInfo as Value>::read(field.value)),
                _ => {}
            }
        }
        let size = usize::from(<u16 as Value>::read(octets)?);
        if [Vec::len(&ssrcs), Vec::len(&user_ids), Vec::len(&infos)] != [size; 3] {
            return None;
        }
        let user = |((ssrc, user_id), info): ((Option<_>, Option<_>), Option<_>)| {
            let QueueInfo { position, priority } = info?;
            Some(QueuedUser { ssrc: ssrc?, user_id: user_id?, position, priority })
        };
        ssrcs.into_iter().zip(user_ids).zip(infos).map(user).collect()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        self.iter().try_for_each(|user| field::check(&user.user_id))
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u16(Vec::len(self) as u16);
    }

    fn later_len(&self) -> usize {
        const SSRC_AND_INFO: usize = 8 + 4;
        self.iter().map(|user| SSRC_AND_INFO + field::encoded_len(&user.user_id)).sum()
    }

    fn write_later(&self, writer: &mut Writer<'_>) {
        for &QueuedUser { ssrc, ref user_id, position, priority } in self {
            field::write(QUEUED_SSRC, &ssrc, writer);
            field::write(QUEUED_USER_ID, user_id, writer);
            field::write(QUEUE_INFO_ID, &QueueInfo { position, priority }, writer);
        }
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_list(self, f, |QueuedUser { ssrc, user_id, position, priority }, f| {
            write!(f, "{position}: {:?}, SSRC {ssrc}, priority {priority}", user_id.0)
        })
    }

    fn example() -> Self {
        vec![QueuedUser {
            ssrc: 7,
            user_id: "sip:bob@example.org".into(),
            position: 1,
            priority: 0,
        }]
    }

    fn share(self, source: &Bytes) -> Self::Owned {
        self.into_shared(source)
    }
}
