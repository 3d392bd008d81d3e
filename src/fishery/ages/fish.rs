//! Sampled fish.

use super::age::Age;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sex {
    Female,
    Male,
}

impl Sex {
    pub const BOTH: [Self; 2] = [Self::Female, Self::Male];

    pub fn named(text: &str) -> Option<Self> {
        let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let female = is(&["f", "female", "females", "♀"]).then_some(Self::Female);
        female.or(is(&["m", "male", "males", "♂", "j", "jack"]).then_some(Self::Male))
    }

    pub fn is_unknown(text: &str) -> bool {
        let words = ["u", "unk", "unknown", "undetermined", "unsexed", "nd", "?", "3", "9"];
        words.iter().any(|word| word.eq_ignore_ascii_case(text))
    }

    pub fn name(self) -> &'static str {
        if self == Self::Female { "female" } else { "male" }
    }
}

/// One fish, or `count` that are alike.
#[derive(Clone, Copy)]
pub(crate) struct Fish {
    pub age: Option<Age>,
    pub sex: Option<Sex>,
    pub length: Option<f64>,
    pub count: f64,
}
