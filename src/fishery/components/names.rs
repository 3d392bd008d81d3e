//! What a header hints about a column of a run's harvests and counts.

use table::{Candidate, has_word, letters, words};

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
const SHORT_FISHERIES: &[&str] = &[
    "net",
    "driftnet",
    "dipnet",
    "drift",
    "pers",
    "pu",
    "comm",
    "subs",
    "fsc",
    "angler",
    "fisheries",
    "tribal",
    "treaty",
    "aboriginal",
    "indigenous",
    "nation",
    "ceremonial",
    "take",
    "kept",
    "retained",
    "landed",
    "charter",
    "caught",
];
const COUNTS: [&str; 9] = ["weir", "sonar", "tower", "inriver", "count", "passage", "escapement", "spawner", "fence"];
const REMOVALS: [&str; 6] = ["above", "upstream", "upriver", "release", "mortal", "broodstock"];
const WEIGHTS: [&str; 9] = ["lb", "pound", "kg", "kilogram", "tonne", "ton", "weight", "wt", "biomass"];
/// In the singular these may say whose fish they are, as in "Sport boat".
const COUNTABLE: [&str; 10] =
    ["permit", "boat", "vessel", "licence", "license", "deliverie", "household", "trip", "angler", "fisher"];
const MEASURES: &[&str] = &[
    "effort",
    "days",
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
/// Numbers of fish that were planned, worked out from other years, or only looked at.
const NOT_TAKEN: &[&str] = &[
    "quota",
    "forecast",
    "allocation",
    "guideline",
    "target",
    "tac",
    "limit",
    "average",
    "avg",
    "mean",
    "median",
    "sample",
    "sampled",
    "seg",
    "beg",
    "oeg",
    "lcl",
    "ucl",
    "ci",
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

/// A header as a label for a figure: "Set net" for set_net.
pub(crate) fn title(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn mentions(name: &str, words: &[&str]) -> bool {
    let name = letters(name);
    words.iter().any(|word| name.contains(word))
}

/// "Morton Lake escapement" and "Spawners above weir" are counts, whatever else they seem to mention.
fn is_plainly_a_count(name: &str) -> bool {
    let is_taken = has_word(name, &FISHERIES)
        || has_word(
            name,
            &["mortality", "broodstock", "release", "released", "removal", "subsistence", "recreational"],
        );
    has_word(name, &["escapement", "spawner", "passage"]) && !is_taken
        || (has_word(name, &["count"]) && !is_taken && !has_word(name, SHORT_FISHERIES))
}

pub(crate) fn names_a_harvest(name: &str) -> bool {
    // In "net weir passage" the word is no gear.
    let is_short = has_word(name, SHORT_FISHERIES) && !(letters(name).starts_with("net") && mentions(name, &COUNTS));
    (mentions(name, &FISHERIES) || is_short) && !is_plainly_a_count(name)
}

fn names_a_loss(name: &str) -> bool {
    (mentions(name, &REMOVALS) || has_word(name, &["mort"])) && !is_plainly_a_count(name)
}

/// Where the fish were taken outweighs how: release mortality below the weir was never counted.
pub(crate) fn names_a_removal(name: &str) -> bool {
    let is_below = mentions(name, &["below", "downstream", "downriver"]);
    let is_before = (is_below && mentions(name, &COUNTS)) || has_word(name, &["marine", "ocean", "saltwater"]);
    let is_inriver = mentions(name, &["inriver"]) && names_a_harvest(name) && !is_below;
    (names_a_loss(name) || is_inriver) && (!is_before || mentions(name, &["above", "upstream", "upriver"]))
}

pub(crate) fn names_a_fishery(name: &str) -> bool {
    names_a_harvest(name) || names_a_loss(name)
}

pub(crate) fn names_a_count(name: &str) -> bool {
    mentions(name, &COUNTS) && !names_a_fishery(name)
}

pub(crate) const PINK: &[&str] = &["pink", "humpy", "gorbuscha"];

/// The species that a header names, if it names one.
pub(crate) fn species(name: &str) -> Option<&'static str> {
    const SPECIES: [&[&str]; 6] =
        [&["sockeye", "red"], &["Chinook", "chinook", "king"], &["coho", "silver"], PINK, &["chum"], &["steelhead"]];
    let named = SPECIES.iter().find(|words| has_word(name, words)).map(|words| words[0]);
    named.or(mentions(name, &["othersalmon", "otherspecies"]).then_some("other species"))
}

pub(crate) fn names_a_weight(name: &str) -> bool {
    has_word(name, &WEIGHTS) && !letters(name).contains("poundnet")
}

/// "Commercial permits" counts permits, but "Guided anglers" may count their fish.
pub(crate) fn may_count_people(name: &str) -> bool {
    let words = words(name);
    let is_source = words.len() > 1 && ["on", "by", "from"].contains(&words[words.len() - 2].as_str());
    !is_source && words.last().and_then(|word| word.strip_suffix('s')).is_some_and(|one| COUNTABLE.contains(&one))
}

/// The unit of a header is at its end or before "of", so "Flow Creek weir" is fish and "Creek flow" is not.
pub(crate) fn names_no_fish(name: &str) -> bool {
    let words = words(name);
    let is_measure = |pair: &[String]| {
        let is_counted = has_word(&pair[0], &COUNTABLE) && has_word(&pair[1], &["count", "fished", "issued"]);
        is_counted
            || (pair[0] == "of" && has_word(&pair[1], &COUNTABLE))
            || (has_word(&pair[0], MEASURES) && (pair[1] == "of" || pair[1] == "fished"))
    };
    let is_joined =
        ["days", "effort", "rate", "cpue", "goal", "percent"].iter().any(|word| words.concat().ends_with(word));
    let ends_so =
        words.last().is_some_and(|word| has_word(word, MEASURES)) || (words.len() == 1 && may_count_people(name));
    let has_sign = name.contains(['$', '%', '°']) || words.iter().any(|word| word == "per");
    names_a_weight(name)
        || ends_so
        || is_joined
        || has_sign
        || words.windows(2).any(is_measure)
        || has_word(name, NOT_TAKEN)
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
