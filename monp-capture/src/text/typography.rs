//! Takes from a line what is not its content: comments, quotation marks of mail, and odd spaces.

/// The line up to its comment. A Markdown fence counts as one.
pub(super) fn without_comment(line: &str) -> &str {
    let code = line.split('#').next().unwrap_or_default();
    let code = code.split("//").next().unwrap_or_default();
    if code.starts_with("```") { "" } else { code }
}

/// The line without what mail, chat and word processors do to it.
pub(super) fn as_typed(line: &str) -> String {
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
