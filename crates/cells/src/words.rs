//! What the words of a header or a label say.

use crate::date::is_date;
use crate::number::{DASHES, is_number, without_letters, without_marks};

/// Lower case, with no spaces or punctuation. A percent sign stays, because "Harvest %" is not a harvest.
pub fn squash(text: &str) -> String {
    squashed(text).collect()
}

fn squashed(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphanumeric() || *c == '%').flat_map(char::to_lowercase)
}

pub fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// A name without its case, spaces and punctuation.
pub fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

pub fn snake_case(text: &str) -> String {
    words(text).join("_")
}

/// Whether `squash(name)` is `header`.
pub fn squashes_to(name: &str, header: &str) -> bool {
    squashed(name).eq(header.chars())
}

/// What a header says its numbers must be multiplied by: "(thousands)", "(%)".
pub fn scale(header: &str) -> f64 {
    let (words, packed) = (words(header), header.to_lowercase().replace([',', ' ', '\'', '’'], ""));
    let says = |choices: &[&str]| words.iter().any(|word| choices.contains(&word.as_str()));
    let has =
        |units: &[&str]| units.iter().any(|unit| packed.contains(unit) || packed.ends_with(unit.trim_end_matches(')')));
    // In "Thousand Springs" the word is a part of a name.
    let is_unit = |unit: &str| {
        let next = words.iter().skip_while(|word| *word != unit).take(2).last();
        next.is_some_and(|next| {
            [unit, "fish", "of", "salmon"].contains(&next.as_str()) || packed.contains(&format!("({unit}"))
        })
    };
    let digits = |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default().to_string();
    let power = packed.split_once("10^").and_then(|(_, rest)| digits(rest).parse::<i32>().ok());
    let zeros = packed
        .split_once("(x1")
        .or(packed.split_once("(×1"))
        .and_then(|(_, rest)| rest.split_once(')'))
        .map(|(zeros, _)| zeros);
    let zeros = zeros.filter(|zeros| zeros.bytes().all(|digit| digit == b'0')).map(|zeros| zeros.len() as i32);
    if let Some(power @ 1..=9) = power.or(zeros) {
        10_f64.powi(power)
    } else if says(&["millions"])
        || is_unit("million")
        || has(&["10^6", "10⁶", "1e6", "000000s", "x1000000)", "×1000000)"])
    {
        1e6
    } else if says(&["thousands"])
        || is_unit("thousand")
        || packed.contains("(000)")
        || packed.contains("(k)")
        || has(&["000s", "x1000)", "×1000)", "10^3", "10³", "1e3"])
    {
        1e3
    } else if header.contains('%') || says(&["percent", "percentage", "pct"]) {
        0.01
    } else {
        1.0
    }
}

/// The first four mark a summary at the start of a longer name, and the first eight at its end.
const SUMMARIES: [&str; 17] = [
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "average",
    "averages",
    "avg",
    "mean",
    "sum",
    "median",
    "min",
    "max",
    "minimum",
    "maximum",
    "overall",
    "sd",
    "se",
];

/// Whether a row or column with this label sums up others. Among names, only a plain label such as "UCI Total" does.
pub fn is_summary(label: &str, among_names: bool) -> bool {
    if label.len() < 2 || label.len() > 80 || !label.bytes().any(|byte| byte.is_ascii_alphabetic()) {
        return false;
    }
    let mut words = without_marks(label).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is = |word: &str, count: usize| SUMMARIES[..count].iter().any(|summary| summary.eq_ignore_ascii_case(word));
    if !among_names {
        return words.any(|word| is(word, SUMMARIES.len()));
    }
    match (words.next(), words.next_back()) {
        (Some(word), None) => is(word, SUMMARIES.len() - 2),
        (Some(first), Some(last)) => !label.contains('_') && (is(first, 4) || is(last, 8)),
        (None, _) => false,
    }
}

/// Whether a label that sums up may yet be a name, as "Total sport" may. Its values then decide.
pub fn may_be_a_name(label: &str) -> bool {
    let words = words(without_marks(label));
    let named = words.iter().any(|word| word != "grand" && word != "sub" && !SUMMARIES.contains(&word.as_str()));
    named && words.iter().any(|word| SUMMARIES[..2].contains(&word.as_str()))
}

/// Whether a name or a header has a word for a sum of others.
pub fn speaks_of_a_sum(label: &str) -> bool {
    has_word(label, &["total", "subtotal", "sum", "both", "all", "combined"])
}

/// Whether a label hints at a sum without saying "total".
pub fn hints_at_a_sum(label: &str) -> bool {
    has_word(label, &["all", "both", "combined", "pooled", "season", "seasonal", "whole", "entire", "grand", "annual"])
}

/// Whether one of a header's words is among these, in the singular or the plural.
pub fn has_word(header: &str, among: &[&str]) -> bool {
    words(header)
        .iter()
        .any(|word| among.iter().any(|one| word.strip_prefix(one).is_some_and(|rest| matches!(rest, "" | "s"))))
}

/// Whether a line that starts so is a title, a footnote or a comment.
pub fn is_note(text: &str) -> bool {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let (first, rest) = text.split_once(' ').unwrap_or((text, ""));
    let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(first));
    let numbered = || {
        rest.split(' ').next().is_some_and(|number| number.contains(char::is_numeric) && number.contains(['.', ':']))
    };
    is(&["note:", "notes:", "source:", "sources:", "#", "##", "//"])
        || text.starts_with("sep=")
        || (is(&["table", "appendix"]) && numbered())
        || (first.starts_with(['^', '*', '†']) && rest.contains(char::is_alphabetic))
        || text.trim_matches(|c: char| DASHES.contains(&c) || "(). ".contains(c)).eq_ignore_ascii_case("continued")
}

pub fn as_year(text: &str) -> Option<i32> {
    let text = without_marks(text);
    let digits = without_letters(text).unwrap_or(text);
    digits.parse().ok().filter(|year| digits.len() == 4 && (1800..2200).contains(year))
}

/// A number or a date.
pub fn is_value(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && (is_number(cell) || is_date(cell))
}
