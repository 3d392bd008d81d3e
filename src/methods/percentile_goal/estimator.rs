//! The percentile rules, and which one suits a stock (Clark et al. 2014).

use super::options::Tier;
use crate::fishery::goals::options::Goal;
use crate::stats::summary::Sorted;

/// Contrast is the largest escapement over the smallest.
const HIGH_CONTRAST: f64 = 8.0;
const VERY_LOW_CONTRAST: f64 = 4.0;
pub(super) const HIGH_HARVEST: f64 = 0.4;

#[derive(Debug, PartialEq)]
pub(super) struct Rule {
    pub tier: Tier,
    pub title: &'static str,
    pub percentiles: [f64; 2],
    pub conditions: &'static str,
}

pub(super) static RULES: [Rule; 4] = [
    Rule {
        tier: Tier::One,
        title: "Tier 1: 20th to 60th percentile",
        percentiles: [0.2, 0.6],
        conditions: "Contrast above 8, aerial or foot surveys, harvest rate under 40%",
    },
    Rule {
        tier: Tier::Two,
        title: "Tier 2: 15th to 65th percentile",
        percentiles: [0.15, 0.65],
        conditions: "Contrast above 8, weir or tower counts, harvest rate under 40%",
    },
    Rule {
        tier: Tier::Three,
        title: "Tier 3: 5th to 65th percentile",
        percentiles: [0.05, 0.65],
        conditions: "Contrast of 8 or less, harvest rate under 40%",
    },
    Rule {
        tier: Tier::Quartiles,
        title: "25th to 75th percentile",
        percentiles: [0.25, 0.75],
        conditions: "The older rule, and the least to use at a harvest rate of 40% or more",
    },
];

impl Rule {
    pub fn goal(&self, escapements: &Sorted) -> Goal {
        let [lower, upper] = self.percentiles.map(|percentile| escapements.quantile(percentile));
        Goal { lower, upper }
    }
}

pub(super) struct Conditions {
    pub contrast: f64,
    pub high_error: bool,
    pub high_harvest: bool,
}

impl Conditions {
    pub fn rule(&self) -> &'static Rule {
        match (self.high_harvest, self.contrast > HIGH_CONTRAST, self.high_error) {
            (true, ..) => &RULES[3],
            (_, true, true) => &RULES[0],
            (_, true, false) => &RULES[1],
            (_, false, _) => &RULES[2],
        }
    }

    /// Why no percentile rule is advised, if that is so.
    pub fn objection(&self) -> Option<&'static str> {
        if self.high_harvest {
            Some("At a harvest rate of 40% or more, past escapements may mostly lie below S_MSY")
        } else if self.high_error && self.contrast <= VERY_LOW_CONTRAST {
            Some("With a contrast of 4 or less and high measurement error, the spread is largely counting error")
        } else {
            None
        }
    }
}
