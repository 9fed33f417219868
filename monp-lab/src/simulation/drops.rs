//! The `drop` lines that still wait for datagrams.

use std::collections::BTreeMap;

use crate::script::DropRule;

/// A datagram counts towards every line that fits it, so of lines that are alike only the highest count matters.
#[derive(Debug, Default)]
pub(super) struct Drops(BTreeMap<(&'static str, Option<usize>), Counts>);

/// How many more each receiver will miss. `None` is everyone.
type Counts = BTreeMap<Option<usize>, u64>;

impl Drops {
    pub(super) fn add(&mut self, rule: DropRule) {
        let count =
            self.0.entry((rule.type_name, rule.from)).or_default().entry(rule.to).or_default();
        *count = rule.count.max(*count);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Counts a datagram towards each line that fits it, and gives those lines' receivers, in order.
    pub(super) fn apply(
        &mut self,
        type_name: &'static str,
        sender: usize,
        audience: &[usize],
    ) -> Vec<Option<usize>> {
        let mut dropped = Vec::new();
        for key in [(type_name, None), (type_name, Some(sender))] {
            let Some(counts) = self.0.get_mut(&key) else { continue };
            let receivers = audience.iter().copied().filter(|&user| user != sender).map(Some);
            for receiver in receivers.chain([None]) {
                let Some(count) = counts.get_mut(&receiver) else { continue };
                dropped.push(receiver);
                *count -= 1;
                if *count == 0 {
                    counts.remove(&receiver);
                }
            }
            if counts.is_empty() {
                self.0.remove(&key);
            }
        }
        dropped.sort_unstable();
        dropped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_alike_lines_the_highest_count_holds() {
        let mut drops = Drops::default();
        for count in [2, 1] {
            drops.add(DropRule { type_name: "probe", from: None, to: Some(1), count });
        }
        assert!(drops.apply("accept", 0, &[0, 1]).is_empty());
        for _ in 0..2 {
            assert_eq!(drops.apply("probe", 0, &[0, 1]), [Some(1)]);
        }
        assert!(drops.is_empty());
    }
}
