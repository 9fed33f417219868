//! The fields that are open in a paragraph. Only a field's result is text, not its code.

#[derive(Default)]
pub(super) struct Fields {
    open: usize,
    /// How many were open when the outermost code began, if that has not ended.
    code_level: Option<usize>,
}

impl Fields {
    pub(super) fn is_in_code(&self) -> bool {
        self.code_level.is_some()
    }

    /// `kind` is `begin`, `separate` or `end`.
    pub(super) fn mark(&mut self, kind: &str) {
        if kind == "begin" {
            self.open += 1;
            self.code_level.get_or_insert(self.open);
        } else if self.code_level == Some(self.open) {
            self.code_level = None;
        }
        if kind == "end" {
            self.open = self.open.saturating_sub(1);
        }
    }
}
