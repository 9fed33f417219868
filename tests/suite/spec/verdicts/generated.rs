//! Pairs of tables that differ in one way. Each one's messages are decoded with the other.

use std::collections::BTreeMap;

use monp_core::table::Format;
use monp_spec::{Verdict, diff};

use super::radio::{Dice, Edition, Ie, Radio};

const IEIS: [u8; 9] = [0x20, 0x21, 0x51, 0x78, 0x79, 0x7a, 0x80, 0x81, 0x90];

fn free_iei(edition: &Edition, dice: &mut Dice) -> u8 {
    let is_free = |iei: &u8| edition.ies.iter().all(|ie| ie.iei != Some(*iei));
    dice.pick(&IEIS.into_iter().filter(is_free).collect::<Vec<_>>())
}

fn add_ie(edition: &mut Edition, name: &'static str, dice: &mut Dice) {
    use Format::{Lv, LvE, T, Tlv, TlvE, Tv, V};
    let format = dice.pick(&[V, Lv, LvE, T, Tv, Tlv, TlvE]);
    let iei = matches!(format, T | Tv | Tlv | TlvE).then(|| free_iei(edition, dice));
    let is_enumeration = matches!(format, V | Tv) && dice.below(2) == 0;
    let min = match format {
        T => 0,
        _ if is_enumeration => 1,
        _ => 1 + dice.below(3),
    };
    let max = if format.length_octets() == 0 { min } else { min + 3 };
    let values = if is_enumeration { vec![(1, "low"), (2, "high")] } else { Vec::new() };
    let is_optional = format == T || (iei.is_some() && dice.below(5) > 0);
    let place = dice.below(edition.ies.len() + 1);
    edition.ies.insert(place, Ie { name, iei, is_optional, format, min, max, values });
    edition.ies.sort_by_key(|ie| ie.iei.is_some());
}

fn change_format(ie: &mut Ie, dice: &mut Dice) {
    use Format::{Lv, LvE, Tlv, TlvE, Tv, V};
    ie.format = dice.pick(if ie.iei.is_some() { &[Tv, Tlv, TlvE] } else { &[V, Lv, LvE] });
    ie.max = if ie.format.length_octets() == 0 { ie.min } else { ie.min + 3 };
}

/// A removal is an addition seen from the other side, and each pair is tried both ways.
fn changed(old: &Edition, dice: &mut Dice) -> Edition {
    let mut new = old.clone();
    let index = dice.below(old.ies.len());
    let ie = &mut new.ies[index];
    let is_plain = ie.values.is_empty() && ie.format != Format::T;
    match dice.below(10) {
        0 => new.ies.swap(index, dice.below(old.ies.len())),
        1 if ie.iei.is_some() => ie.iei = Some(free_iei(old, dice)),
        2 if is_plain => {
            ie.max += 1;
            ie.min += usize::from(ie.format.length_octets() == 0 || dice.below(2) == 0);
        }
        3 if ie.format != Format::T => ie.is_optional = false,
        4 if !ie.values.is_empty() => ie.values.push((3, "other")),
        5 if !ie.values.is_empty() => ie.values = vec![(2, "low"), (dice.pick(&[1, 3]), "high")],
        6 => new.code += 1,
        7 | 8 => add_ie(&mut new, "added", dice),
        9 if is_plain => change_format(ie, dice),
        _ => {}
    }
    new.ies.sort_by_key(|ie| ie.iei.is_some());
    new
}

#[test]
fn each_verdict_is_the_worst_that_the_codec_does() {
    let mut confirmed = BTreeMap::new();
    let mut wrong = Vec::new();
    for seed in 0..1200 {
        let dice = &mut Dice(seed);
        let mut old = Edition { code: 0x30, ies: Vec::new() };
        for name in &["a", "b", "c", "d"][..=dice.below(4)] {
            add_ie(&mut old, name, dice);
        }
        let new = changed(&old, dice);
        let old_radio = Radio::new(&old);
        let new_radio = Radio::new(&new);
        let changes = diff(&old_radio.tables(), &new_radio.tables());
        let backwards = diff(&new_radio.tables(), &old_radio.tables());
        assert_eq!(changes.is_empty(), old == new, "{old:?}\n{new:?}");
        if old == new {
            continue;
        }
        let directions = [
            (&old_radio, &new_radio, &changes, &backwards),
            (&new_radio, &old_radio, &backwards, &changes),
        ];
        for (reader, writer, as_old, as_new) in directions {
            let verdict = as_old.iter().map(|change| change.old_reads_new).max().unwrap();
            assert_eq!(as_new.iter().map(|change| change.new_reads_old).max(), Some(verdict));

            // The search ends at the first message that is misread, so it can afford to be long for one.
            let messages = if verdict == Verdict::Misreads { 200_000 } else { 150 };
            let observed = reader.worst_of(messages, writer, dice);
            if observed != verdict {
                wrong.push(format!("seed {seed}: not {verdict} but {observed}\n{reader}{writer}"));
            }
            *confirmed.entry(verdict).or_insert(0) += 1;
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(confirmed.len() == 4 && confirmed.values().all(|&count| count > 20), "{confirmed:?}");
}
