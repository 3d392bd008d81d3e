//! What a header hints about a column of a run's harvests and counts.

use crate::table::{Candidate, has_word, words};

const FISHERIES: [&str; 16] = [
    "harvest",
    "catch",
    "commercial",
    "sport",
    "subsist",
    "personal",
    "marine",
    "troll",
    "seine",
    "education",
    "fishery",
    "below",
    "recreation",
    "gillnet",
    "setnet",
    "landing",
];
/// Too short to look for inside other words: Bennett Creek is no net.
const SHORT_FISHERIES: [&str; 11] =
    ["net", "driftnet", "dipnet", "drift", "pers", "pu", "comm", "subs", "fsc", "angler", "fisheries"];
const COUNTS: [&str; 9] = ["weir", "sonar", "tower", "inriver", "count", "passage", "escapement", "spawner", "fence"];
const REMOVALS: [&str; 6] = ["above", "upstream", "upriver", "release", "mort", "broodstock"];
const WEIGHTS: [&str; 9] = ["lb", "pound", "kg", "kilogram", "tonne", "ton", "weight", "wt", "biomass"];
/// In the singular these may say whose fish they are, as in "Sport boat".
const COUNTABLE: [&str; 10] =
    ["permit", "boat", "vessel", "licence", "license", "deliverie", "household", "trip", "angler", "fisher"];
const MEASURES: [&str; 25] = [
    "effort",
    "day",
    "hour",
    "rate",
    "ratio",
    "cpue",
    "goal",
    "percent",
    "pct",
    "proportion",
    "price",
    "value",
    "dollar",
    "usd",
    "temp",
    "temperature",
    "sst",
    "flow",
    "discharge",
    "cfs",
    "length",
    "id",
    "code",
    "yield",
    "survival",
];

/// Headers that hint at a column of several stocks, where a table is to hold one.
pub(crate) const STOCKS: &[&str] = &[
    "stock",
    "species",
    "spp",
    "sp",
    "river",
    "stream",
    "creek",
    "lake",
    "system",
    "drainage",
    "watershed",
    "population",
    "pop",
    "cu",
    "dps",
    "esu",
];

pub(crate) fn squash(name: &str) -> String {
    words(name).concat()
}

/// A header as a label for a figure: "Set net" for set_net.
pub(crate) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn mentions(name: &str, words: &[&str]) -> bool {
    let name = squash(name);
    words.iter().any(|word| name.contains(word))
}

pub(crate) fn names_a_harvest(name: &str) -> bool {
    // In "net escapement" the word is no gear.
    mentions(name, &FISHERIES)
        || (has_word(name, &SHORT_FISHERIES) && !(squash(name).starts_with("net") && mentions(name, &COUNTS)))
}

pub(crate) fn names_a_removal(name: &str) -> bool {
    mentions(name, &REMOVALS) || (mentions(name, &["inriver"]) && names_a_harvest(name) && !mentions(name, &["below"]))
}

pub(crate) fn names_a_fishery(name: &str) -> bool {
    names_a_harvest(name) || mentions(name, &REMOVALS)
}

pub(crate) fn names_a_count(name: &str) -> bool {
    mentions(name, &COUNTS) && !names_a_fishery(name)
}

/// The unit of a header is at its end or before "of", so "Permit harvest" is fish and "Harvest permits" is not.
pub(crate) fn names_no_fish(name: &str) -> bool {
    let words = words(name);
    let is_unit =
        |word: &String| has_word(word, &MEASURES) || word.strip_suffix('s').is_some_and(|one| COUNTABLE.contains(&one));
    let is_measure = |pair: &[String]| {
        let is_counted = has_word(&pair[0], &COUNTABLE) && has_word(&pair[1], &["count", "fished", "issued"]);
        is_counted || (is_unit(&pair[0]) && pair[1] == "of")
    };
    let is_weight = has_word(name, &WEIGHTS) && !squash(name).contains("poundnet");
    let is_source = words.len() > 1 && ["on", "by", "from"].contains(&words[words.len() - 2].as_str());
    let is_joined =
        ["days", "effort", "rate", "cpue", "goal", "percent"].iter().any(|word| words.concat().ends_with(word));
    let ends_so = words.last().is_some_and(is_unit) && !is_source;
    is_weight
        || ends_so
        || is_joined
        || words.windows(2).any(is_measure)
        || name.contains(['$', '%', '°'])
        || words.iter().any(|word| word == "per")
}

/// Why a column plainly holds something other than fish, if it does.
pub(crate) fn not_fish(column: &Candidate) -> Option<&'static str> {
    let numbers = || column.numbers().filled();
    let counts_up = numbers().count() > 4 && numbers().zip(numbers().skip(1)).all(|(one, next)| next == one + 1.0);
    match () {
        _ if names_no_fish(&column.header) => Some("not a number of fish, by its header"),
        _ if names_a_fishery(&column.header) || names_a_count(&column.header) => None,
        _ if is_often_negative(column) => Some(OFTEN_NEGATIVE),
        _ if counts_up => Some("a numbering of the rows"),
        _ => None,
    }
}

pub(crate) const OFTEN_NEGATIVE: &str = "often below zero, as no number of fish is";

/// One negative number may be a slip, and one that is always the same is a mark for a missing value.
pub(crate) fn is_often_negative(column: &Candidate) -> bool {
    let below_zero = || column.numbers().filled().filter(|value| *value < 0.0);
    below_zero().any(|value| Some(value) != below_zero().next())
        && 5 * below_zero().count() >= column.numbers().filled().count()
}
