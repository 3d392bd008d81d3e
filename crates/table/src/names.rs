//! Which of a method's columns a header names.

use crate::spec::{ColumnSpec, TableSpec};
use cells::number::{without_letters, without_marks};
pub use cells::words::*;
use kernels::order::Order;

/// The column with this name or synonym, and which: 0 for the name, then the synonyms in order.
pub(crate) fn declared(spec: &TableSpec, header: &str) -> Option<(&'static ColumnSpec, usize)> {
    let header = Some(squash(without_marks(header))).filter(|header| !header.is_empty())?;
    let ranked = |column: &'static ColumnSpec| Some((column, rank(&header, column.name, column.synonyms)?));
    spec.columns.iter().filter_map(ranked).min_by_key(|(_, rank)| *rank)
}

/// As `declared`, but passing over units, a footnote letter, "number of" and a plural.
pub(crate) fn loosely_declared(spec: &TableSpec, header: &str) -> Option<&'static ColumnSpec> {
    const FILLERS: [&str; 8] = ["number", "no", "of", "fish", "estimated", "in", "thousands", "millions"];
    let unmarked = without_marks(header);
    let unlettered = without_letters(unmarked).filter(|rest| unmarked[rest.len()..].starts_with(' '));
    let bare = unlettered.unwrap_or(unmarked).split(['(', '[']).next().unwrap_or_default();
    // The search for a header brings every number near the top here.
    if !header.contains(|c: char| c.is_alphabetic() || c == '%') {
        return declared(spec, bare).map(|(column, _)| column);
    }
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
pub(crate) fn count_declared(spec: &TableSpec, cells: &mut dyn Iterator<Item = &str>) -> usize {
    let named = |cell| declared(spec, cell).map(|(column, _)| column).or_else(|| loosely_declared(spec, cell));
    let mut names: Vec<&str> =
        cells.filter(|cell| cell.len() < 80).filter_map(named).map(|column| column.name).collect();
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
