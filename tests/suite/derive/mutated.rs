//! Tables made from a seed. Changing any one choice in them changes their snapshot.
//!
//! Types of one kind all have one name, so a name never gives a change away.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use monp_core::__private::{
    Definition, NO_TABLE, Occurs, RowOrigin, RowSpec, TableOrigin, case, choice, extended,
    row_from, tables_snapshot,
};
use monp_core::table::{Format, Iei, Kind, Length, Presence, Row, Table};

const FUNCTIONS: [Option<&str>; 3] = [None, Some("first"), Some("second")];
const FIELDS: [&str; 2] = ["a", "b"];

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Each choice depends only on the seed and its own path, so that one can change alone.
struct Generator<'c> {
    seed: u64,
    changed: Option<&'c str>,
    paths: BTreeSet<String>,
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, place: &str, what: &str, options: &[T]) -> T {
        let path = format!("{place}/{what}");
        let mut hasher = DefaultHasher::new();
        (self.seed, &path).hash(&mut hasher);
        let index = hasher.finish() as u16 as usize + usize::from(self.changed == Some(&path));
        self.paths.insert(path);
        options[index % options.len()]
    }

    fn table(&mut self, place: &str, depth: u32) -> &'static Table {
        let count = self.pick(place, "rows", &[1, 2]);
        let rows = (0..count).map(|index| self.ie(&format!("{place}/{index}"), index, depth));
        let rows = rows.collect::<Vec<_>>().leak();
        let code = self.pick(place, "type", &[0x30, 0x31]);
        let mut plain = *NO_TABLE;
        plain.name = "HELLO";
        plain.code = code;
        plain.long_unknown_ies = self.pick(place, "long", &[false, true]);
        let check = self.pick(place, "base check", &[None, Some("of_base")]);
        let base = leak(extended(&plain, rows, leak(TableOrigin { check, ..TableOrigin::NONE })));
        let check = self.pick(place, "check", &FUNCTIONS);
        leak(extended(base, rows, leak(TableOrigin { check, base: Some(base), identity: 0 })))
    }

    fn ie(&mut self, place: &str, index: usize, depth: u32) -> Row {
        let mut row = self.field(place, FIELDS[index], depth);
        row.iei = Some(Iei::Octet(self.pick(place, "iei", &[0x20, 0x22]) + index as u8));
        row.repeated = self.pick(place, "repeated", &[false, true]);
        let condition = self.pick(place, "condition", &FUNCTIONS);
        let with = self.pick(place, "with", &FUNCTIONS);
        row.presence = if condition.is_some() { Presence::Conditional } else { Presence::Optional };
        row_from(leak(RowOrigin { condition, with, ..*row.__origin.0 }), row)
    }

    fn field(&mut self, place: &str, field: &'static str, depth: u32) -> Row {
        let kind = self.kind(place, depth);
        let is_text = kind == Kind::Octets && self.pick(place, "text", &[false, true]);
        let row = RowSpec {
            field,
            name: field,
            value_type: "Value",
            kind,
            iei: None,
            presence: Presence::Mandatory,
            repeated: false,
            format: self.pick(place, "format", &[Format::Lv, Format::LvE]),
            length: Some(self.pick(place, "length", &[Length::AtLeast(3), Length::Between(3, 9)])),
            type_length: Length::AtLeast(0),
            type_takes_the_rest: None,
            may_grow: false,
            is_text,
            has_with: false,
        }
        .build();
        let check = self.pick(place, "inner check", &[None, Some("of_inner")]);
        let value = Definition { check, shape: Some(kind), inner: None };
        let type_length = row.length;
        let inner = row_from(leak(RowOrigin { value, type_length, ..RowOrigin::NONE }), row);
        let check = self.pick(place, "type check", &FUNCTIONS);
        let value = Definition { check, shape: Some(kind), inner: Some(leak(inner)) };
        row_from(leak(RowOrigin { value, ..RowOrigin::NONE }), row)
    }

    fn parts(&mut self, place: &str, depth: u32) -> &'static [Row] {
        let count = self.pick(place, "parts", &[1, 2]);
        let fields = FIELDS[..count].iter();
        let parts = fields.map(|field| self.field(&format!("{place}/{field}"), field, depth - 1));
        let mut parts: Vec<_> = parts.collect();
        if let [_, second] = &mut parts[..] {
            let rules = [
                (Occurs::Once, Presence::Mandatory),
                (Occurs::If { field: "a", values: &[1] }, Presence::Conditional),
                (Occurs::If { field: "a", values: &[1, 2] }, Presence::Conditional),
                (Occurs::Counted { field: "a", plus: 0 }, Presence::Mandatory),
                (Occurs::Counted { field: "a", plus: 1 }, Presence::Mandatory),
                (Occurs::IfOctetsAreLeft, Presence::Optional),
            ];
            let (occurs, presence) = self.pick(place, "occurs", &rules);
            second.presence = presence;
            *second = row_from(leak(RowOrigin { occurs, ..*second.__origin.0 }), *second);
        }
        parts.leak()
    }

    fn kind(&mut self, place: &str, depth: u32) -> Kind {
        const KINDS: [&str; 10] = [
            "octets", "signed", "bool", "enum", "open", "wide", "struct", "list", "choice",
            "nested",
        ];
        let kinds = if depth == 0 { &KINDS[..6] } else { &KINDS[..] };
        let inside = format!("{place}/inside");
        match self.pick(place, "kind", kinds) {
            "octets" => Kind::Octets,
            "signed" => Kind::Int,
            "bool" => Kind::Boolean,
            "enum" => Kind::Enumeration(leak([(self.pick(place, "value", &[1, 2]), "on")])),
            "open" => Kind::OpenEnumeration(leak([(self.pick(place, "value", &[1, 2]), "on")])),
            "wide" => Kind::WideEnumeration(leak([(self.pick(place, "value", &[256, 257]), "on")])),
            "struct" => Kind::Structure(self.parts(&inside, depth)),
            "list" => Kind::List(leak(self.field(&inside, "item", depth - 1))),
            "choice" => {
                let [before, bits, after] =
                    self.pick(place, "tag bits", &[[0, 8, 0], [4, 4, 0], [0, 4, 4]]);
                let tag = self.pick(place, "tag", &[1, 2]);
                let cases = leak([case(tag, "on", self.parts(&inside, depth))]);
                Kind::Choice(leak(choice(before, bits, after, cases)))
            }
            _ => Kind::Message(leak([self.table(&inside, depth - 1)])),
        }
    }
}

fn snapshot(seed: u64, changed: Option<&str>) -> (String, BTreeSet<String>) {
    let mut generator = Generator { seed, changed, paths: BTreeSet::new() };
    let table = generator.table("", 2);
    (tables_snapshot(&[table]), generator.paths)
}

#[test]
fn any_one_change_to_a_table_changes_its_snapshot() {
    let mut changes = 0;
    for seed in 0..60 {
        let (before, paths) = snapshot(seed, None);
        assert_eq!(snapshot(seed, None).0, before);
        for path in &paths {
            assert_ne!(snapshot(seed, Some(path)).0, before, "seed {seed}: {path} does not show");
        }
        changes += paths.len();
    }
    assert!(changes > 1000, "only {changes} changes were tried");
}
