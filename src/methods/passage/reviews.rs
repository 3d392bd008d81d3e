//! Columns that may not be what they are read as.

use crate::fishery::components::names::{not_fish, species};
use crate::fishery::vocabulary::names_a_species;
use table::{Candidate, Draft, Judgement, has_word, words};

const EFFORT: [&str; 15] = [
    "minute",
    "min",
    "soak",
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

pub(super) fn short_minutes(draft: &Draft) -> Vec<Judgement> {
    let doubt = |column: &Candidate| {
        let choices = vec![column.read_as("They are hours", "share_counted"), column.confirming("They are minutes")];
        let message = format!("{} is never over 1, so it is read as hours, and not as minutes.", column.quoted());
        Judgement::Open(message, choices)
    };
    let is_short = |column: &&Candidate| {
        !column.is_chosen && column.usual() > 0.0 && column.numbers().filled().all(|minutes| minutes <= 1.0)
    };
    draft.named("minutes").filter(is_short).map(doubt).into_iter().collect()
}

/// Counts are made for a few set lengths of time, in fives of minutes.
pub(super) fn unread_minutes(draft: &Draft) -> Vec<Judgement> {
    let fits = |column: &Candidate, _: &str| {
        let minutes = || column.numbers().filled();
        let in_fives = minutes().filter(|minutes| *minutes > 0.0 && minutes % 5.0 == 0.0).count();
        let is_timed = has_word(&column.header, &["minute", "min"]) || 10 * in_fives > 9 * minutes().count();
        is_timed && minutes().all(|minutes| minutes <= 60.0)
    };
    let is_open = draft.named("hour").is_some() && draft.named("share_counted").is_none();
    if is_open { draft.could_be(&["minutes"], &fits) } else { Vec::new() }
}

/// Every open-ended column is taken as a part of the catch, so effort and temperature would thin out the species.
pub(super) fn only_species(draft: &Draft) -> Vec<Judgement> {
    let columns = || draft.columns.iter().filter(|column| column.is_other());
    let is_measure = |column: &Candidate| has_word(&column.header, &EFFORT) || not_fish(column).is_some();
    let is_long = draft.named("species").is_some();
    let catches = draft.could_be(&["catch"], &|column, _| is_long && column.is_whole() && !is_measure(column));
    if !catches.is_empty() {
        return catches;
    }
    let is_fish = |column: &Candidate| names_a_species(&column.header) || has_word(&column.header, &OTHER_FISH);
    let check = |column: &Candidate| {
        if is_long || is_measure(column) {
            return Some(column.aside("not a species' catch"));
        }
        let is_called_total = has_word(&column.header, &["total", "sum", "all"]);
        let sum = columns().find(|own| own.is(column))?.parts(&mut columns());
        if let Some((parts, _)) = sum.filter(|(parts, is_firm)| parts.len() > 1 && (*is_firm || is_called_total)) {
            return Some(column.aside(Candidate::sum_text(&parts)));
        }
        // "Sockeye sampled", beside "Sockeye".
        let is_shorter = |other: &Candidate| {
            species(&other.header).is_some_and(|own| Some(own) == species(&column.header))
                && words(&other.header).len() < words(&column.header).len()
        };
        let is_doubtful = is_called_total || columns().any(is_shorter) || (!is_fish(column) && columns().any(is_fish));
        let choices = vec![column.confirming("It is a species"), column.ignoring()];
        let message = format!("{} may not be a species. It is read as one.", column.quoted());
        is_doubtful.then_some(Judgement::Open(message, choices))
    };
    columns().filter(|column| !column.is_chosen).filter_map(check).collect()
}
