//! The plugin against the decoder, on the derive's random tables, with good and damaged octets.

use std::fs;

use monp_tests::{Random, hex};

use super::{datagram, dissect};
use crate::derive::generated::{Project, Purpose};

const TABLES: u64 = 250;
const DAMAGED_COPIES: usize = 30;

/// The carrier and the type octet, which are never damaged.
const HEAD: usize = 2;

/// `Shown` writes the filters and values that the plugin should give for what the decoder read.
const SUPPORT: &str = r#"
fn band_rule(_: &Band) -> Result<(), Violation> { Ok(()) }

trait Shown { fn show(&self, name: &str, out: &mut String); }

macro_rules! shown {
    ($([$($generics:tt)*] $($type:ty),* => |$value:ident, $name:ident, $out:ident| $body:expr;)*) => {
        $(shown!(@each [$($generics)*] |$value, $name, $out| $body, $($type),*);)*
    };
    (@each $generics:tt |$value:ident, $name:ident, $out:ident| $body:expr, $($type:ty),*) => {
        $(shown!(@one $generics |$value, $name, $out| $body, $type);)*
    };
    (@one [$($generics:tt)*] |$value:ident, $name:ident, $out:ident| $body:expr, $type:ty) => {
        impl<$($generics)*> Shown for $type {
            fn show(&self, $name: &str, $out: &mut String) { let $value = self; $body }
        }
    };
}

shown! {
    [] str => |text, name, out| {
        let text = text.replace("\r\n", " ").replace(['\r', '\n', '\t'], " ");
        if !text.is_empty() { *out += &format!("\t{}={text}", &name[1..]) }
    };
    [] [u8] => |octets, name, out| {
        let is_plain = |text: &&str| text.chars().all(|c| !c.is_control() || "\t\r\n".contains(c));
        match str::from_utf8(octets).ok().filter(is_plain) {
            Some(text) => text.show(name, out),
            None => format!("0x{}", digits(octets)).as_str().show(name, out),
        }
    };
    [] u8, u16, u32, u64, i8, i16, i32, i64, Ipv4Addr, Ipv6Addr
        => |value, name, out| value.to_string().as_str().show(name, out);
    [] bool => |value, name, out| u8::from(*value).show(name, out);
    [] Band, Wide => |value, name, out| format!("{value:?}").to_lowercase().as_str().show(name, out);
    [] OpenWide<Wide> => |value, name, out| match value {
        OpenWide::Known(known) => known.show(name, out),
        OpenWide::Unknown(number) => number.show(name, out),
    };
    [] Octets<'_>, Bytes, Vec<u8>, [u8; 2] => |value, name, out| value[..].show(name, out);
    [] String => |value, name, out| value.as_bytes().show(name, out);
    [] ie::GroupId<'_>, ie::CallStartTime => |value, name, out| value.0.show(name, out);
    [] ExtensionGroup<2> => |value, name, out| each(value.contents(), name, out);
    [] Nested<Inner> => |value, name, out| {
        let Inner::Note(note) = &value.0;
        "note".show(&format!("{name}.type"), out);
        note.level.show(&format!("{name}.level"), out);
        each(&note.words, &format!("{name}.words"), out)
    };
    [T: Shown] List<T>, CountedList<T>, CountedList<T, 2> => |value, name, out| each(&value.0, name, out);
}

fn each<'v, T: Shown + 'v>(values: impl IntoIterator<Item = &'v T>, name: &str, out: &mut String) {
    values.into_iter().for_each(|value| value.show(name, out));
}

fn digits(octets: &[u8]) -> String { octets.iter().map(|octet| format!("{octet:02x}")).collect() }

/// A `Tool` asks for serde, which the plugin does not use and which is slow to compile.
macro_rules! without_serde {
    ($type:ty) => {
        impl<'a> serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> { unreachable!() }
        }
        impl<'a, 'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(_: D) -> Result<Self, D::Error> { unreachable!() }
        }
    };
}

macro_rules! set {
    ($set:ident, $keys:tt, $($variant:ident $table:ident)*) => {
        #[derive(MessageSet)]
        #[message_set $keys]
        enum $set<'a> { $($variant($table::Root<'a>),)* }

        impl $set<'_> {
            fn print_good() {
                let mut messages = Vec::new();
                $(messages.extend($table::values().into_iter().map($set::$variant));)*
                for octets in messages.iter().flat_map(|message| message.to_datagram()) {
                    println!("{}", digits(&octets));
                }
            }

            fn verdict(datagram: &[u8]) -> String {
                let mut out = String::from("valid");
                match $set::from_datagram(datagram) {
                    $(Ok($set::$variant(message)) => message.show("", &mut out),)*
                    Err(error) => out = format!("{} {:?} {}", error.kind.name(), error.field, error.offset),
                }
                out
            }
        }
    };
}

fn answer(question: &str, mut print_good: impl FnMut(), verdict: impl Fn(&[u8]) -> String, tool: monp_cli::Tool) {
    match question {
        "plugin" => {
            let plugin = monp_cli::Invocation::new(&["wireshark"]).run_with(&tool, b"").1;
            print!("{}", String::from_utf8(plugin).unwrap());
        }
        "good" => print_good(),
        file => for line in std::fs::read_to_string(file).unwrap().lines() {
            println!("{}", verdict(&Octets::from_hex(line).unwrap()));
        },
    }
}
"#;

