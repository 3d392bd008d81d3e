//! Which of a method's columns a header names.

use crate::lexicon::Meaning;
use crate::spec::{ColumnSpec, TableSpec};
use cells::number::{without_letters, without_marks};
pub use cells::words::*;
use kernels::order::Order;

/// The column that has this very header, and its rank: 0 for the column's name, then its concepts' terms in order.
pub(crate) fn declared(spec: &TableSpec, header: &str) -> Option<(&'static ColumnSpec, usize)> {
    declared_among(spec, header, &|_| true)
}

pub(crate) fn declared_among(
    spec: &TableSpec,
    header: &str,
    is_possible: &dyn Fn(&ColumnSpec) -> bool,
) -> Option<(&'static ColumnSpec, usize)> {
    // The search for a header brings every number near the top here.
    if !header.contains(|c: char| c.is_alphabetic() || c == '%') {
        return None;
    }
    let (squashed, meaning) = (squash(without_marks(header)), spec.lexicon.read(header));
    let ranked = |column: &'static ColumnSpec| {
        Some((column, if squashes_to(column.name, &squashed) { 0 } else { 1 + meaning.rank(column.concepts)? }))
    };
    spec.columns.iter().filter(|column| is_possible(column)).filter_map(ranked).min_by_key(|(_, rank)| *rank)
}

/// The column whose concepts have every word of the header, in any order or form, apart from units and a footnote.
pub(crate) fn loosely_declared(spec: &TableSpec, header: &str) -> Option<&'static ColumnSpec> {
    if !header.contains(char::is_alphabetic) {
        return None;
    }
    let unmarked = without_marks(header);
    let bare = without_letters(unmarked).filter(|rest| unmarked[rest.len()..].starts_with(' ')).unwrap_or(unmarked);
    let is_percent = scale(header) == 0.01;
    let is_unit = |word: &&str| is_percent && word.to_lowercase().starts_with("percent");
    let words = bare.split(' ').filter(|word| !is_unit(word)).collect::<Vec<_>>().join(" ");
    let (meaning, outside) = (spec.lexicon.read(&words), words.split(['(', '[']).next().unwrap_or_default());
    let column = declared(spec, outside).map(|(column, _)| column).or_else(|| {
        let is_named =
            |column: &&ColumnSpec| !meaning.core.is_empty() && spec.lexicon.read(column.name).core == meaning.core;
        spec.columns
            .iter()
            .find(is_named)
            .or_else(|| about(spec, &meaning).find(|column| meaning.is_only(column.concepts)))
            // A symbol and a filler, as in "S_obs".
            .or_else(|| {
                Some(declared(spec, &meaning.core).filter(|_| meaning.core.len() == 1 && !speaks_of_a_sum(header))?.0)
            })
    })?;
    (!is_percent || column.kind.takes_percentages()).then_some(column)
}

/// The columns that hold a header's subject, the likeliest first.
pub(crate) fn about(spec: &TableSpec, meaning: &Meaning) -> impl Iterator<Item = &'static ColumnSpec> + use<> {
    let place =
        |column: &'static ColumnSpec| Some((column.concepts.iter().position(|one| meaning.is_about(&[one]))?, column));
    let mut columns: Vec<_> = spec.columns.iter().filter_map(place).collect();
    columns.order_by_key(|(place, _)| *place);
    columns.into_iter().map(|(_, column)| column)
}

/// The column that a header names as a whole.
pub(crate) fn named(spec: &TableSpec, header: &str) -> Option<&'static ColumnSpec> {
    declared(spec, header).map(|(column, _)| column).or_else(|| loosely_declared(spec, header))
}

/// How many of the method's columns these cells name.
pub(crate) fn count_declared(spec: &TableSpec, cells: &mut dyn Iterator<Item = &str>) -> usize {
    let mut names: Vec<&str> =
        cells.filter(|cell| cell.len() < 80).filter_map(|cell| named(spec, cell)).map(|column| column.name).collect();
    names.order();
    names.dedup();
    names.len()
}

/// For a header such as "Harvest SE" or "cv_E": its suffix (`se`, `cv`, `variance` or `logsd`) and the rest, squashed.
pub(crate) fn uncertainty(header: &str) -> Option<(&'static str, String)> {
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

/// The header that a user's name means: its very self, or else the only one that differs in case and spacing alone.
pub fn pick<T: Copy>(name: &str, headers: &[(T, &str)]) -> Option<T> {
    let plain = |text: &str| text.to_lowercase().replace([' ', '_'], "");
    let mut alike = headers.iter().filter(|(_, header)| plain(header) == plain(name));
    let same = headers.iter().find(|(_, header)| *header == name);
    same.or(alike.next().filter(|_| alike.next().is_none())).map(|found| found.0)
}

/// As "Recruits per spawner" is, and "Fish per day" is not.
pub(crate) fn is_ratio(header: &str) -> bool {
    words(header)
        .windows(2)
        .any(|pair| pair[0] == "per" && !["hour", "day", "week", "year", "season"].contains(&pair[1].as_str()))
}

/// The rest of a header such as "Harvest upper", which may be a limit of an interval, or a place.
pub(crate) fn upper_or_lower(header: &str) -> Option<String> {
    let (sides, rest): (Vec<String>, Vec<String>) =
        words(header).into_iter().partition(|word| word == "upper" || word == "lower");
    let is_limit = header.contains(|c: char| c.is_ascii_digit())
        || has_word(header, &["bound", "limit", "ci", "cl", "confidence", "goal"]);
    (!sides.is_empty() && !rest.is_empty() && !is_limit).then(|| rest.concat())
}

/// Whether "upper" or "lower" in a header must be a place, since no other column is what it would be the limit of.
pub fn is_a_place(header: &str, headers: &mut dyn Iterator<Item = &str>) -> bool {
    upper_or_lower(header).is_some_and(|stem| {
        !headers.filter(|other| upper_or_lower(other).is_none()).any(|other| letters(other).contains(&stem))
    })
}
