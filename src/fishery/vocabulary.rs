//! Whether a table's words are those of fisheries.

use super::components::names::{speaks_of, species};
use super::lexicon::{self, COUNTS, HARVESTS, LEXICON, SALMON};
use table::{has_word, words};

pub(crate) fn speaks_of_fish(text: &str) -> bool {
    // Such words as red, count, take and return name much else.
    const COMMON: [&str; 19] = [
        "red",
        "king",
        "silver",
        "pink",
        "count",
        "counted",
        "daily",
        "take",
        "kept",
        "retained",
        "personal",
        "commercial",
        "educational",
        "video",
        "tower",
        "fence",
        "ladder",
        "mark",
        "life",
    ];
    let telling = [
        lexicon::WATERS,
        lexicon::RECAPTURED,
        lexicon::MARKED,
        lexicon::BROOD_YEAR,
        lexicon::CPUE,
        lexicon::STRATUM,
        lexicon::YOUNG,
        lexicon::SEA,
        lexicon::LIVE,
        lexicon::JACKS,
    ];
    let is_telling = |word: &String| {
        let meaning = LEXICON.read(word);
        word.contains("fish")
            || ["salmon", "recruit", "totalrun", "runsize", "stream", "angler", "freshwater", "adipose", "redd"]
                .iter()
                .any(|own| word.starts_with(own))
            || (!has_word(word, &COMMON)
                && [COUNTS, HARVESTS, SALMON, &telling].into_iter().any(|some| meaning.has(some)))
    };
    words(text).iter().filter(|word| word.len() > 2 && word.starts_with(char::is_alphabetic)).any(is_telling)
}

/// For a column's header in a table that is known to be of fish.
pub(crate) fn names_a_species(header: &str) -> bool {
    species(header).is_some()
}

pub(crate) fn names_a_stream(header: &str) -> bool {
    (speaks_of(header, &[lexicon::WATERS]) || LEXICON.read(header).is_name() && speaks_of(header, &[lexicon::REACH]))
        && words(header).len() > 1
        && !has_word(header, &["name", "number", "id"])
}
