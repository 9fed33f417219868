//! Writes one random table as Rust, from every key and field type, without regard to the rules.

use monp_tests::Random;

/// How many values each table is tried with.
const VALUES: usize = 5;

/// A type, and expressions of it.
struct Type {
    name: String,
    values: Vec<String>,
    /// Whether every value is meant to fit in half an octet.
    is_nibble: bool,
}

struct Source {
    random: Random,
    items: Vec<String>,
}

pub fn table(random: Random) -> String {
    let mut source = Source { random, items: Vec::new() };
    let (mut fields, mut may_overflow) = (Vec::new(), false);
    for _ in 0..source.random.below(3) {
        if source.random.below(4) == 0 {
            for _ in 0..2 {
                let half = source.small_type();
                may_overflow |= !half.is_nibble;
                fields.push((r#"format = "V", length = "1/2""#.to_owned(), half));
            }
        } else {
            fields.push(source.ie(&["V", "LV", "LV-E"]));
        }
    }
    for index in 0..source.random.below(3) {
        let (keys, ty) = if source.random.below(4) == 0 {
            let half = source.small_type();
            may_overflow |= !half.is_nibble;
            (format!(r#"format = "TV", iei = "{}-""#, 8 + index), half)
        } else if source.random.below(6) == 0 {
            let flag = source.of("bool", |random| (random.below(2) == 0).to_string());
            fields.push((format!(r#"format = "T", iei = {}, optional"#, 0xf0 + index), flag));
            continue;
        } else {
            let (keys, ty) = source.ie(&["TV", "TLV", "TLV-E", "LV", "LV-E"]);
            (format!("{keys}, iei = {}", source.random.pick(&[0x20, 0x78, 0xc0]) + index), ty)
        };
        let (presence, ty) = source.with_presence(ty);
        fields.push((keys + presence, ty));
    }
    let check = source.random.pick(&["", ", check = fine"]);
    let message = source.declare(&format!("Message)]\n#[message(type = 1{check}"), fields);
    let runs = message.values.iter().map(|value| format!("holds({value}, {may_overflow})"));
    let (items, runs) = (source.items.concat(), runs.collect::<Vec<_>>().join("\n + "));
    format!("use super::*;\n{items}pub fn run() -> usize {{ {runs} }}")
}

impl Source {
    fn of(&mut self, name: &str, value: impl Fn(&mut Random) -> String) -> Type {
        let values = (0..VALUES).map(|_| value(&mut self.random)).collect();
        Type { name: name.into(), values, is_nibble: false }
    }

    fn number(&mut self, name: &str, bits: u64) -> Type {
        let ty = self.of(name, |random| (random.next_u64() >> (64 - bits)).to_string());
        Type { is_nibble: bits <= 4, ..ty }
    }

    fn band(&mut self) -> Type {
        let names = ["Low", "High", "Low", "High", "Low", "High", "Retired"];
        Type {
            is_nibble: true,
            ..self.of("Band", |random| format!("Band::{}", random.pick(&names)))
        }
    }

    fn text(&mut self) -> Type {
        let (name, convert) = self.random.pick(&[
            ("Octets<'a>", "into()"),
            ("ie::GroupId<'a>", "into()"),
            ("Bytes", "into()"),
            ("Vec<u8>", "into()"),
            ("String", "into()"),
        ]);
        self.of(name, |random| format!("{:?}.{convert}", &"wxyz"[random.below(3) as usize..]))
    }

    fn small_type(&mut self) -> Type {
        match self.random.below(5) {
            0 => self.number("u8", 4),
            1 => self.band(),
            _ => {
                let (width, spare) = self.random.pick(&[
                    (4, ["", ""]),
                    (4, ["", ""]),
                    (4, ["", ""]),
                    (4, [", spare_before = 4", ""]),
                    (4, ["", ", spare_after = 4"]),
                    (8, ["", ""]),
                ]);
                let mut fields = self.bit_fields(width);
                fields[0].0.push_str(spare[0]);
                fields.last_mut().unwrap().0.push_str(spare[1]);
                Type { is_nibble: width == 4, ..self.declare("IeValue", fields) }
            }
        }
    }

    fn bit_fields(&mut self, mut width: u64) -> Vec<(String, Type)> {
        let mut fields = Vec::new();
        while width > 0 {
            let bits = 1 + self.random.below(width);
            width -= bits;
            let ty = match bits {
                1 => self.of("bool", |random| (random.below(2) == 0).to_string()),
                2 | 3 => self.band(),
                4..=8 => self.number("u8", bits),
                _ => self.number("u64", bits),
            };
            fields.push((format!("bits = {bits}"), ty));
        }
        fields
    }

    fn any_type(&mut self, depth: u64) -> Type {
        match self.random.below(if depth < 3 { 12 } else { 7 }) {
            0 => {
                let bits = self.random.pick(&[8, 16, 32, 64]);
                self.number(&format!("u{bits}"), bits)
            }
            1 => self.of("[u8; { 1 + 1 }]", |random| format!("[{}, 7]", random.below(256))),
            2 | 3 => self.text(),
            4 => self.band(),
            5 => self.of("ExtensionGroup<2>", |random| {
                format!("ExtensionGroup::new(&{}).unwrap()", random.pick(&["[1]", "[127, 0]"]))
            }),
            6 => self.of("ie::CallStartTime", |random| format!("{}.into()", random.below(1 << 30))),
            7 if self.random.below(3) == 0 => self.small_type(),
            _ => self.structure(depth + 1),
        }
    }

    fn structure(&mut self, depth: u64) -> Type {
        let mut fields = Vec::new();
        for _ in 0..=self.random.below(2) {
            match self.random.below(6) {
                0 => {
                    let width = self.random.pick(&[8, 16, 40, 64]);
                    fields.extend(self.bit_fields(width));
                }
                1 => {
                    let length = self.random.pick(&["2-4", "2-4", "3", "1-x"]);
                    fields.push((format!(r#"format = "V", length = "{length}""#), self.text()));
                }
                2 => {
                    let format = self.random.pick(&["LV", "LV-E"]);
                    fields.push((format!(r#"format = "{format}""#), self.any_type(depth)));
                }
                _ => fields.push((String::new(), self.any_type(depth))),
            }
        }
        self.declare("IeValue", fields)
    }

    fn ie(&mut self, formats: &[&str]) -> (String, Type) {
        let format = format!(r#"format = "{}""#, self.random.pick(formats));
        match self.random.below(10) {
            0 => {
                let port = self.of("Port", |random| format!("Port({})", random.below(1 << 16)));
                (format + ", with = port", port)
            }
            1 | 2 => {
                let length = self.random.pick(&["4", "3-n", "3-7"]);
                (format!(r#"{format}, length = "{length}", name = "Text""#), self.text())
            }
            _ => (format, self.any_type(0)),
        }
    }

    fn with_presence(&mut self, ty: Type) -> (&'static str, Type) {
        let keys = self.random.pick(&["", ", optional", ", conditional = either", ", repeated"]);
        let (holder, none) = match keys {
            "" => return (keys, ty),
            ", repeated" => ("Vec", "vec![]"),
            _ => ("Option", "None"),
        };
        let held = |(index, value): (usize, &String)| match holder {
            _ if index == 0 => none.to_owned(),
            "Vec" => format!("vec![{value}, {}]", ty.values[0]),
            _ => format!("Some({value})"),
        };
        let values = ty.values.iter().enumerate().map(held).collect();
        (keys, Type { name: format!("{holder}<{}>", ty.name), values, is_nibble: false })
    }

    /// Declares a struct, with named fields or, for a value, perhaps without.
    fn declare(&mut self, derive: &str, fields: Vec<(String, Type)>) -> Type {
        let bare = format!("T{}", self.items.len());
        let borrows = fields.iter().any(|(_, ty)| ty.name.contains("'a"));
        let name = format!("{bare}{}", if borrows { "<'a>" } else { "" });
        let is_tuple = derive == "IeValue" && self.random.below(3) == 0;
        let label = |index: usize| if is_tuple { String::new() } else { format!("f{index}: ") };
        let body = |field: &dyn Fn(String, &(String, Type)) -> String| {
            let list: String =
                fields.iter().enumerate().map(|(i, it)| field(label(i), it)).collect();
            if is_tuple { format!("({list})") } else { format!("{{ {list} }}") }
        };
        let declared = body(&|label, (keys, ty)| format!("\n#[ie({keys})] {label}{},", ty.name));
        let end = if is_tuple { ";" } else { "" };
        self.items
            .push(format!("#[derive(Debug, PartialEq, {derive})]\nstruct {name}{declared}{end}\n"));
        let value = |index: usize| {
            format!("{bare}{}", body(&|label, (_, ty)| format!("{label}{},", ty.values[index])))
        };
        Type { values: (0..VALUES).map(value).collect(), name, is_nibble: false }
    }
}
