//! Some lines of the input, to be named in one sentence.

/// How many lines are named.
const NAMED: usize = 8;

#[derive(Default)]
pub(super) struct Places {
    count: u64,
    first_lines: Vec<u64>,
}

impl Places {
    pub(super) fn add(&mut self, line: u64) {
        self.count += 1;
        if self.first_lines.len() < NAMED {
            self.first_lines.push(line);
        }
    }

    pub(super) fn is_one(&self) -> bool {
        self.count == 1
    }

    pub(super) fn name(&self) -> String {
        let numbers: Vec<_> = self.first_lines.iter().map(u64::to_string).collect();
        let numbers = numbers.join(", ");
        match self.count - self.first_lines.len() as u64 {
            _ if self.is_one() => format!("line {numbers}"),
            0 => format!("lines {numbers}"),
            more => format!("lines {numbers} and {more} more"),
        }
    }
}
