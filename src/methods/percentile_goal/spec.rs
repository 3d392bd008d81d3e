//! The method's tables, options and examples.

use super::options::{HarvestRate, MeasurementError, Tier};
use crate::fishery::components::harvests;
use crate::fishery::components::reviews::too_few;
use crate::fishery::{escapements, lexicon};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind};

pub(crate) static METHOD: Method = Method {
    name: "percentile-goal",
    title: "Percentile goal",
    question: Topic::WhatGoal,
    summary: "Sets an escapement goal from past escapements alone, for a stock whose returns are not known.",
    tables: &[lexicon::table(
        "escapements",
        "Escapements",
        "One row for each year, with its escapement or index count.",
        &[
            escapements::YEAR,
            escapements::ESCAPEMENT,
            ColumnSpec::new("harvest", Kind::Amount, "The fish taken, which tell the harvest rate.")
                .optional()
                .means(lexicon::HARVESTS),
            ColumnSpec::new("total_run", Kind::Amount, "Harvest plus escapement, in place of the harvest.")
                .optional()
                .means(&[lexicon::RUN]),
            ColumnSpec::new("harvest_rate", Kind::Proportion, "The share of the run taken, in place of either.")
                .optional()
                .means(&[lexicon::HARVEST_RATE]),
        ],
    )
    .unique(&["year"])
    .one_series(lexicon::STOCKS)
    .reviews(&[harvests::beside_the_count, harvests::fisheries, too_few])],
    options: &[
        OptionSpec::one_of::<Tier>("Rule").help("The tiers are those of Clark et al. (2014)."),
        OptionSpec::one_of::<MeasurementError>("Measurement error"),
        OptionSpec::one_of::<HarvestRate>("Mean harvest rate"),
        escapements::YEARS,
        OptionSpec::number("s_msy", "S_MSY, if known", None, 1e-9, 1e12)
            .help("Adds the range from 0.8 to 1.6 times it.")
            .group("Compare with"),
        OptionSpec::number("goal_lower", "Current goal, lower end", None, 0.0, 1e12).group("Compare with"),
        OptionSpec::number("goal_upper", "Current goal, upper end", None, 0.0, 1e12).group("Compare with"),
    ],
    level: 0.95,
    examples: &[Example {
        name: "buskin",
        title: "Buskin River sockeye, 1990–2017",
        note: "Weir counts, for illustration: this stock's real goal rests on its spawner–recruit curve. \
               Data: Alaska Department of Fish and Game.",
        tables: &[("escapements", include_str!("../../../examples/percentile-goal/buskin.csv"))],
        options: &[("s_msy", "6530"), ("goal_lower", "5000"), ("goal_upper", "8000")],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
