//! The diagram as text for an 80-column terminal.

use std::cmp::Ordering;
use std::io::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Diagram;
use super::arrow::Arrow;

/// The time, and a space.
const GUTTER: usize = 13;
const WIDTH: usize = 80 - GUTTER;
/// Room for an arrow from the last column to itself.
const MARGIN: usize = 2;

struct Columns {
    names: Vec<String>,
    /// Where each lifeline stands.
    lines: Vec<usize>,
}

pub(crate) fn write(out: &mut impl Write, diagram: &Diagram) -> io::Result<()> {
    let Columns { names, lines } = write_legend(out, diagram)?;
    let mut row = |gutter: &str, text: &str| {
        writeln!(out, "{}", format!("{gutter:GUTTER$}{text}").trim_end())
    };
    let mut heading = String::new();
    for (name, &line) in names.iter().zip(&lines) {
        let start = line.saturating_sub(name.len() / 2).min(WIDTH - name.len());
        heading = format!("{heading:start$}{name}");
    }
    let lifelines: String =
        (0..WIDTH).map(|at| if lines.contains(&at) { '|' } else { ' ' }).collect();

    let mut date = String::new();
    diagram.arrows.first().and_then(|arrow| arrow.new_date(&mut date));
    row(&date, &heading)?;
    for arrow in &diagram.arrows {
        if let Some(date) = arrow.new_date(&mut date) {
            row(&date, &lifelines)?;
        }
        let from = lines[arrow.from];
        let to = lines[arrow.to];
        let label = arrow.words() + arrow.wire_text();
        row(&arrow.clock(), &with_label(&lifelines, from.min(to), &label))?;
        if let Some(complaint) = arrow.complaint() {
            if complaint.width() <= WIDTH {
                row("", &with_label(&lifelines, from.min(to), complaint))?;
            } else {
                // The files of a ring buffer differ at the end of their names, so none is cut.
                row("", complaint)?;
            }
        }
        row("", &with_shaft(&lifelines, from, to, arrow))?;
    }
    Ok(())
}

/// Gives each column's heading and place. Addresses that do not fit get letters, and a legend.
fn write_legend(out: &mut impl Write, diagram: &Diagram) -> io::Result<Columns> {
    let addresses: Vec<_> = diagram.addresses.iter().map(ToString::to_string).collect();
    let count = addresses.len();
    let gap = |margin: usize| (WIDTH - 1 - 2 * margin) / (count.max(2) - 1);
    let spread = |margin: usize| (0..count).map(|column| margin + column * gap(margin)).collect();
    let longest = addresses.iter().map(String::len).max().unwrap_or(0);
    let margin = (longest / 2).max(MARGIN);
    if longest < gap(margin) || count == 1 {
        return Ok(Columns { names: addresses, lines: spread(margin) });
    }
    let letters: Vec<_> = ('A'..='Z').take(addresses.len()).map(String::from).collect();
    for (letter, address) in letters.iter().zip(&addresses) {
        writeln!(out, "{letter} = {address}")?;
    }
    writeln!(out)?;
    Ok(Columns { names: letters, lines: spread(MARGIN) })
}

/// Writes over the lifelines: beside the one at `left`, or further left if the label needs the room.
fn with_label(lifelines: &str, left: usize, label: &str) -> String {
    let label = fitted(label);
    let start = (left + 2).min(WIDTH - label.width());
    let before = format!("{:start$}", &lifelines[..start.saturating_sub(1)]);
    format!("{before}{label} {}", lifelines.get(start + label.width() + 1..).unwrap_or_default())
}

fn fitted(label: &str) -> String {
    if label.width() <= WIDTH {
        return label.into();
    }
    let mut width = 0;
    let fits = |c: &char| {
        // In a sequence such as an emoji, a character of no width can widen the one before it.
        width += c.width().unwrap_or(0).max(1);
        width <= WIDTH - 3
    };
    label.chars().take_while(fits).chain("...".chars()).collect()
}

fn with_shaft(lifelines: &str, from: usize, to: usize, arrow: &Arrow) -> String {
    let leftward = if arrow.is_bad() { 'x' } else { '<' };
    let rightward = if arrow.is_bad() { 'x' } else { '>' };
    let dashes = "-".repeat(from.abs_diff(to).saturating_sub(2));
    let shaft = match from.cmp(&to) {
        Ordering::Less => format!("{dashes}{rightward}"),
        Ordering::Greater => format!("{leftward}{dashes}"),
        Ordering::Equal => format!("{leftward}'"),
    };
    let start = from.min(to) + 1;
    format!(
        "{}{shaft}{}",
        &lifelines[..start],
        lifelines.get(start + shaft.len()..).unwrap_or_default()
    )
}
