//! Sorts a command's words by its usage line, so that help and parser cannot differ.

use crate::excerpt::shown;
use crate::suggestion::unknown;

pub(super) struct Arguments<'w> {
    /// As many as the usage line has, or more if its last ends in `..`.
    pub(super) plain: Vec<&'w str>,
    options: Vec<(&'w str, &'w str)>,
}

impl<'w> Arguments<'w> {
    /// `usage` is such as `TARGET WORDS.. [--flag] [--option VALUE]`.
    pub(super) fn parse(verb: &str, usage: &str, words: &'w [String]) -> Result<Self, String> {
        let parts: Vec<_> = usage
            .split([' ', '[', ']'])
            .filter(|part| !["", "|", "..", "FIELD=VALUE"].contains(part))
            .collect();
        let is_option = |word: &str| word.starts_with("--");
        let mut given = Self { plain: Vec::new(), options: Vec::new() };
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            let (name, attached) =
                word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)));
            if word == "--" {
                given.plain.extend(words.by_ref());
            } else if !is_option(name) || name.contains(' ') {
                given.plain.push(word);
            } else if given.value(name).is_some() {
                return Err(format!("`{name}` is given twice"));
            } else {
                let Some(index) = parts.iter().position(|part| *part == name) else {
                    let options = parts.iter().copied().filter(|part| is_option(part));
                    return Err(format!("for `{verb}`, {}", unknown("option", name, options)));
                };
                let value = match parts.get(index + 1).filter(|next| !is_option(next)) {
                    Some(what) => {
                        attached.or_else(|| words.next()).ok_or(format!("write `{name} {what}`"))?
                    }
                    None if attached.is_some() => return Err(format!("`{name}` takes no value")),
                    None => "",
                };
                given.options.push((name, value));
            }
        }
        let wanted = &parts[..parts.iter().take_while(|part| !is_option(part)).count()];
        match given.plain.get(wanted.len()) {
            Some(extra) if !usage.contains("..") => {
                Err(format!("`{}` is too much; write `{verb} {usage}`", shown(extra)))
            }
            _ if given.plain.len() < wanted.len() => Err(format!("write `{verb} {usage}`")),
            _ => Ok(given),
        }
    }

    /// An option's value, which is empty for a flag.
    pub(super) fn value(&self, option: &str) -> Option<&'w str> {
        self.options.iter().find(|(name, _)| *name == option).map(|(_, value)| *value)
    }

    pub(super) fn options(&self) -> impl Iterator<Item = (&'w str, &'w str)> {
        self.options.iter().copied()
    }
}
