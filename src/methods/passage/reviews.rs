//! Columns that may not be what they are read as.

use crate::fishery::vocabulary::names_a_species;
use crate::table::{Candidate, Draft, Reading, has_word};

const EFFORT: [&str; 13] = [
    "minute",
    "hour",
    "effort",
    "set",
    "drift",
    "mesh",
    "fathom",
    "temp",
    "temperature",
    "depth",
    "time",
    "cpue",
    "fished",
];
const OTHER_FISH: [&str; 9] = ["other", "whitefish", "cisco", "sheefish", "trout", "char", "dolly", "grayling", "pike"];

pub(super) fn short_minutes(draft: &Draft) -> Vec<Reading> {
    let doubt = |column: &Candidate| {
        let choices = vec![column.read_as("They are hours", "share_counted"), column.confirming("They are minutes")];
        let message = format!("{} is never over 1, so it is read as hours, and not as minutes.", column.quoted());
        Reading::Open(message, choices)
    };
    let is_short = |column: &&Candidate| {
        !column.is_chosen && column.usual() > 0.0 && column.numbers().filled().all(|minutes| minutes <= 1.0)
    };
    draft.named("minutes").filter(is_short).map(doubt).into_iter().collect()
}

/// Every open-ended column is taken as a part of the catch, so effort and temperature would thin out the species.
pub(super) fn only_species(draft: &Draft) -> Vec<Reading> {
    let columns = || draft.columns.iter().filter(|column| column.is_other());
    let is_fish = |column: &Candidate| names_a_species(&column.header) || has_word(&column.header, &OTHER_FISH);
    let check = |column: &Candidate| {
        if draft.named("species").is_some() || has_word(&column.header, &EFFORT) {
            return Some(column.aside("not a species' catch"));
        }
        let choices = vec![column.confirming("It is a species"), column.ignoring()];
        let message = format!("{} may not be a species. It is read as one.", column.quoted());
        (!is_fish(column) && columns().any(is_fish)).then_some(Reading::Open(message, choices))
    };
    columns().filter(|column| !column.is_chosen).filter_map(check).collect()
}
