//! Takes a line apart, whose words are quoted as in a shell.

use crate::team::Roster;

pub(crate) fn split(line: &str) -> Result<Vec<String>, String> {
    shlex::split(line)
        .ok_or_else(|| "a quote is not closed; write an apostrophe inside \"..\"".into())
}

/// A user's line without their name, which may be quoted.
pub(crate) fn without_user(text: &str) -> &str {
    let mut spaces = text.match_indices(char::is_whitespace).map(|(index, _)| index);
    let end_of_name = spaces.find(|&index| shlex::split(&text[..index]).is_some());
    text[end_of_name.unwrap_or(0)..].trim_start()
}

/// The words of a line, and the JSON of an `inject` or a `send`, which is not quoted as they are.
pub(super) fn split_off_json(text: &str) -> (&str, &str) {
    let head = text.split('{').next().unwrap_or(text);
    let is_inject = text.split_whitespace().next() == Some("inject");
    let is_send = match shlex::split(head).as_deref() {
        Some([_user, verb, _target]) => verb == "send" && !head.contains(" #"),
        _ => false,
    };
    if is_inject || is_send { text.split_at(head.len()) } else { (text, "") }
}

/// A user's command, with a name in the place of each ID that only the test's own file has.
pub(crate) fn for_an_operator(text: &str, roster: &Roster) -> String {
    let command = without_user(text);
    let mut words = shlex::split(command).unwrap_or_default();
    let mut has_changed = false;
    for word in &mut words {
        if let Some(index) = roster.find_replaced(word.as_bytes()) {
            word.clone_from(&roster.members[index].name);
            has_changed = true;
        }
    }
    if has_changed && let Ok(joined) = shlex::try_join(words.iter().map(String::as_str)) {
        return joined;
    }
    command.into()
}
