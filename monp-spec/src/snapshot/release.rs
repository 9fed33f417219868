//! The snapshots of release 9c26c0c have no `+` lines, though its tables had these rules.
//!
//! Nothing else marks that form, so any other rule that such a snapshot lacks counts as a change.

use super::blocks::Block;

const VIDEO_INFORMATION: &str = "video_information crate::video_information";

pub(super) fn add_unwritten_rules(blocks: &mut Vec<Block<'_>>) {
    if blocks.iter().any(|block| !block.notes.is_empty() || !block.hidden_lines.is_empty()) {
        return;
    }
    let has = |clause: &str| blocks.iter().any(|block| block.title.contains(clause));
    let has_mcdata = has("(TS 24.282 15.1.4)");
    let has_mcvideo = has("(TS 24.281 17.1.21)");
    for block in blocks.iter_mut() {
        let is_in = |clause: &str| block.title.contains(clause);
        if is_in("(TS 24.282 15.1.4)") {
            block.add_note("check", "count_is_exact");
        } else if is_in("SECURED (TS 24.282 15.2)") {
            block.add_note("check", "secures_a_known_type");
        } else if is_in("(TS 24.281 17.1.20)") || is_in("(TS 24.281 17.1.21)") {
            block.add_note("with", VIDEO_INFORMATION);
        } else if has_mcdata && block.title == "Payload" {
            block.add_note("check", "is_long_enough");
        }
    }
    if has_mcdata {
        let mut count = Block::new("NumberOfPayloads");
        count.add_note("check", "is_not_zero");
        blocks.push(count);
    }
    if has_mcvideo {
        let mut set = Block::new("(set)");
        set.add_note("carrier", "16");
        set.add_note("accept_bare", "");
        blocks.push(set);
    }
}
