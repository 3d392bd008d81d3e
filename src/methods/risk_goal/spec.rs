//! The method's table, options and example.

use super::options::Distribution;
use crate::fishery::components::harvests::beside_the_count;
use crate::fishery::components::reviews::too_few;
use crate::fishery::escapements::{ESCAPEMENT, YEAR, YEARS};
use crate::fishery::lexicon;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::TableSpec;

const ESCAPEMENTS: TableSpec = lexicon::table(
    "escapements",
    "Escapements",
    "One row for each year, with its escapement or index count.",
    &[YEAR, ESCAPEMENT],
)
.unique(&["year"])
.reviews(&[beside_the_count, too_few])
.one_series(lexicon::STOCKS);

pub(crate) static METHOD: Method = Method {
    name: "risk-goal",
    title: "Lower-bound goal by risk",
    question: Topic::WhatGoal,
    summary: "Weighs the risk of acting without need against that of missing a real decline, for a stock whose harvest is not known.",
    tables: &[ESCAPEMENTS],
    options: &[
        OptionSpec::number("goal_lower", "Goal", None, 1e-9, 1e12)
            .help("Left empty, it is the goal at which the two risks are equal."),
        OptionSpec::whole("low_years", "Low years running that bring action", Some(3.0), 1.0, 20.0),
        OptionSpec::number("drop", "Drop in escapement that matters", Some(0.5), 0.01, 0.99)
            .help("0.5 is a halving of the mean."),
        OptionSpec::switch("ar1", "Serial correlation", true)
            .help("Allows for good and bad years coming in runs.")
            .corrected(
                "false",
                "The years are taken as independent, so the risks are wrong if low years come in runs.",
            ),
        OptionSpec::one_of::<Distribution>("Future years follow")
            .help("Student's t allows for the mean and SD being estimates."),
        YEARS,
        OptionSpec::SEED,
    ],
    level: 0.95,
    examples: &[Example {
        name: "simulated",
        title: "A simulated aerial index, 1995–2024",
        note: "Simulated independent counts, with a median of 3,000 and an SD of 0.5 on the log scale.",
        tables: &[("escapements", include_str!("../../../examples/risk-goal/simulated.csv"))],
        options: &[("goal_lower", "2500")],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
