//! The value of a Content-Type header (RFC 3261 20.15, RFC 2045 5.1).

/// More than any real header has. It keeps one of semicolons alone small.
const MOST_ITEMS: usize = 1024;

pub(crate) struct ContentType {
    /// In lower case, as in `multipart/mixed`.
    pub(crate) media_type: String,
    pub(crate) boundary: Option<String>,
}

impl ContentType {
    pub(crate) fn parse(value: &str) -> Self {
        let mut items = items(value).into_iter();
        let media_type = items.next().unwrap_or_default().to_ascii_lowercase();
        let boundary = items.find_map(|parameter| {
            let (name, value) = parameter.split_once('=')?;
            name.eq_ignore_ascii_case("boundary").then(|| value.trim().to_owned())
        });
        Self { media_type, boundary }
    }
}

/// What stands between a header's semicolons, without quotes, comments, or white space around
/// `/` and `=`.
pub(crate) fn items(value: &str) -> Vec<String> {
    let mut items = Vec::new();
    let mut item = String::new();
    // White space that is kept only if it turns out to be inside a word.
    let mut gap = String::new();
    let mut is_quoted = false;
    let mut open_comments = 0_usize;
    let mut characters = value.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' if is_quoted => item.extend(characters.next()),
            '"' if open_comments == 0 => is_quoted = !is_quoted,
            _ if is_quoted => item.push(character),
            '(' => open_comments += 1,
            ')' if open_comments > 0 => open_comments -= 1,
            '\\' if open_comments > 0 => drop(characters.next()),
            _ if open_comments > 0 => {}
            ';' if items.len() == MOST_ITEMS => break,
            ';' => items.push(std::mem::take(&mut item)),
            _ if character.is_whitespace() => gap.push(character),
            _ => {
                let is_inside_word = !item.is_empty()
                    && !item.ends_with(['/', '='])
                    && !matches!(character, '/' | '=');
                if is_inside_word {
                    item.push_str(&gap);
                }
                gap.clear();
                item.push(character);
            }
        }
    }
    items.push(item);
    items
}
