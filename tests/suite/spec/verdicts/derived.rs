//! The kinds of change that need the derives: structures, values that grow, choices, nested messages
//! and fallbacks. Every short message of each edition is decoded with the others of its group.

use std::collections::BTreeSet;

use monp_core::{
    Codec, Decode, DecodeErrorKind, Dissection, Encode, IeValue, Message, MessageSet, Nested, Open,
    Role,
};
use monp_spec::{Tables, Verdict, diff};

/// Type octets, lengths, values and an IEI.
const ALPHABET: [u8; 6] = [0, 1, 2, 3, 4, 0x81];
const LONGEST: usize = 5;

struct Edition {
    name: &'static str,
    tables: Tables,
    dissect: fn(&[u8]) -> Dissection<'_>,
    /// All that it can write from the alphabet. A fallback writes nothing of its own.
    messages: Vec<Vec<u8>>,
}

impl Edition {
    fn of<S: MessageSet + Codec + Encode + for<'a> Decode<'a>>(name: &'static str) -> Self {
        let is_written = |octets: &Vec<u8>| {
            S::decode(octets).is_ok_and(|message| message.to_bytes().unwrap() == octets[..])
        };
        let mut messages = Vec::new();
        let mut candidates: Vec<_> = S::TABLES.iter().map(|table| vec![table.code]).collect();
        while let Some(octets) = candidates.pop() {
            if octets.len() < LONGEST {
                candidates.extend(ALPHABET.map(|octet| [&octets[..], &[octet]].concat()));
            }
            messages.extend(Some(octets).filter(is_written));
        }
        assert!(!messages.is_empty(), "{name}");
        Self { name, tables: Tables::of::<S>(), dissect: |octets| S::dissect(octets), messages }
    }

    fn hear(&self, octets: &[u8], writer: &Self) -> Verdict {
        let sent = (writer.dissect)(octets);
        let heard = (self.dissect)(octets);
        let name = sent.table.unwrap().name;
        let is_kept_whole = heard.table.is_some_and(|table| table.last_code.is_some());
        let kind = heard.fault.as_ref().map(|fault| &fault.kind);
        if is_kept_whole || matches!(kind, Some(DecodeErrorKind::UnknownMessageType { .. })) {
            let is_named = |own: &Vec<u8>| (self.dissect)(own).table.unwrap().name == name;
            return if self.messages.iter().any(is_named) {
                Verdict::Fails
            } else {
                Verdict::Skips
            };
        }
        if heard.fault.is_some() {
            return Verdict::Fails;
        }
        let sent = facts(&sent);
        let heard = facts(&heard);
        if !heard.is_subset(&sent) {
            Verdict::Misreads
        } else if heard != sent {
            Verdict::Skips
        } else {
            Verdict::Reads
        }
    }
}

/// What a message says, such as `level=3`. An unset flag or an empty list says nothing.
fn facts(message: &Dissection<'_>) -> BTreeSet<String> {
    let mut facts = BTreeSet::from([message.table.unwrap().name.to_owned()]);
    for element in &message.elements {
        if let Role::Ie(row) = element.role {
            let words = element.meaning.split([' ', '{', '}', '(', ')']);
            let words = words.filter(|word| !word.is_empty() && !word.ends_with("=false"));
            let words = words.filter(|word| !word.ends_with("=[]"));
            facts.extend(words.map(|word| format!("{} {word}", row.field)));
        }
    }
    facts
}

