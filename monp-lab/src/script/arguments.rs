//! Sorts a command's words by its usage line, so that help and parser cannot differ.

use crate::words::{shown, unknown};

pub(super) struct Arguments<'w> {
    /// As many as the usage line has, or more if its last ends in `..`.
    pub(super) plain: Vec<&'w str>,
    /// Each name, with its value.
    options: Vec<(&'w str, &'w str)>,
}

/// A usage line, taken apart.
struct Usage<'u> {
    required_words: usize,
    takes_more_words: bool,
    options: Vec<OptionUsage<'u>>,
}

struct OptionUsage<'u> {
    name: &'u str,
    /// What stands for its value. A flag has none.
    placeholder: Option<&'u str>,
}

impl<'u> Usage<'u> {
    fn read(line: &'u str) -> Self {
        let mut required_words = 0;
        let mut options = Vec::new();
        for part in line.split([' ', '[', ']']) {
            match (part, options.last_mut()) {
                ("" | "|" | ".." | "FIELD=VALUE", _) => {}
                _ if is_option(part) => options.push(OptionUsage { name: part, placeholder: None }),
                (_, Some(option)) => option.placeholder = Some(part),
                (_, None) => required_words += 1,
            }
        }
        Self { required_words, takes_more_words: line.contains(".."), options }
    }

    fn option(&self, name: &str) -> Result<&OptionUsage<'u>, String> {
        let found = self.options.iter().find(|option| option.name == name);
        found.ok_or_else(|| unknown("option", name, self.options.iter().map(|option| option.name)))
    }
}

/// A quoted text may start with `--`.
fn is_option(word: &str) -> bool {
    word.starts_with("--") && !word.contains(' ')
}

impl<'w> Arguments<'w> {
    /// `usage_line` is such as `TARGET WORDS.. [--flag] [--option VALUE]`.
    pub(super) fn parse(verb: &str, usage_line: &str, words: &'w [String]) -> Result<Self, String> {
        let usage = Usage::read(usage_line);
        let mut given = Self { plain: Vec::new(), options: Vec::new() };
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            if word == "--" {
                given.plain.extend(words);
                break;
            }
            let (name, attached) = match word.split_once('=') {
                Some((name, value)) => (name, Some(value)),
                None => (word, None),
            };
            if !is_option(name) {
                given.plain.push(word);
                continue;
            }
            if given.has(name) {
                return Err(format!("`{name}` is given twice"));
            }
            let option = usage.option(name).map_err(|why| format!("for `{verb}`, {why}"))?;
            let value = match option.placeholder {
                Some(placeholder) => attached
                    .or_else(|| words.next())
                    .ok_or_else(|| format!("write `{name} {placeholder}`"))?,
                None if attached.is_some() => return Err(format!("`{name}` takes no value")),
                None => "",
            };
            given.options.push((name, value));
        }

        if given.plain.len() < usage.required_words {
            return Err(format!("write `{verb} {usage_line}`"));
        }
        if let Some(extra) = given.plain.get(usage.required_words)
            && !usage.takes_more_words
        {
            return Err(format!("`{}` is too much; write `{verb} {usage_line}`", shown(extra)));
        }
        Ok(given)
    }

    pub(super) fn has(&self, option: &str) -> bool {
        self.value(option).is_some()
    }

    /// An option's value, which is empty for a flag.
    pub(super) fn value(&self, option: &str) -> Option<&'w str> {
        self.options.iter().find(|(name, _)| *name == option).map(|(_, value)| *value)
    }

    pub(super) fn options(&self) -> impl Iterator<Item = (&'w str, &'w str)> {
        self.options.iter().copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<String> {
        shlex::split(line).unwrap()
    }

    #[test]
    fn options_may_stand_anywhere_before_two_dashes() {
        let words = words("--to=a bob '--not one' --loud -- --to");
        let given = Arguments::parse("say", "USER WORDS.. [--loud] [--to NAME]", &words).unwrap();
        assert_eq!(given.plain, ["bob", "--not one", "--to"]);
        assert!(given.options().eq([("--to", "a"), ("--loud", "")]));
    }

    #[test]
    fn each_mistake_says_what_to_write() {
        for (line, complaint) in [
            ("", "write `say USER [--loud] [--to NAME]`"),
            ("bob more", "`more` is too much; write `say USER [--loud] [--to NAME]`"),
            ("bob --to", "write `--to NAME`"),
            ("bob --loud=yes", "`--loud` takes no value"),
            ("bob --loud --loud", "`--loud` is given twice"),
            ("bob --lout", "for `say`, there is no option `--lout`; did you mean `--loud`?"),
        ] {
            let error = Arguments::parse("say", "USER [--loud] [--to NAME]", &words(line)).err();
            assert_eq!(error.as_deref(), Some(complaint));
        }
    }
}
