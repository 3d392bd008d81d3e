//! Reviews of which columns of the samples count fish.

use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use table::{Draft, Judgement};

/// Tells a count from a number on a scale card. Counts fall about as often as they rise. Numbers rise until the next card, or all the way.
pub(super) fn fish_numbers(draft: &Draft) -> Vec<Judgement> {
    let Some(count) = draft.named("count").filter(|count| !count.is_chosen && !count.is_stacked()) else {
        return Vec::new();
    };
    let numbers: Vec<f64> = count.numbers().filled().collect();
    let steps = |test: fn(f64) -> bool| numbers.windows(2).filter(|pair| test(pair[1] - pair[0])).count();
    let is_serial = numbers.len() >= 6 && 5 * steps(|step| step == 1.0) >= 4 * (numbers.len() - 1);
    let mostly_rises = numbers.len() >= 12 && 4 * steps(|step| step > 0.0) >= 3 * (numbers.len() - 1);
    // Rows with lengths are nearly always single fish, whatever order their numbers are in.
    let is_measured = draft.named("length").is_some()
        && numbers.len() >= 12
        && 4 * steps(|step| step == 0.0) < numbers.len()
        && (speaks_of(&count.header, &[lexicon::NUMBER]) || count.header.len() == 1);
    if !is_serial && !mostly_rises && !is_measured {
        return Vec::new();
    }
    let mut choices =
        vec![count.read_as("Each row is one fish", "ignore"), count.confirming("It counts the fish in each row")];
    let are_serials = is_serial || mostly_rises;
    choices.rotate_left(usize::from(!are_serials));
    let read = if are_serials { "Each row is read as one fish" } else { "They are read as counts" };
    vec![Judgement::Open(
        format!("{} may hold serial numbers and not counts of fish. {read}.", count.quoted()),
        choices,
    )]
}
