//! The columns of a daily table beside its count.

use crate::fishery::components::names::not_fish;
use table::{Candidate, Draft, Judgement, has_word};

const PASSAGE: &[&str] = &[
    "jack",
    "adult",
    "grilse",
    "bank",
    "estimate",
    "estimated",
    "expanded",
    "missed",
    "interpolated",
    "unmarked",
    "hatchery",
    "wild",
    "count",
    "passage",
    "up",
    "upstream",
    "down",
    "downstream",
];

/// Reports print percentages and averages over years beside the counts, and those are not seasons.
pub(super) fn year_in(header: &str) -> Option<i32> {
    let mut numbers = header.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let is_share = ["%", "percent", "proportion"].iter().any(|word| header.to_lowercase().contains(word));
    numbers.next().filter(|digits| digits.len() == 4 && !is_share && numbers.next().is_none())?.parse().ok()
}

/// Whether two columns rise and fall together, as counts of one run do.
fn keep_step(one: &Candidate, other: &Candidate) -> bool {
    let pairs = || one.numbers().values.iter().zip(&other.numbers().values).filter_map(|(one, other)| one.zip(*other));
    let mean = |term: &dyn Fn(f64, f64) -> f64| pairs().map(|(x, y)| term(x, y)).sum::<f64>() / pairs().count() as f64;
    let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
    let spread = (mean(&|x, _| (x - x0).powi(2)) * mean(&|_, y| (y - y0).powi(2))).sqrt();
    pairs().count() > 4 && mean(&|x, y| (x - x0) * (y - y0)) > 0.6 * spread
}

/// Asks about a second column of fish beside the count, and leaves out the columns that no year heads.
pub(crate) fn review(draft: &Draft) -> Vec<Judgement> {
    let is_long = draft.named("count").or(draft.named("cumulative")).is_some();
    // A running sum beside the count shows which series the table is about.
    let count = draft.named("count").filter(|count| !count.is_chosen && draft.named("cumulative").is_none());
    let is_rival = |column: &&Candidate| {
        let Some(count) = count else { return false };
        let numbers = || column.numbers().filled();
        let steps = || numbers().zip(numbers().skip(1)).map(|(one, next)| next - one);
        // A running sum or a week's number goes only one way.
        let is_like_fish = steps().any(|step| step < 0.0)
            && steps().any(|step| step > 0.0)
            && numbers().all(|fish| fish.fract() == 0.0);
        let is_fish = has_word(&column.header, PASSAGE) || (is_like_fish && keep_step(column, count));
        let is_derived = has_word(&column.header, &["cum", "cumulative"]) || year_in(&column.header).is_some();
        is_fish && !is_derived && not_fish(column).is_none() && count.parts(&mut draft.amounts()).is_none()
    };
    let ask = |column: &Candidate| {
        let uses =
            [("Use it as the count", "count"), ("Add it to the count", "+count"), ("Take it from the count", "-count")];
        let choices = [column.ignoring()].into_iter().chain(uses.map(|(label, name)| column.read_as(label, name)));
        Judgement::Open(format!("{} could be fish too, and is not used.", column.quoted()), choices.collect())
    };
    let is_spare = |column: &&Candidate| column.is_other() && (is_long || column.name().and_then(year_in).is_none());
    let (rivals, rest): (Vec<&Candidate>, Vec<&Candidate>) = draft.columns.iter().filter(is_spare).partition(is_rival);
    let unused =
        rest.iter().map(|column| column.unused(if is_long { "not the count" } else { "not headed by a year" }));
    unused.chain(Judgement::of_unused(&rivals, &ask)).collect()
}
