//! What a header says about a column of a run's harvests and counts.

use crate::fishery::lexicon::{
    COUNT, COUNTS, DOWNSTREAM, EFFORT, ESCAPEMENT, FISHERS, HARVESTS, INRIVER, LEXICON, LOSS, OTHER_SPECIES, PEOPLE,
    RELEASED, RETURN, RUN, SALMON, SEA, UPSTREAM, WEIGHT,
};
use table::{Candidate, Concept, Nature, has_word, letters, words};

/// A header as a label for a figure: "Set net" for set_net.
pub(crate) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn speaks_of(name: &str, concepts: &[&Concept]) -> bool {
    LEXICON.read(name).has(concepts)
}

/// "Treaty Creek escapement" and "Spawners below weir" are counts, whatever else they seem to speak of.
pub(crate) fn names_a_harvest(name: &str) -> bool {
    speaks_of(name, HARVESTS)
        || (speaks_of(name, &[FISHERS]) && !speaks_of(name, &[ESCAPEMENT]) && !has_word(name, &["passage"]))
        || is_only_a_place(name, &[SEA, DOWNSTREAM])
}

/// "Marine" and "Above weir" say where fish were taken, but "Above border run" is a count.
fn is_only_a_place(name: &str, places: &[&Concept]) -> bool {
    speaks_of(name, places) && LEXICON.read(name).is_known() && !speaks_of(name, &[ESCAPEMENT, COUNT, RUN, RETURN])
}

pub(crate) fn names_a_loss(name: &str) -> bool {
    speaks_of(name, &[LOSS, RELEASED]) || is_only_a_place(name, &[UPSTREAM])
}

/// Where the fish were taken outweighs how: release mortality below the weir was never counted.
pub(crate) fn names_a_removal(name: &str) -> bool {
    let is_below = speaks_of(name, &[DOWNSTREAM]);
    let is_before = (is_below && speaks_of(name, COUNTS)) || speaks_of(name, &[SEA]);
    let is_inriver = speaks_of(name, &[INRIVER]) && names_a_harvest(name) && !is_below;
    let is_above = speaks_of(name, &[UPSTREAM]) && names_a_fishery(name);
    is_above || ((names_a_loss(name) || is_inriver) && !is_before)
}

pub(crate) fn names_a_fishery(name: &str) -> bool {
    names_a_harvest(name) || names_a_loss(name)
}

pub(crate) fn names_a_count(name: &str) -> bool {
    speaks_of(name, COUNTS) && !names_a_fishery(name)
}

/// The species that a header names, if it names one.
pub(crate) fn species(name: &str) -> Option<&'static str> {
    let named = SALMON.iter().find(|species| speaks_of(name, &[species])).and_then(|species| species.headers().next());
    named
        .map(|own| if own == "chinook" { "Chinook" } else { own })
        .or(speaks_of(name, &[OTHER_SPECIES]).then_some("other species"))
}

pub(crate) fn names_a_weight(name: &str) -> bool {
    speaks_of(name, &[WEIGHT]) && !letters(name).contains("poundnet")
}

/// "Commercial permits" counts permits, but "Guided anglers" may count their fish. "Sport boat" says whose fish they are.
pub(crate) fn may_count_people(name: &str) -> bool {
    LEXICON.read(name).is_about(&[PEOPLE]) && words(name).last().is_some_and(|word| word.ends_with('s'))
}

/// By its subject, so "Flow Creek weir" is fish and "Creek flow" is not.
pub(crate) fn names_no_fish(name: &str) -> bool {
    let meaning = LEXICON.read(name);
    let is_label = meaning.nature() == Some(Nature::Label) && (meaning.is_known() || meaning.has(&[PEOPLE, EFFORT]));
    let are_people = meaning.has(&[PEOPLE])
        && (has_word(name, &["count", "of"]) && !meaning.has(HARVESTS)
            || words(name).len() == 1 && may_count_people(name));
    matches!(meaning.nature(), Some(Nature::Share | Nature::Apart))
        || is_label
        || are_people
        || names_a_weight(name)
        || name.contains(['$', '%', '°'])
        || words(name).iter().any(|word| word == "per")
}

/// Why a column plainly holds something other than fish, if it does.
pub(crate) fn not_fish(column: &Candidate) -> Option<&'static str> {
    match () {
        _ if names_no_fish(&column.header) => Some("not a number of fish, by its header"),
        _ if names_a_fishery(&column.header) || names_a_count(&column.header) => None,
        _ if column.numbers().is_often_negative() => Some(OFTEN_NEGATIVE),
        _ if LEXICON.read(&column.header).nature() == Some(Nature::Name)
            && !LEXICON.read(&column.header).is_name()
            && column.numbers().filled().count() > 4
            && !column.numbers().is_varied() =>
        {
            Some("a code that never changes")
        }
        _ if column.is_serial() => Some("a numbering of the rows"),
        _ => None,
    }
}

pub(crate) const OFTEN_NEGATIVE: &str = "often below zero, as no number of fish is";
