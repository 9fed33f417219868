//! What `describe` says of each kind of value.

use monp_core::table::{Case, Choice, Kind, Row};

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
                Some(above_its_rows(format!(" has {}.", names.join(", ")), String::new()))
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
            Kind::OpenEnumeration(_) => Some(Self::of_values(row.kind, true)),
            _ => None,
        }
    }

    fn of_choice(choice: &Choice) -> Self {
        let tag = format!("a tag of {} bits, and then", choice.bits);
        let mut text = format!(" is {tag}:");
        for case in choice.cases {
            text += format!("\n{:4}  {}  {}", case.tag, case.name, case_parts(case)).trim_end();
        }
        let case = |case: &Case| format!("{} `{}{}`", case.tag, case.name, case_parts(case));
        let cases: Vec<_> = choice.cases.iter().map(case).collect();
        Self { text, markdown: format!(" {tag} {}.", cases.join(", ")), rows: Vec::new() }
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
