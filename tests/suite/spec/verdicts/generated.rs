//! Pairs of tables that differ in one way. Each one's messages are decoded with the other.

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
    let max = if format.length_octets() == 0 { min } else { min + 6 };
    let values = if is_enumeration { vec![(1, "low"), (2, "high")] } else { Vec::new() };
    let is_optional = iei.is_some() && dice.below(5) > 0;
    let place = dice.below(edition.ies.len() + 1);
    edition.ies.insert(place, Ie { name, iei, is_optional, format, min, max, values });
    edition.ies.sort_by_key(|ie| ie.iei.is_some());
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
        3 => ie.is_optional = false,
        4 if !ie.values.is_empty() => ie.values.push((3, "other")),
        5 if !ie.values.is_empty() => ie.values = vec![(2, "low"), (dice.pick(&[1, 3]), "high")],
        6 => new.code += 1,
        7 | 8 => add_ie(&mut new, "added", dice),
        _ => {}
    }
    new.ies.sort_by_key(|ie| ie.iei.is_some());
    new
}

#[test]
fn no_radio_fares_worse_than_its_verdict() {
    let mut tried = [0; 4];
    let mut reached = [0; 4];
    for seed in 0..1200 {
        let dice = &mut Dice(seed);
        let mut old = Edition { code: 0x30, ies: Vec::new() };
        for name in &["a", "b", "c", "d"][..=dice.below(4)] {
            add_ie(&mut old, name, dice);
        }
        let new = changed(&old, dice);
        for (one, other) in [(&old, &new), (&new, &old)] {
            let reader = Radio::new(one);
            let writer = Radio::new(other);
            let changes = diff(&reader.tables(), &writer.tables());
            assert_eq!(changes.is_empty(), one == other, "{one:?}\n{other:?}");
            let Some(verdict) = changes.iter().map(|change| change.old_reads_new).max() else {
                continue;
            };
            let backwards = diff(&writer.tables(), &reader.tables());
            assert_eq!(backwards.iter().map(|change| change.new_reads_old).max(), Some(verdict));

            let observed = (0..200).map(|_| reader.hear(&writer, dice)).max().unwrap();
            assert!(observed <= verdict, "it {observed}: {changes:?}\n{one:?}\n{other:?}");
            tried[verdict as usize] += 1;
            reached[verdict as usize] += usize::from(observed == verdict);
        }
    }
    println!("reads, skips, fails, misreads: {reached:?} reached of {tried:?}");
    // A reader that loses its place is said to misread. Only rare contents do that, and some tables have none.
    let least_percent = [
        (Verdict::Reads, 100),
        (Verdict::Skips, 100),
        (Verdict::Fails, 95),
        (Verdict::Misreads, 35),
    ];
    for (verdict, percent) in least_percent {
        let index = verdict as usize;
        assert!(tried[index] > 20 && 100 * reached[index] >= percent * tried[index], "{verdict}");
    }
}
