//! Columns that may not be what they are read as.

use crate::fishery::components::names::{not_fish, speaks_of, species};
use crate::fishery::lexicon;
use crate::fishery::vocabulary::names_a_species;
use table::{Candidate, Draft, Judgement, has_word, speaks_of_a_sum, words};

pub(super) fn short_minutes(draft: &Draft) -> Vec<Judgement> {
    let doubt = |column: &Candidate| {
        let choices = vec![column.read_as("They are hours", "share_counted"), column.confirming("They are minutes")];
        let message = format!("{} is never over 1, so it is read as hours, and not as minutes.", column.quoted());
        Judgement::Open(message, choices)
    };
    let is_short = |column: &&Candidate| {
        !column.is_chosen
            && !has_word(&column.header, lexicon::IN_MINUTES[1].0)
            && column.usual() > 0.0
            && column.numbers().filled().all(|minutes| minutes <= 1.0)
    };
    draft.named("minutes").filter(is_short).map(doubt).into_iter().collect()
}

/// Every open-ended column is taken as a part of the catch, so effort and temperature would thin out the species.
pub(super) fn only_species(draft: &Draft) -> Vec<Judgement> {
    let columns = || draft.columns.iter().filter(|column| column.is_other());
    let is_measure = |column: &Candidate| {
        speaks_of(&column.header, &[lexicon::EFFORT, lexicon::MINUTES, lexicon::HOUR, lexicon::FATHOMS])
            || has_word(&column.header, &["set", "drift"])
            || not_fish(column).is_some()
    };
    let is_long = draft.named("species").is_some();
    let is_fish = |column: &Candidate| names_a_species(&column.header) || has_word(&column.header, &["other"]);
    let check = |column: &Candidate| {
        if is_long {
            return Some(column.unused("not the catch"));
        } else if is_measure(column) {
            return Some(column.aside("not a species' catch"));
        }
        let is_called_total = speaks_of_a_sum(&column.header);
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
