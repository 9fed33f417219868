//! Takes from a line what is not its content: comments, colours, quotation marks of mail, and odd spaces.

use std::borrow::Cow;

/// The line up to its comment. A Markdown fence counts as one.
pub(super) fn without_comment(line: &str) -> &str {
    let code = line.split('#').next().unwrap_or_default();
    let code = code.split("//").next().unwrap_or_default();
    if code.starts_with("```") { "" } else { code }
}

/// The line without what mail, chat and word processors do to it.
pub(super) fn as_typed(line: &str) -> String {
    let line = without_colours(line);
    let mut line = line.trim_end();
    while let Some(quoted) = line.trim_start().strip_prefix('>') {
        line = quoted.strip_prefix(' ').unwrap_or(quoted);
    }
    let typed = |c: char| match c {
        '\u{200b}' | '\u{feff}' => None,
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201c}' | '\u{201d}' => Some('"'),
        _ if c.is_whitespace() && c != '\t' => Some(' '),
        _ => Some(c),
    };
    // In a string with escapes, each character stands for its own octets.
    if line.is_ascii() || line.contains('\\') {
        line.into()
    } else {
        line.chars().filter_map(typed).collect()
    }
}

/// The line without the sequences that colour a log in a terminal.
fn without_colours(line: &str) -> Cow<'_, str> {
    let Some((start, coloured)) = line.split_once("\x1b[") else { return line.into() };
    let mut plain = start.to_owned();
    for piece in coloured.split("\x1b[") {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after_numbers.strip_prefix(['m', 'K']) {
            Some(text) => plain.push_str(text),
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain.into()
}