/// Holds `diff` to the codec between the first edition and each other one, both ways.
#[track_caller]
fn assert_true_verdicts(editions: &[Edition]) {
    let (first, others) = editions.split_first().unwrap();
    let mut wrong = Vec::new();
    for (reader, writer) in others.iter().flat_map(|other| [(first, other), (other, first)]) {
        let changes = diff(&reader.tables, &writer.tables);
        let verdict = changes.iter().map(|change| change.old_reads_new).max();
        let observed = writer.messages.iter().map(|octets| reader.hear(octets, writer)).max();
        if verdict != observed {
            wrong.push(format!("{} given {}: {observed:?}, {changes:?}", reader.name, writer.name));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// An edition whose one message holds this type behind a length octet.
macro_rules! holding {
    ($name:literal, $value:ty $(, $definition:item)?) => {{
        $(#[derive(IeValue)] $definition)?
        #[derive(Message)]
        #[message(type = 1)]
        struct Hello {
            #[ie(format = "LV")]
            value: $value,
        }
        #[derive(MessageSet)]
        enum Set {
            Hello(Hello),
        }
        Edition::of::<Set>($name)
    }};
}

#[derive(Clone, Copy, IeValue)]
enum Mode {
    Low = 1,
    High = 2,
}

#[test]
fn structures() {
    assert_true_verdicts(&[
        holding!(
            "first",
            Value,
            struct Value {
                mode: Mode,
                level: u8,
            }
        ),
        holding!(
            "appended",
            Value,
            struct Value {
                mode: Mode,
                level: u8,
                added: u8,
            }
        ),
        holding!(
            "prepended",
            Value,
            struct Value {
                added: u8,
                mode: Mode,
                level: u8,
            }
        ),
        holding!(
            "swapped",
            Value,
            struct Value {
                level: u8,
                mode: Mode,
            }
        ),
        holding!(
            "wider",
            Value,
            struct Value {
                mode: Mode,
                level: u16,
            }
        ),
        holding!(
            "without its first",
            Value,
            struct Value {
                level: u8,
            }
        ),
    ]);
}

#[test]
fn a_structure_with_a_length_inside() {
    assert_true_verdicts(&[
        holding!(
            "first",
            Value,
            struct Value {
                #[ie(format = "LV", length = "1-2")]
                name: Vec<u8>,
            }
        ),
        holding!(
            "appended",
            Value,
            struct Value {
                #[ie(format = "LV", length = "1-2")]
                name: Vec<u8>,
                added: u8,
            }
        ),
        holding!(
            "longer",
            Value,
            struct Value {
                #[ie(format = "LV", length = "1-3")]
                name: Vec<u8>,
            }
        ),
    ]);
}

#[test]
fn spare_bits() {
    assert_true_verdicts(&[
        holding!(
            "first",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                level: u8,
            }
        ),
        holding!(
            "a flag in them",
            Value,
            struct Value {
                #[ie(bits = 1)]
                urgent: bool,
                #[ie(spare_before = 5, bits = 2)]
                level: u8,
            }
        ),
        holding!(
            "an enum in them",
            Value,
            struct Value {
                #[ie(bits = 2)]
                mode: Mode,
                #[ie(spare_before = 4, bits = 2)]
                level: u8,
            }
        ),
        holding!(
            "wider",
            Value,
            struct Value {
                #[ie(spare_before = 5, bits = 3)]
                level: u8,
            }
        ),
        holding!(
            "shifted",
            Value,
            struct Value {
                #[ie(spare_before = 5, bits = 2, spare_after = 1)]
                level: u8,
            }
        ),
    ]);
}

#[test]
fn values_that_grow() {
    assert_true_verdicts(&[
        holding!("two octets", u16),
        holding!("one octet", u8),
        holding!("a newtype, which may grow", Value, struct Value(u8);),
    ]);
    assert_true_verdicts(&[holding!("closed", Mode), holding!("open", Open<Mode>)]);
}

#[test]
fn choices() {
    assert_true_verdicts(&[
        holding!(
            "first",
            Value,
            enum Value {
                #[ie(tag = 1)]
                One { level: u8 },
            }
        ),
        holding!(
            "another case",
            Value,
            enum Value {
                #[ie(tag = 1)]
                One { level: u8 },
                #[ie(tag = 2)]
                Two { level: u16 },
            }
        ),
        holding!(
            "another field",
            Value,
            enum Value {
                #[ie(tag = 1)]
                One { level: u8, added: u8 },
            }
        ),
    ]);
}

/// A message with one field.
macro_rules! message {
    ($name:ident, $code:literal, $value:ty) => {
        #[derive(Message)]
        #[message(type = $code)]
        pub struct $name {
            #[ie(format = "V")]
            value: $value,
        }
    };
}

message!(Ping, 1, u8);
message!(Pong, 2, Mode);

mod swapped {
    use super::{Message, Mode};

    message!(Ping, 2, u8);
    message!(Pong, 1, Mode);
}

mod longer {
    use super::Message;

    message!(Pong, 1, u16);
    message!(Ping, 3, u8);
}

#[derive(Message)]
#[message(type = 1..=4)]
struct Other {
    #[ie(format = "V")]
    message_type: u8,
    #[ie(format = "V")]
    body: Vec<u8>,
}

#[test]
fn messages_and_fallbacks() {
    #[derive(MessageSet)]
    enum Both {
        Ping(Ping),
        Pong(Pong),
    }
    #[derive(MessageSet)]
    enum One {
        Ping(Ping),
    }
    #[derive(MessageSet)]
    enum Swapped {
        Ping(swapped::Ping),
        Pong(swapped::Pong),
    }
    #[derive(MessageSet)]
    enum Longer {
        Ping(longer::Ping),
        Pong(longer::Pong),
    }
    #[derive(MessageSet)]
    enum Keeping {
        Ping(Ping),
        #[message_set(fallback)]
        Other(Other),
    }
    #[derive(MessageSet)]
    enum KeepingBoth {
        Ping(Ping),
        Pong(Pong),
        #[message_set(fallback)]
        Other(Other),
    }
    assert_true_verdicts(&[
        Edition::of::<Both>("both"),
        Edition::of::<One>("one"),
        Edition::of::<Swapped>("swapped"),
        Edition::of::<Longer>("a longer one in its place"),
    ]);
    assert_true_verdicts(&[
        Edition::of::<Keeping>("a fallback"),
        Edition::of::<KeepingBoth>("a message in its range"),
    ]);
    assert_true_verdicts(&[
        holding!("both nested", Nested<Both>),
        holding!("one nested", Nested<One>),
    ]);
}

/// Between any two, no verdict is milder than the codec's, and the usual additions break nothing.
#[test]
fn branching_structures() {
    let editions = [
        holding!(
            "two optional, swapped",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(optional)]
                b: Option<u8>,
                #[ie(optional)]
                a: Option<u8>,
            }
        ),
        holding!(
            "plain",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
            }
        ),
        holding!(
            "a flag in spare bits",
            Value,
            struct Value {
                #[ie(spare_before = 5, bits = 1)]
                flag: bool,
                #[ie(bits = 2)]
                n: u8,
                #[ie(present_if = flag)]
                a: Option<u8>,
            }
        ),
        holding!(
            "optional",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(optional)]
                a: Option<u8>,
            }
        ),
        holding!(
            "two optional",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(optional)]
                a: Option<u8>,
                #[ie(optional)]
                b: Option<u8>,
            }
        ),
        holding!(
            "mandatory",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                a: u8,
            }
        ),
        holding!(
            "if 1",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(present_if = n == 1)]
                a: Option<u8>,
            }
        ),
        holding!(
            "if 1 or 2",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(present_if = n in [1, 2])]
                a: Option<u8>,
            }
        ),
        holding!(
            "if 1, wider",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(present_if = n == 1)]
                a: Option<u16>,
            }
        ),
        holding!(
            "if 1, then another",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(present_if = n == 1)]
                a: Option<u8>,
                b: u8,
            }
        ),
        holding!(
            "if 1, then optional",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(present_if = n == 1)]
                a: Option<u8>,
                #[ie(optional)]
                b: Option<u8>,
            }
        ),
        holding!(
            "counted",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(count = n)]
                a: Vec<u8>,
            }
        ),
        holding!(
            "counted + 1",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(count = n + 1)]
                a: Vec<u8>,
            }
        ),
        holding!(
            "counted, then optional",
            Value,
            struct Value {
                #[ie(spare_before = 6, bits = 2)]
                n: u8,
                #[ie(count = n)]
                a: Vec<u8>,
                #[ie(optional)]
                b: Option<u8>,
            }
        ),
    ];
    let verdict = |reader: &Edition, writer: &Edition| {
        let changes = diff(&reader.tables, &writer.tables);
        changes.iter().map(|change| change.old_reads_new).max().unwrap_or(Verdict::Reads)
    };
    let mut wrong = Vec::new();
    for reader in &editions {
        assert_eq!(diff(&reader.tables, &reader.tables), []);
        for writer in &editions {
            let observed = writer.messages.iter().map(|octets| reader.hear(octets, writer)).max();
            if Some(verdict(reader, writer)) < observed {
                wrong.push(format!("{} given {}: {observed:?}", reader.name, writer.name));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));

    let named = |name| editions.iter().find(|edition| edition.name == name).unwrap();
    for (old, new, verdicts) in [
        ("plain", "a flag in spare bits", [Verdict::Skips, Verdict::Reads]),
        ("plain", "optional", [Verdict::Skips, Verdict::Reads]),
        ("optional", "two optional", [Verdict::Skips, Verdict::Reads]),
        ("if 1", "if 1, then optional", [Verdict::Skips, Verdict::Reads]),
        ("counted", "counted, then optional", [Verdict::Skips, Verdict::Reads]),
        ("mandatory", "optional", [Verdict::Fails, Verdict::Reads]),
    ] {
        let (old, new) = (named(old), named(new));
        let changes = diff(&old.tables, &new.tables);
        assert_eq!([verdict(old, new), verdict(new, old)], verdicts, "{changes:#?}");
    }
}
