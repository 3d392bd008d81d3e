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
/// Units, and things that are counted or measured beside fish.
const NOT_FISH: [&str; 44] = [
    "lb",
    "pound",
    "kg",
    "kilogram",
    "tonne",
    "ton",
    "weight",
    "wt",
    "biomass",
    "permit",
    "boat",
    "vessel",
    "licence",
    "license",
    "deliverie",
    "household",
    "trip",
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
    "mm",
    "id",
    "code",
    "yield",
    "anomaly",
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
    let is_unit = |word: Option<&String>| word.is_some_and(|word| has_word(word, &NOT_FISH));
    let is_weight = has_word(name, &NOT_FISH[..9]);
    let is_fish = names_a_fishery(name) || mentions(name, &COUNTS);
    let leads = is_unit(words.first()) && (!is_fish || words.get(1).is_some_and(|word| word == "of"));
    let is_reported = words.len() > 1 && words[words.len() - 2] == "on";
    let is_joined =
        ["days", "effort", "rate", "cpue", "goal", "percent"].iter().any(|word| words.concat().ends_with(word));
    is_weight
        || leads
        || is_joined
        || name.contains(['$', '%', '°'])
        || (is_unit(words.last()) && !is_reported)
        || has_word(name, &["per"])
}

/// Why a column plainly holds something other than fish, if it does.
pub(crate) fn not_fish(column: &Candidate) -> Option<&'static str> {
    let numbers = || column.numbers().filled();
    let below_zero = || numbers().filter(|value| *value < 0.0);
    let is_mark = below_zero()
        .all(|value| [-1.0, -9.0, -99.0, -999.0, -9999.0].contains(&value) && Some(value) == below_zero().next());
    let is_named = names_a_fishery(&column.header) || names_a_count(&column.header);
    let counts_up = numbers().count() > 4 && numbers().zip(numbers().skip(1)).all(|(one, next)| next == one + 1.0);
    match () {
        _ if names_no_fish(&column.header) => Some("not a number of fish, by its header"),
        _ if is_named => None,
        _ if !is_mark && 5 * below_zero().count() >= numbers().count() => {
            Some("often below zero, as no number of fish is")
        }
        _ if counts_up => Some("a numbering of the rows"),
        _ => None,
    }
}
