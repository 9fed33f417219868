//! The `drop` lines that still wait for datagrams.

use std::collections::BTreeMap;

use crate::script::DropRule;

/// A datagram counts towards every line that fits it, so of lines that are alike only the highest count matters.
#[derive(Clone, Debug, Default)]
pub(super) struct Drops(BTreeMap<Source, Counts>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Source {
    type_name: &'static str,
    /// `None` is anyone.
    sender: Option<usize>,
}

/// How many more each receiver will miss. `None` is everyone.
type Counts = BTreeMap<Option<usize>, u64>;

/// Who misses one datagram.
#[derive(Default)]
pub(super) struct Dropped {
    pub(super) for_everyone: bool,
    /// In order.
    pub(super) receivers: Vec<usize>,
}

impl Drops {
    pub(super) fn add(&mut self, rule: DropRule) {
        let source = Source { type_name: rule.type_name, sender: rule.from };
        let count = self.0.entry(source).or_default().entry(rule.to).or_default();
        *count = rule.count.max(*count);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Counts a datagram towards each line that fits it.
    pub(super) fn apply(
        &mut self,
        type_name: &'static str,
        sender: usize,
        audience: &[usize],
    ) -> Dropped {
        let mut dropped = Dropped::default();
        for from in [None, Some(sender)] {
            let source = Source { type_name, sender: from };
            let Some(counts) = self.0.get_mut(&source) else { continue };
            dropped.for_everyone |= use_up_one(counts, None);
            for &user in audience {
                if user != sender && use_up_one(counts, Some(user)) {
                    dropped.receivers.push(user);
                }
            }
            if counts.is_empty() {
                self.0.remove(&source);
            }
        }
        dropped.receivers.sort_unstable();
        dropped
    }
}

/// Says whether there was one left.
fn use_up_one(counts: &mut Counts, receiver: Option<usize>) -> bool {
    let Some(count) = counts.get_mut(&receiver) else { return false };
    *count -= 1;
    if *count == 0 {
        counts.remove(&receiver);
    }
    true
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
        assert!(drops.apply("accept", 0, &[0, 1]).receivers.is_empty());
        for _ in 0..2 {
            assert_eq!(drops.apply("probe", 0, &[0, 1]).receivers, [1]);
        }
        assert!(drops.is_empty());
    }
}
