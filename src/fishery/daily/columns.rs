//! Reviews of the columns of a table of counts by day.

use crate::fishery::components::names::{OFTEN_NEGATIVE, not_fish, speaks_of};
use crate::fishery::lexicon;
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

/// Beside the fish that went up, those that went down are subtracted.
pub(crate) fn downstream(draft: &Draft) -> Vec<Judgement> {
    let Some(up) = draft.named("count").filter(|up| speaks_of(&up.header, &[lexicon::UPSTREAM])) else {
        return Vec::new();
    };
    let ask = |down: &Candidate| {
        let with = |label: &str, name| up.also_as(down.read_as(format!("{label} {}", down.quoted()), name), "count");
        let message = format!("{} is taken from {}, as fish that went back.", down.quoted(), up.quoted());
        Judgement::Open(message, vec![with("Take away", "-count"), with("Leave out", "ignore"), with("Add", "+count")])
    };
    let is_down = |column: &&Candidate| {
        speaks_of(&column.header, &[lexicon::DOWNSTREAM]) && not_fish(column).is_none_or(|why| why == OFTEN_NEGATIVE)
    };
    draft.unclaimed().filter(is_down).map(ask).collect()
}

/// A count that is expanded already must not be divided again by the time counted or the share seen.
pub(crate) fn expanded(draft: &Draft) -> Vec<Judgement> {
    let count = draft.named("count").or(draft.named("live"));
    let Some(count) =
        count.filter(|count| has_word(&count.header, &["expanded", "adjusted", "corrected", "extrapolated"]))
    else {
        return Vec::new();
    };
    let ask = |factor: &Candidate| {
        let message =
            format!("{} seems to be expanded already, so {} is not applied to it.", count.quoted(), factor.quoted());
        Judgement::Open(message, vec![factor.ignoring(), factor.confirming(format!("Apply {}", factor.quoted()))])
    };
    let factors = ["minutes", "share_counted", "observer_efficiency"].into_iter().filter_map(|name| draft.named(name));
    factors.filter(|factor| !factor.is_chosen).map(ask).collect()
}
