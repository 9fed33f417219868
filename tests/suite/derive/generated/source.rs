//! Writes one random table as Rust, from every key and field type, without regard to the rules.

use monp_tests::Random;

use super::shape::Shape;

/// How many values each table is tried with.
const VALUES: usize = 5;

/// A type, and expressions of it.
pub struct Type {
    pub name: String,
    pub values: Vec<String>,
    /// Whether every value is meant to fit in half an octet.
    is_nibble: bool,
}

/// What the tables are written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    RoundTrips,
    /// Without the functions that the plugin cannot run, and with the fields that it should show.
    Plugin,
}

type Fields = Vec<(String, Type)>;

struct Source {
    seed: u64,
    purpose: Purpose,
    random: Random,
    items: Vec<String>,
}

pub fn table(seed: u64, purpose: Purpose) -> String {
    let mut source = Source { seed, purpose, random: Random::new(seed), items: Vec::new() };
    let mut fields = Vec::new();
    let mut may_overflow = false;
    for _ in 0..source.random.below(3) {
        if source.random.below(4) == 0 {
            for _ in 0..2 {
                let half = source.small_type();
                may_overflow |= !half.is_nibble;
                fields.push((r#"format = "V", length = "1/2""#.to_owned(), half));
            }
        } else if source.random.below(8) == 0 {
            let half = source.small_type();
            may_overflow |= !half.is_nibble;
            let side = source.random.pick(&["before", "after"]);
            fields.push((format!(r#"format = "V", length = "1/2", spare_half = "{side}""#), half));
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
    let code = seed % 256;
    let message = source.declare(&format!("Message)]\n#[message(type = {code}{check}"), fields);
    if purpose == Purpose::Plugin {
        let items = source.items.concat();
        let name = message.name;
        let values = message.values.join(",\n");
        return format!(
            "use super::*;\n{items}pub type Root<'a> = {name};\nwithout_serde!({name});\n\
             pub fn values() -> Vec<Root<'static>> {{ vec![{values}] }}"
        );
    }
    let runs = message.values.iter().map(|value| format!("holds({value}, {may_overflow})"));
    let items = source.items.concat();
    let runs = runs.collect::<Vec<_>>().join("\n + ");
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

    fn signed(&mut self, name: &str, bits: u64) -> Type {
        self.of(name, |random| (random.next_u64().cast_signed() >> (64 - bits)).to_string())
    }

    /// An integer of 3, 5, 6 or 7 octets behind `header` octets, and its `length` key.
    fn narrow(&mut self, header: u64) -> (String, Type) {
        let octets = self.random.pick(&[3, 5, 6, 7]);
        let ty = match self.random.below(2) {
            0 => self.number("u64", octets * 8),
            _ => self.signed("i64", octets * 8),
        };
        (format!(r#"length = "{}""#, header + octets), ty)
    }

    fn fixed_type(&mut self) -> Type {
        match self.random.below(6) {
            0 => self.of("bool", |random| (random.below(2) == 0).to_string()),
            1 => self.of("Ipv4Addr", |random| format!("{}u32.into()", random.below(1 << 32))),
            2 => self.of("Ipv6Addr", |random| {
                format!("0x2001{:012x}{:016x}u128.into()", random.below(2), random.next_u64())
            }),
            3 if self.random.below(2) == 0 => self.of("OpenWide<Wide>", |random| {
                format!("OpenWide::{}", random.pick(&["Known(Wide::Far)", "Unknown(0x1234)"]))
            }),
            3 => self.of("Wide", |random| format!("Wide::{}", random.pick(&["Near", "Far"]))),
            _ => {
                let bits = self.random.pick(&[8, 16, 32, 64]);
                self.signed(&format!("i{bits}"), bits)
            }
        }
    }

    fn list(&mut self, depth: u64) -> Type {
        let item = match self.random.below(2) {
            0 => self.fixed_type(),
            _ => {
                let inner = self.any_type(depth);
                self.declare("IeValue", vec![(r#"format = "LV""#.into(), inner)])
            }
        };
        let (list, count) =
            self.random.pick(&[("List", ""), ("CountedList", ""), ("CountedList", ", 2")]);
        self.of(&format!("{list}<{}{count}>", item.name), |random| {
            format!("vec![{}].into()", item.values[..random.below(3) as usize].join(","))
        })
    }

    fn choice(&mut self, depth: u64) -> Type {
        let tag =
            self.random.pick(&["", "bits = 16", "spare_before = 4, bits = 3, spare_after = 1"]);
        let cases = [Vec::new(), self.fields(depth), self.fields(depth)];
        let bare = format!("T{}", self.items.len());
        let name = with_lifetime(&bare, cases.iter().flatten());
        let mut variants = String::new();
        let mut arms = String::new();
        let mut shapes = Vec::new();
        for (index, fields) in cases.iter().enumerate() {
            let shape = Shape { fields, prefix: (index != 1).then(String::new) };
            variants += &format!("#[ie(tag = {index})] C{index}{},\n", shape.declaration());
            arms += &format!(
                "Self::C{index}{} => {{ \"c{index}\".show(name, out); \
                 let name = &format!(\"{{name}}.c{index}\"); {} }}",
                shape.pattern(),
                shape.shows()
            );
            shapes.push(shape);
        }
        self.items.push(format!(
            "#[derive(Debug, PartialEq, IeValue)]\n#[ie({tag})]\nenum {name} {{ {variants} }}\n{}",
            self.impl_shown(&name, &arms)
        ));
        let value = |index: usize| {
            format!("{bare}::C{}{}", (index + 1) % 3, shapes[(index + 1) % 3].value(index))
        };
        Type { values: (0..VALUES).map(value).collect(), name, is_nibble: false }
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
                5 | 7 => self.signed("i8", bits),
                9.. if self.random.below(3) == 0 => self.signed("i64", bits),
                4..=8 => self.number("u8", bits),
                _ => self.number("u64", bits),
            };
            fields.push((format!("bits = {bits}"), ty));
        }
        fields
    }

    fn any_type(&mut self, depth: u64) -> Type {
        match self.random.below(if depth < 3 { 18 } else { 10 }) {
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
            7 | 8 => self.fixed_type(),
            9 => self.of("Nested<Inner>", |random| {
                format!(
                    "Nested(Inner::Note(Note {{ level: {}, words: Some(\"é\".into()) }}))",
                    random.below(256)
                )
            }),
            10 if self.random.below(3) == 0 => self.small_type(),
            11 => self.list(depth + 1),
            12 => self.choice(depth + 1),
            _ => self.structure(depth + 1),
        }
    }

    fn structure(&mut self, depth: u64) -> Type {
        let fields = self.fields(depth);
        self.declare("IeValue", fields)
    }

    fn fields(&mut self, depth: u64) -> Fields {
        let mut fields = Vec::new();
        for _ in 0..=self.random.below(2) {
            match self.random.below(11) {
                8 | 9 => fields.extend(self.decided(depth)),
                10 => {
                    let (format, ty) = self.any_field(depth);
                    fields.push((
                        format!("optional{format}"),
                        held(&ty, "Option", |index| index % 2),
                    ));
                    break;
                }
                6 => fields.push(self.narrow(0)),
                7 => fields.push(("bits = 32, spare_after = 8".into(), self.number("u32", 32))),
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
        fields
    }

    /// A type, and any key that frames it.
    fn any_field(&mut self, depth: u64) -> (&'static str, Type) {
        (self.random.pick(&["", r#", format = "LV""#]), self.any_type(depth))
    }

    /// A flag, tag or count, and the field that it decides on.
    fn decided(&mut self, depth: u64) -> [(String, Type); 2] {
        let (key, name, values, times) = self.random.pick(&[
            ("present_if = $", "bool", ["false", "true", "true"], [0, 1, 1]),
            (
                "present_if = $ == Band::High",
                "Band",
                ["Band::High", "Band::Low", "Band::High"],
                [1, 0, 1],
            ),
            ("present_if = $ in [0, 3]", "u16", ["0", "1", "3"], [1, 0, 1]),
            ("count = $", "u32", ["0", "1", "2"], [0, 1, 2]),
            ("count = $ + 1", "u8", ["1", "0", "1"], [2, 1, 2]),
        ]);
        let place = match name {
            _ if self.random.below(2) == 0 => "",
            "bool" => "spare_before = 3, bits = 1, spare_after = 4",
            _ => "spare_before = 5, bits = 2, spare_after = 1",
        };
        let values = (0..VALUES).map(|index| values[index % 3].into()).collect();
        let decider = Type { name: name.into(), values, is_nibble: false };
        let holder = if key.starts_with("count") { "Vec" } else { "Option" };
        let (format, ty) = self.any_field(depth);
        [
            (place.into(), decider),
            (format!("{key}{format}"), held(&ty, holder, |index| times[index % 3])),
        ]
    }

    fn ie(&mut self, formats: &[&str]) -> (String, Type) {
        let name = self.random.pick(formats);
        let format = format!(r#"format = "{name}""#);
        let header = u64::from(formats.contains(&"TV")) + name.matches(['L', 'E']).count() as u64;
        match self.random.below(12) {
            3 => {
                let (length, ty) = self.narrow(header);
                (format!("{format}, {length}"), ty)
            }
            4 if name.contains('L') => {
                let field = self.number("u8", 8);
                let short = self.declare("IeValue", vec![(String::new(), field)]);
                (format!(r#"{format}, length = "{}-9""#, header + 1), short)
            }
            0 if self.purpose == Purpose::RoundTrips => {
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
    fn declare(&mut self, derive: &str, fields: Fields) -> Type {
        let is_value = derive == "IeValue";
        let bare =
            if is_value { format!("T{}", self.items.len()) } else { format!("M{}", self.seed) };
        let name = with_lifetime(&bare, fields.iter());
        let prefix = match is_value {
            true => (self.random.below(3) > 0).then(String::new),
            // Wireshark gives a name one type, so no two messages share one.
            false => Some(format!("m{}", self.seed)),
        };
        let end = if prefix.is_none() { ";" } else { "" };
        let shape = Shape { fields: &fields, prefix };
        self.items.push(format!(
            "#[derive(Debug, PartialEq, {derive})]\npub struct {name}{}{end}\n{}",
            shape.declaration(),
            self.impl_shown(&name, &format!("Self{} => {{ {} }}", shape.pattern(), shape.shows()))
        ));
        let value = |index: usize| format!("{bare}{}", shape.value(index));
        Type { values: (0..VALUES).map(value).collect(), name, is_nibble: false }
    }

    fn impl_shown(&self, name: &str, arms: &str) -> String {
        match self.purpose {
            Purpose::RoundTrips => String::new(),
            Purpose::Plugin => format!(
                "impl<'a> Shown for {name} {{ fn show(&self, name: &str, out: &mut String) \
                 {{ match self {{ {arms} }} }} }}\n"
            ),
        }
    }
}

/// An `Option` or a `Vec` that holds each value so many times.
fn held(ty: &Type, holder: &str, times: impl Fn(usize) -> usize) -> Type {
    let value = |(index, value): (usize, &String)| match (holder, times(index)) {
        ("Vec", times) => format!("vec![{}]", format!("{value},").repeat(times)),
        (_, 0) => "None".into(),
        _ => format!("Some({value})"),
    };
    let values = ty.values.iter().enumerate().map(value).collect();
    Type { name: format!("{holder}<{}>", ty.name), values, is_nibble: false }
}

fn with_lifetime<'f>(bare: &str, mut fields: impl Iterator<Item = &'f (String, Type)>) -> String {
    let borrows = fields.any(|(_, ty)| ty.name.contains("'a"));
    format!("{bare}{}", if borrows { "<'a>" } else { "" })
}
