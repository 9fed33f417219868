//! Writes the fields of one struct or variant.

use super::source::Type;

pub struct Shape<'f> {
    /// The keys and the type of each field.
    pub fields: &'f [(String, Type)],
    /// What the fields' names start with, unless they have none.
    pub prefix: Option<String>,
}

impl Shape<'_> {
    /// A field's name in Rust and in a filter. The second field's is not ASCII.
    fn names(&self, index: usize) -> Option<[String; 2]> {
        let prefix = self.prefix.as_ref()?;
        let endings = if index == 1 { ["é", "-c3-a9"] } else { ["", ""] };
        Some(endings.map(|ending| format!("{prefix}f{index}{ending}")))
    }

    fn body(&self, field: impl Fn(usize, &str) -> String) -> String {
        let labelled = |index| {
            let label = self.names(index).map_or(String::new(), |[name, _]| name + ": ");
            field(index, &label) + ","
        };
        let list: String = (0..self.fields.len()).map(labelled).collect();
        match self.prefix {
            Some(_) => format!("{{ {list} }}"),
            None => format!("({list})"),
        }
    }

    pub fn declaration(&self) -> String {
        self.body(|index, label| {
            let (keys, ty) = &self.fields[index];
            // `$` stands for the field before this one.
            let before = index.saturating_sub(1);
            let before = self.names(before).map_or(before.to_string(), |[name, _]| name);
            let keys = keys.replace('$', &before);
            format!("\n#[ie({keys})] {label}{}", ty.name)
        })
    }

    pub fn value(&self, which: usize) -> String {
        self.body(|index, label| format!("{label}{}", self.fields[index].1.values[which]))
    }

    pub fn pattern(&self) -> String {
        self.body(|index, label| format!("{label}field{index}"))
    }

    /// Statements that show each field of the pattern under its filter.
    pub fn shows(&self) -> String {
        let show = |(index, (keys, _)): (usize, &(String, Type))| {
            let ending = match self.names(index) {
                Some([_, filter]) => format!(".{filter}"),
                None if self.fields.len() == 1 => String::new(),
                None => format!(".{index}"),
            };
            let name = format!(r#"&format!("{{name}}{ending}")"#);
            let is_held =
                ["optional", "conditional", "repeated", "$"].iter().any(|key| keys.contains(key));
            if keys.contains(r#""T""#) {
                format!("if *field{index} {{ true.show({name}, out) }}")
            } else if is_held {
                format!("each(field{index}, {name}, out);")
            } else {
                format!("field{index}.show({name}, out);")
            }
        };
        self.fields.iter().enumerate().map(show).collect()
    }
}
