/// The first `count` characters, and `...` if there are more.
pub(crate) fn abbreviated(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}