const MAIN: &str = r#"
fn main() {
    answer(
        &std::env::args().nth(1).unwrap(),
        || { Usual::print_good(); Long::print_good() },
        |datagram| if datagram[0] == 0x31 { Usual::verdict(datagram) } else { Long::verdict(datagram) },
        monp_cli::Tool::new().with::<Usual>("usual").with::<Long>("long"),
    );
}
"#;

/// Every other table is in a set with the other rule for unknown IEs.
fn program() -> Project {
    let project = Project::new(Purpose::Plugin, TABLES, SUPPORT);
    assert!(project.tables.len() > 100, "{} tables compile", project.tables.len());
    let variants = |parity| -> String {
        let seeds = project.tables.iter().filter(|seed| *seed % 2 == parity);
        seeds.map(|seed| format!("M{seed} table{seed} ")).collect()
    };
    project.set_main(&format!(
        "set!(Usual, (carrier = 0x31), {});\nset!(Long, (carrier = 0x32, long_unknown_ies), {});{MAIN}",
        variants(0),
        variants(1)
    ));
    project
}

fn damaged(good: &[u8], random: &mut Random) -> Vec<u8> {
    let mut octets = good.to_vec();
    let mut place = || HEAD + random.below((good.len() - HEAD).max(1) as u64) as usize;
    let at = place();
    let other = place();
    match random.below(8) {
        _ if good.len() == HEAD => octets.extend([0x71, 0, 1, 0x80]),
        0 => octets.truncate(at),
        1 => octets.extend_from_slice(&good[at..]),
        2 => octets.extend([random.pick(&[0x6f, 0x70, 0x77, 0x7f]), 0, 1, 0x80]),
        3 => octets[at] = random.pick(&[0, 1, 2, 0x70, 0x80, 0xc0, 0xed, 0xff]),
        4 => octets[at] ^= 1 << random.below(8),
        5 => octets[at] = octets[at].wrapping_sub(1),
        // One value grows by an octet, or all that end at one place do.
        6 => {
            octets[at] = octets[at].wrapping_add(1);
            octets.insert(at.max(other) + 1, 0x81);
        }
        _ => {
            let end = random.pick(&[at + 1, good.len()]);
            for length in
                (HEAD..end).filter(|&length| usize::from(good[length]) == end - length - 1)
            {
                octets[length] = good[length].wrapping_add(1);
            }
            octets.insert(end, random.pick(&[b'z', 0x81]));
        }
    }
    octets
}

/// Sorts the values by their names. The items of a list stay in order.
fn sorted(mut values: Vec<(&str, &str)>) -> String {
    values.sort_by_key(|(name, _)| *name);
    format!("valid {values:?}")
}

#[test]
#[ignore = "needs tshark, and builds a crate"]
fn random_tables_agree_with_the_rust_decoder() {
    let program = program();
    let mut random = Random::new(0);
    let mut cases = Vec::new();
    for good in program.run(&["good"]).lines().map(hex) {
        cases.extend((0..DAMAGED_COPIES).map(|_| damaged(&good, &mut random)));
        cases.push(good);
    }
    cases.sort();
    cases.dedup();
    let lines: Vec<String> = cases
        .iter()
        .map(|case| case.iter().map(|octet| format!("{octet:02x}")).collect())
        .collect();
    fs::write(program.folder.join("cases"), lines.join("\n")).unwrap();
    let verdicts = program.run(&["cases"]);
    let frames = dissect(&program.run(&["plugin"]), cases.iter().map(|case| datagram(case)), &[]);
    assert_eq!((frames.len(), verdicts.lines().count()), (cases.len(), cases.len()));

    let mut differences = Vec::new();
    for ((frame, verdict), line) in frames.iter().zip(verdicts.lines()).zip(&lines) {
        let decoder = match verdict.strip_prefix("valid") {
            Some(values) => {
                sorted(values.split('\t').filter_map(|pair| pair.split_once('=')).collect())
            }
            None => verdict.into(),
        };
        let plugin = match (frame.value("error.kind"), frame.value("error.offset")) {
            (Some(kind), Some(offset)) => {
                format!("{kind} {:?} {offset}", frame.value("error.field"))
            }
            _ => {
                let is_value =
                    |(name, _): &(&str, &str)| !["service", "type", "skipped"].contains(name);
                sorted(frame.filled().filter(is_value).collect())
            }
        };
        if plugin != decoder {
            differences.push(format!("{line}\n  decoder: {decoder}\n  plugin:  {plugin}\n"));
        }
    }
    let valid = verdicts.lines().filter(|verdict| verdict.starts_with("valid")).count();
    println!("{} tables, {} datagrams, {valid} valid", program.tables.len(), cases.len());
    assert!(valid > 1000 && cases.len() - valid > 1000);
    assert!(
        differences.is_empty(),
        "{} differ:\n{}",
        differences.len(),
        differences[..differences.len().min(20)].concat()
    );
}
