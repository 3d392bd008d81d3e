//! What a header or a row's label means.

use super::number::{DASHES, without_letters, without_marks};
use super::{ColumnSpec, TableSpec};
use crate::order::Order;

/// Lower case, with no spaces or punctuation. A percent sign stays, because "Harvest %" is not a harvest.
pub(super) fn squash(text: &str) -> String {
    squashed(text).collect()
}

fn squashed(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphanumeric() || *c == '%').flat_map(char::to_lowercase)
}

pub(crate) fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// A name without its case, spaces and punctuation.
pub(crate) fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

pub(super) fn snake_case(text: &str) -> String {
    words(text).join("_")
}

/// The column with this name or synonym, and which: 0 for the name, then the synonyms in order.
pub(super) fn declared(spec: &TableSpec, header: &str) -> Option<(&'static ColumnSpec, usize)> {
    let header = Some(squash(without_marks(header))).filter(|header| !header.is_empty())?;
    let rank = |column: &'static ColumnSpec| {
        let rank = [column.name].iter().chain(column.synonyms).position(|name| squashed(name).eq(header.chars()))?;
        Some((column, rank))
    };
    spec.columns.iter().filter_map(rank).min_by_key(|(_, rank)| *rank)
}

/// As `declared`, but passing over units, a footnote letter, "number of" and a plural.
pub(super) fn loosely_declared(spec: &TableSpec, header: &str) -> Option<&'static ColumnSpec> {
    const FILLERS: [&str; 8] = ["number", "no", "of", "fish", "estimated", "in", "thousands", "millions"];
    let unmarked = without_marks(header);
    let unlettered = without_letters(unmarked).filter(|rest| unmarked[rest.len()..].starts_with(' '));
    let bare = unlettered.unwrap_or(unmarked).split(['(', '[']).next().unwrap_or_default();
    let percent = scale(header) == 0.01;
    let is_filler = |word: &String| FILLERS.contains(&word.as_str()) || (percent && word.starts_with("percent"));
    let core: String = words(bare)
        .into_iter()
        .filter(|word| !is_filler(word))
        .map(|word| if word == "yr" { "year".into() } else { word })
        .collect();
    let plural =
        if core.len() > 2 { core.strip_suffix('s').map_or(format!("{core}s"), String::from) } else { core.clone() };
    let (column, _) = [bare, &core, &plural].into_iter().find_map(|text| declared(spec, text))?;
    (!percent || column.kind.takes_percentages()).then_some(column)
}

/// How many of the method's columns these cells name.
pub(super) fn count_declared(spec: &TableSpec, cells: &mut dyn Iterator<Item = &str>) -> usize {
    let named = |cell| declared(spec, cell).map(|(column, _)| column).or_else(|| loosely_declared(spec, cell));
    let mut names: Vec<&str> =
        cells.filter(|cell| cell.len() < 80).filter_map(named).map(|column| column.name).collect();
    names.order();
    names.dedup();
    names.len()
}

/// What a header says its numbers must be multiplied by: "(thousands)", "(%)".
pub(super) fn scale(header: &str) -> f64 {
    let (words, packed) = (words(header), header.to_lowercase().replace([',', ' ', '\'', '’'], ""));
    let says = |choices: &[&str]| words.iter().any(|word| choices.contains(&word.as_str()));
    if says(&["millions", "million"]) {
        1e6
    } else if says(&["thousands", "thousand"])
        || ["000s", "x1000)", "×1000)", "(000)"].iter().any(|unit| packed.contains(unit))
    {
        1e3
    } else if header.contains('%') || says(&["percent", "percentage", "pct"]) {
        0.01
    } else {
        1.0
    }
}

/// For a header such as "Harvest SE" or "cv_E": its suffix (`se`, `cv`, `variance` or `logsd`) and the rest, squashed.
pub(super) fn uncertainty(header: &str) -> Option<(&'static str, String)> {
    let suffix = |words: &[String]| match words.concat().as_str() {
        "se" | "sd" | "stderr" | "stderror" | "standarderror" | "stdev" | "stddev" => Some("se"),
        "cv" | "coefficientofvariation" => Some("cv"),
        "var" | "variance" => Some("variance"),
        "logsd" | "sdlog" | "logse" | "selog" | "lnsd" | "sdln" => Some("logsd"),
        _ => None,
    };
    let mut words = words(without_marks(header));
    words.retain(|word| !["percent", "thousands", "millions"].contains(&word.as_str()));
    (1..=words.len().min(3)).rev().find_map(|count| {
        let ((head, after), (before, tail)) = (words.split_at(count), words.split_at(words.len() - count));
        let after = after.strip_prefix(&["of".to_string()]).unwrap_or(after);
        suffix(tail).map(|suffix| (suffix, before.concat())).or_else(|| Some((suffix(head)?, after.concat())))
    })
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
pub(super) fn is_summary(label: &str, among_names: bool) -> bool {
    if label.len() < 2 || label.len() > 80 {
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
pub(super) fn may_be_a_name(label: &str) -> bool {
    let words = words(without_marks(label));
    let named = words.iter().any(|word| word != "grand" && word != "sub" && !SUMMARIES.contains(&word.as_str()));
    named && words.iter().any(|word| SUMMARIES[..2].contains(&word.as_str()))
}

/// Whether a label hints at a sum without saying "total".
pub(super) fn hints_at_a_sum(label: &str) -> bool {
    has_word(label, &["all", "both", "combined", "pooled", "season", "seasonal", "whole", "entire", "grand", "annual"])
}

/// Whether one of a header's words is among these, in the singular or the plural.
pub(crate) fn has_word(header: &str, among: &[&str]) -> bool {
    words(header)
        .iter()
        .any(|word| among.iter().any(|one| word.strip_prefix(one).is_some_and(|rest| matches!(rest, "" | "s"))))
}

/// Whether a line that starts so is a title, a footnote or a comment.
pub(super) fn is_note(text: &str) -> bool {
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

pub(super) fn as_year(text: &str) -> Option<i32> {
    let text = without_marks(text);
    let digits = without_letters(text).unwrap_or(text);
    digits.parse().ok().filter(|year| digits.len() == 4 && (1800..2200).contains(year))
}
