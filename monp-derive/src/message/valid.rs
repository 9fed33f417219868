//! The rules that hold between the rows of a table.

use super::ast::Message;
use crate::errors::Errors;
use crate::labels::member_name;
use crate::row::Row;

pub(super) const TYPE_OCTET_FIELD: &str = r#"with a range of types the first field holds the type octet; make it a `u8` with `format = "V"`"#;

pub(super) fn check(message: &Message<'_>, errors: &Errors) {
    let rows: Vec<&Row> = message.fields.iter().map(|field| &field.row).collect();
    if message.base.is_some() {
        for row in rows.iter().filter(|row| !row.format.has_iei()) {
            errors.at(&row.member, "an extension can add only IEs with an IEI; add `iei = 0x..`");
        }
    } else {
        check_order(&rows, errors);
    }
    check_ieis(&rows, errors);
    check_halves(&rows, errors);
    if message.last_code.is_some() && message.type_octet_row().is_none() {
        errors.at(&message.item.name, TYPE_OCTET_FIELD);
    }
}

fn check_order(rows: &[&Row], errors: &Errors) {
    let mut from_first_tagged = rows.iter().skip_while(|row| !row.format.has_iei());
    let Some(tagged) = from_first_tagged.next().map(|row| member_name(&row.member)) else {
        return;
    };
    for row in from_first_tagged.filter(|row| !row.format.has_iei()) {
        let message = format!(
            "IEs without an IEI come first; move this above `{tagged}`, or give it an `iei`"
        );
        errors.at(&row.member, message);
    }
}

fn check_ieis(rows: &[&Row], errors: &Errors) {
    let tagged: Vec<_> = rows.iter().filter_map(|row| Some((row, row.iei.as_ref()?))).collect();
    for (index, (_, iei)) in tagged.iter().enumerate() {
        let mut earlier = tagged[..index].iter();
        let clash = earlier.find(|(_, other)| {
            iei.value.octets().any(|octet| other.value.octets().contains(&octet))
        });
        if let Some((row, other)) = clash {
            let field = member_name(&row.member);
            let other = &other.tokens;
            errors.at(
                &iei.tokens,
                format!("this IEI clashes with {other} of `{field}`; change one of them"),
            );
        }
    }
}

fn check_halves(rows: &[&Row], errors: &Errors) {
    for run in rows.split(|row| !row.is_half_of_a_pair()) {
        if let Some(unpaired) = run.last()
            && run.len() % 2 == 1
        {
            let message = r#"half octets come in pairs; add another V field with `length = "1/2"` beside this one, or `spare_half = "after"`"#;
            errors.at(&unpaired.member, message);
        }
    }
}
