//! Whether a table's words are those of fisheries.

use super::components::names::mentions;
use table::has_word;

const STEMS: [&str; 21] = [
    "fish",
    "salmon",
    "escap",
    "spawn",
    "recruit",
    "brood",
    "weir",
    "sonar",
    "cpue",
    "recap",
    "inriver",
    "subsistence",
    "gillnet",
    "seine",
    "angler",
    "totalrun",
    "passage",
    "harvest",
    "freshwater",
    "saltwater",
    "smolt",
];
/// Red, king, silver and pink are left out, as they name much else.
const WORDS: [&str; 16] = [
    "sockeye",
    "chinook",
    "coho",
    "chum",
    "steelhead",
    "creek",
    "river",
    "esc",
    "catch",
    "marked",
    "tagged",
    "ocean",
    "sport",
    "stream",
    "stratum",
    "strata",
];

pub(crate) fn speaks_of_fish(text: &str) -> bool {
    mentions(text, &STEMS) || has_word(text, &WORDS)
}

/// For a column's header in a table that is known to be of fish.
pub(crate) fn names_a_species(header: &str) -> bool {
    const SPECIES: [&str; 11] =
        ["sockeye", "chinook", "coho", "chum", "pink", "king", "red", "silver", "steelhead", "kokanee", "salmon"];
    has_word(header, &SPECIES)
}

pub(crate) fn names_a_stream(header: &str) -> bool {
    has_word(header, &["creek", "cr", "ck", "river", "fork", "lake", "slough", "brook"])
        && table::words(header).len() > 1
}
