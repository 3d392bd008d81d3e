//! The open-ended columns of a daily table, each of which is a season.

use table::{Candidate, Draft, Judgement, has_word, words};

/// Reports print percentages and averages over years beside the counts, and a sentence may speak of a year.
pub(crate) fn year_in(header: &str) -> Option<i32> {
    let mut numbers = header.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let is_share = ["%", "percent", "proportion"].iter().any(|word| header.to_lowercase().contains(word));
    let is_prose = words(header).len() > 5 || has_word(header, &["since", "before", "after", "until"]);
    numbers
        .next()
        .filter(|digits| digits.len() == 4 && !is_share && !is_prose && numbers.next().is_none())?
        .parse()
        .ok()
}

/// Leaves out the columns that no year heads, so that nothing in them can stop the run.
pub(crate) fn review(draft: &Draft) -> Vec<Judgement> {
    let is_long = draft.named("count").or(draft.named("cumulative")).is_some();
    let is_spare = |column: &&Candidate| column.is_other() && (is_long || column.name().and_then(year_in).is_none());
    let why = if is_long { "not the count" } else { "not headed by a year" };
    draft.columns.iter().filter(is_spare).map(|column| column.unused(why)).collect()
}
