//! Unused columns that would change an escapement.

use crate::fishery::components::names::{mentions, not_fish};
use crate::fishery::vocabulary::names_a_stream;
use table::{Candidate, Draft, Judgement, has_word};

/// Streams that are surveyed on different days would otherwise make one curve.
pub(super) fn unread_stream(draft: &Draft) -> Vec<Judgement> {
    let holds_streams = |column: &&Candidate| {
        let names = || column.cells().take(200);
        !column.is_chosen
            && column.name().is_none()
            && names().any(|name| Some(name) != names().next())
            && 2 * names().filter(|name| names_a_stream(name)).count() >= names().count()
    };
    let ask = |column: &Candidate| {
        let choices = vec![column.read_as("They are streams", "stream"), column.ignoring()];
        Judgement::Open(format!("{} seems to name the streams, and is read so.", column.quoted()), choices)
    };
    draft.columns.iter().filter(|_| draft.named("stream").is_none()).find(holds_streams).map(ask).into_iter().collect()
}

pub(super) fn unread_factors(draft: &Draft) -> Vec<Judgement> {
    let fits = |column: &Candidate, name: &str| match name {
        "stream_life" => mentions(&column.header, &["life", "residen"]) || has_word(&column.header, &["sl", "rt"]),
        _ => column.usual() >= 0.2 && column.numbers().filled().all(|share| share > 0.0 && share <= 1.0),
    };
    draft.could_be(&["observer_efficiency", "stream_life"], &fits)
}

/// Where each stream has a column, one with a bare name is not known for a stream.
pub(super) fn unread_fish(draft: &Draft) -> Vec<Judgement> {
    let could_be_fish = |column: &&Candidate| {
        let is_dead = mentions(&column.header, &["dead", "carcass", "redd"]);
        column.is_whole() && column.is_varied() && not_fish(column).is_none() && !is_dead
    };
    let ask = |column: &Candidate| {
        let mut choices = vec![column.ignoring()];
        choices.extend(column.is_stacked().then(|| column.read_as("Add it to the live fish", "+live")));
        let remedy = "If it is a stream of its own, end its header with creek or river.";
        Judgement::Open(format!("{} could be fish, and is not used. {remedy}", column.quoted()), choices)
    };
    let is_wide = draft.named("live").is_some_and(Candidate::is_stacked);
    Judgement::of_unused(&draft.unclaimed().filter(|_| is_wide).filter(could_be_fish).collect::<Vec<_>>(), &ask)
}
