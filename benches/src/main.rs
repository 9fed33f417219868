//! Prints the libraries' figures for `docs/performance.md`, as Markdown.

mod calls;
mod cases;
mod floor;
mod floor_control;
mod floor_encoder;
mod measure;
mod with_binrw;
mod with_deku;

use cases::*;
use monp_mcptt::Bytes;

/// Each ratio's numerator and denominator.
const RATIOS: [(&str, &str); 7] = [
    (DECODE, FLOOR),
    (DEKU_DECODE, DECODE),
    (BINRW_DECODE, DECODE),
    (DEKU_DECODE, INTO_OWNED),
    (BINRW_DECODE, INTO_OWNED),
    (ENCODE, FLOOR_ENCODER),
    (BINRW_ENCODE, ENCODE),
];

fn main() {
    let vectors = monp_tests::vectors("bench");
    let wires: Vec<Bytes> =
        vectors.iter().map(|vector| monp_tests::hex(&vector.hex).into()).collect();
    let mut cases: Vec<_> = wires.iter().flat_map(cases).collect();
    let codec_cases = cases.len();
    cases.extend(wires.iter().filter_map(|wire| calls::hearing(wire)));
    let call_cases = cases.len();
    cases.extend(floor_control::cases());
    if std::env::args().any(|argument| argument == measure::UNDER_CALLGRIND) {
        return measure::run_under_callgrind(&mut cases);
    }
    wires.iter().for_each(|wire| check_fairness(wire));

    let messages: Vec<_> = vectors.iter().map(|vector| vector.name.as_str()).collect();
    let names: Vec<_> = cases[..codec_cases / wires.len()].iter().map(|(name, _)| *name).collect();
    match measure::instructions(cases.len()) {
        Ok(counts) => {
            // The empty loop comes first, and is no part of any call.
            let counts: Vec<_> = counts.iter().map(|count| count - counts[0]).collect();
            print_table("instructions", &messages, &names, &counts[..codec_cases], 0);
            let announcement =
                messages.iter().position(|name| name.ends_with("announcement")).expect("one");
            let decode_row = names.iter().position(|name| *name == DECODE).expect("one");
            let decode = counts[announcement * names.len() + decode_row];
            let hearing = counts[codec_cases];
            println!(
                "The announcement: {} in {hearing:.0} instructions, {:.2}x `decode`\n",
                calls::HEARING,
                hearing / decode
            );
            for ((name, _), pair) in
                floor_control::MESSAGES.iter().zip(counts[call_cases..].chunks(2))
            {
                let (by_hand, ours) = (pair[0], pair[1]);
                println!(
                    "{name}: {ours:.0} instructions, {:.2}x {by_hand:.0} by hand",
                    ours / by_hand
                );
            }
        }
        Err(why) => eprintln!("no instruction counts: {why}"),
    }
    print_table(
        "nanoseconds",
        &messages,
        &names,
        &measure::nanoseconds(&mut cases[..codec_cases]),
        1,
    );
    calls::print_simulations();
    calls::print_crowded_scripts();
}

/// `figures` has a run of all `names` for each message.
fn print_table(unit: &str, messages: &[&str], names: &[&str], figures: &[f64], decimals: usize) {
    let row = |name: &str| {
        let index = names.iter().position(|known| *known == name).expect("a case");
        figures.iter().skip(index).step_by(names.len())
    };
    println!("| {unit} | {} |\n| --- |{}", messages.join(" | "), " ---: |".repeat(messages.len()));
    for name in names.iter().filter(|name| **name != EMPTY) {
        println!(
            "| {name} |{}",
            row(name).map(|figure| format!(" {figure:.decimals$} |")).collect::<String>()
        );
    }
    for (top, bottom) in RATIOS {
        let ratios =
            row(top).zip(row(bottom)).map(|(top, bottom)| format!(" {:.2}x |", top / bottom));
        println!("| {top} / {bottom} |{}", ratios.collect::<String>());
    }
    println!();
}
