//! What `describe` says of each kind of value.

use monp_core::__private::{Occurs, walk};
use monp_core::table::{Case, Choice, Kind, Row};
use monp_floor::{FloorIndicator, FloorRequest};

use super::columns::case_parts;

/// One value's layout in words. Its parts have descriptions of their own.
pub(crate) struct Description {
    /// What follows the field's path in a terminal.
    pub(crate) text: String,
    /// What follows the type's name in the reference.
    pub(crate) markdown: String,
    /// The rows that the reference shows below that.
    pub(crate) rows: Vec<Row>,
}

impl Description {
    /// There is none for a value whose row says all.
    pub(crate) fn of(row: &Row) -> Option<Self> {
        let above_its_rows = |text, markdown| Self { text, markdown, rows: row.parts().collect() };
        match row.kind {
            Kind::Structure(parts) => {
                let names: Vec<_> = parts.iter().map(|part| part.field).collect();
                let text = format!(" has {}.{}", names.join(", "), rules(parts, "", "\n  ", ""));
                Some(above_its_rows(text, rules(parts, "", " ", "`")))
            }
            Kind::List(_) => Some(above_its_rows(" is a list.".into(), String::new())),
            Kind::CountedList { count_octets, .. } => Some(above_its_rows(
                format!(" is a list behind a {count_octets}-octet count."),
                format!(" a {count_octets}-octet count, and then that many of:"),
            )),
            Kind::Choice(choice) => Some(Self::of_choice(choice)),
            Kind::Message(tables) => {
                let names: Vec<_> = tables.iter().map(|table| table.name).collect();
                let markdown = format!(" a whole {}.", names.join(" or "));
                Some(Self { text: format!(" is{markdown}"), markdown, rows: Vec::new() })
            }
            Kind::Enumeration(_) | Kind::WideEnumeration(_) => {
                Some(Self::of_values(row.kind, false))
            }
            Kind::OpenEnumeration(_) | Kind::OpenWideEnumeration(_) => {
                Some(Self::of_values(row.kind, true))
            }
            Kind::Custom if FloorRequest::TABLE.rows.contains(row) => {
                let flags = FloorIndicator::NAMES.join(", ");
                let text =
                    format!(" lists the flags that are set. From the top bit, they are {flags}.");
                Some(Self { markdown: text.clone(), text, rows: Vec::new() })
            }
            _ => None,
        }
    }

    fn of_choice(choice: &Choice) -> Self {
        let tag = format!("a tag of {} bits, and then", choice.bits);
        let mut text = format!(" is {tag}:");
        for case in choice.cases {
            text += format!("\n{:4}  {}  {}", case.tag, case.name, case_parts(case)).trim_end();
            text += &rules(case.parts, "", "\n        ", "");
        }
        let case = |case: &Case| format!("{} `{}{}`", case.tag, case.name, case_parts(case));
        let cases: Vec<_> = choice.cases.iter().map(case).collect();
        let rules = |case: &Case| rules(case.parts, &format!("{}.", case.name), " ", "`");
        let rules: String = choice.cases.iter().map(rules).collect();
        Self { text, markdown: format!(" {tag} {}.{rules}", cases.join(", ")), rows: Vec::new() }
    }

    fn of_values(kind: Kind, is_open: bool) -> Self {
        let mut text = String::from(if is_open { ": any number, or" } else { ":" });
        for (value, name) in kind.values() {
            text += &format!("\n{value:4}  {name}");
        }
        let values: Vec<_> =
            kind.values().map(|(value, name)| format!("{value} `{name}`")).collect();
        let others = if is_open { " Any other is kept." } else { "" };
        Self { text, markdown: format!(" {}.{others}", values.join(", ")), rows: Vec::new() }
    }
}

/// A sentence behind `gap` for each field that is not always there once. Names stand between `quote`s.
fn rules(parts: &[Row], prefix: &str, gap: &str, quote: &str) -> String {
    let name = |field: &str| format!("{quote}{prefix}{field}{quote}");
    let sentence = |part: &Row| {
        let rule = match part.__origin.0.occurs {
            Occurs::Once => return None,
            Occurs::If { field, values } => {
                let kind = walk::decider(parts, field)?.kind;
                let values: Vec<_> = values.iter().map(|&value| value_name(kind, value)).collect();
                format!("is there if {} is {}", name(field), values.join(" or "))
            }
            Occurs::Counted { field, plus: 0 } => {
                format!("has as many items as {} says", name(field))
            }
            Occurs::Counted { field, plus } => {
                format!("has as many items as {} says, and {plus} more", name(field))
            }
            Occurs::IfOctetsAreLeft => "is there if the IE has octets left".into(),
        };
        Some(format!("{gap}{} {rule}.", name(part.field)))
    };
    parts.iter().filter_map(sentence).collect()
}

fn value_name(kind: Kind, number: u64) -> String {
    match kind.values().find(|(value, _)| *value == number) {
        Some((_, name)) => name.into(),
        None if matches!(kind, Kind::Flag | Kind::Boolean) => (number == 1).to_string(),
        None => number.to_string(),
    }
}
